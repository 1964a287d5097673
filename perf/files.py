"""Times reading and writing a dense MPS file beside HiGHS. Each time is the best of five.

denselp's times are those of whole processes: `info` for reading, and for writing `convert` from
.npz less `info` on that .npz. Its writing includes the flush to disk.
"""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import highspy
import runs


def best_seconds(action: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    return min(once() for _ in range(5))


def process_seconds(*arguments: object) -> float:
    command = [runs.PROGRAM, *map(str, arguments)]
    return best_seconds(lambda: subprocess.run(command, capture_output=True, check=True))


def compare(family: str, scale: str, folder: Path) -> None:
    text, arrays, out = folder / "m.mps", folder / "m.npz", folder / "out.mps"
    for path in (text, arrays):
        runs.generate(family, path, "--scale", scale)
    highs = highspy.Highs()
    highs.silent()
    ours = (
        process_seconds("info", text),
        process_seconds("convert", arrays, out) - process_seconds("info", arrays),
    )
    theirs = (
        best_seconds(lambda: highs.readModel(str(text))),
        best_seconds(lambda: highs.writeModel(str(out))),
    )
    cells = [f"{a:.3f} | {b:.2f} | {b / a:.1f}" for a, b in zip(ours, theirs, strict=True)]
    print(f"| {family} | {text.stat().st_size / 1e6:.0f} |", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=["random", "filter"])
    parser.add_argument("--scale", default="1")
    arguments = parser.parse_args()
    print("| family | MB | read | HiGHS | ratio | write | HiGHS | ratio |\n" + "|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for family in arguments.families:
            compare(family, arguments.scale, Path(folder))


if __name__ == "__main__":
    main()
