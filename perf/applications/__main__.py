"""Writes each application as NAME.mps, and also as NAME.npz where a tenth of it is nonzero."""

import argparse
import sys
from pathlib import Path

if not __package__:  # run as a folder, which Python searches in place of its parent
    sys.path[0] = str(Path(__file__).resolve().parent.parent)

from applications import ALL_BUILDERS, BUILDERS, arguments, build, files


def main() -> None:
    parser = argparse.ArgumentParser(prog="perf/applications", description=__doc__)
    parser.add_argument("folder", type=Path)
    chosen = arguments.parse(parser, [name for name in ALL_BUILDERS if name not in BUILDERS])
    chosen.folder.mkdir(parents=True, exist_ok=True)
    for name in chosen.names:
        lp = build(name, chosen.scale, chosen.seed)
        files.write(lp, chosen.folder / f"{name}.mps")
        print(f"{name}: {lp.size}, {lp.matrix.nnz} nonzeros", flush=True)


if __name__ == "__main__":
    main()
