"""Times `solve --exact` on a folder of small models beside QSopt_ex and SoPlex.

Each time is the best of three whole processes. The peers read an MPS file whose decimals are the
model's doubles to the last digit, and so does denselp. A peer that overruns counts as the limit.
"""

import argparse
import re
import shutil
import statistics
import tempfile
from decimal import Decimal
from pathlib import Path

import runs
from exact import seconds_of, show

DECIMAL = re.compile(r"(?<= )-?\d[\d.]*(e[-+]?\d+)?(?=\s)")
EXACT_SOPLEX = ["--readmode=1", "--solvemode=2", "--int:syncmode=1", "-f0", "-o0"]


def write_in_full(model: Path, out: Path) -> None:
    seconds_of(runs.PROGRAM, "convert", model, out)
    out.write_text(DECIMAL.sub(lambda number: f"{Decimal(float(number[0])):f}", out.read_text()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=10, help="seconds for a peer")
    chosen = parser.parse_args()
    print(runs.describe_machine())
    runs.print_heading("model", "default", "--exact", "QSopt_ex", "SoPlex", "ratio")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "model.mps")
        for model in sorted(chosen.folder.glob("*.npz")):
            write_in_full(model, text)
            default = seconds_of(runs.PROGRAM, "solve", model, repeats=3)
            ours = seconds_of(runs.PROGRAM, "solve", text, "--exact", repeats=3)
            peers = []
            for command in (["esolver", text], ["soplex", *EXACT_SOPLEX, text]):
                if not shutil.which(str(command[0])):
                    raise SystemExit(f"{command[0]} is not installed")
                first = seconds_of(*command, limit=chosen.limit)
                again = seconds_of(*command, limit=chosen.limit, repeats=2) if first < 1 else first
                peers.append(min(first, again, chosen.limit))
            ratios.append(min(peers) / ours)
            show(model.stem, default, ours, *peers, ratios[-1])
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
