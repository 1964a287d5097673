"""Times the proof beside the solve, on each model of some folders.

The solve is the time to the first claim, as `--proof residual` gives it. The proof is the time to
verify, and where a stage had to refine the claim, all that the solve then took besides. Each time
is the least of a few runs. Of a model that is there in both formats, the .npz is read.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import runs


def answers(model: Path, repeats: int, *options: str) -> list[Any]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "answer.json")
        command = [runs.PROGRAM, "solve", str(model), "-o", str(out), *options]
        found = []
        for _ in range(repeats):
            subprocess.run(command, capture_output=True, check=True)
            found.append(json.loads(out.read_text()))
    return found


def least(found: list[Any], part: str) -> float:
    return float(min(answer["seconds"][part] for answer in found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--repeats", type=int, default=3)
    chosen = parser.parse_args()
    print(runs.describe_machine())
    runs.print_heading("model", "status", "grade", "solve", "proof", "share")
    shares, excesses = [], []
    for folder in chosen.folders:
        files = {path.stem: path for kind in ("mps", "npz") for path in folder.glob(f"*.{kind}")}
        for name, path in sorted(files.items()):
            proved = answers(path, chosen.repeats)
            solve, proof = least(proved, "solve"), least(proved, "verify")
            stages = proved[0]["stages"]
            if any(
                s["form"] in ("refinement", "exact") or s["end"] == "not_proved" for s in stages
            ):
                claim = least(answers(path, chosen.repeats, "--proof", "residual"), "solve")
                solve, proof = claim, proof + max(0, solve - claim)
            shares.append(proof / solve)
            excesses.append(proof - solve)
            verdict = proved[0]["status"], proved[0]["verification"]["grade"]
            times = f"{solve:.3f}", f"{proof:.3f}", f"{shares[-1]:.0%}"
            runs.print_row(f"{folder.name}/{name}", *verdict, *times)
    mean = statistics.geometric_mean(shares)
    print(
        f"geometric mean {mean:.0%}; the proof exceeds the solve by {max(excesses):.3f} s at most"
    )


if __name__ == "__main__":
    main()
