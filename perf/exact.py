"""Times exact solving beside QSopt_ex, and exact linear algebra beside python-flint.

denselp's and QSopt_ex's times are of whole processes, reading and printing included. FLINT's are of
the computation alone.
"""

import argparse
import importlib.util
import math
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import runs

FLINT = """
import sys, time, flint
rows = [[int(word) for word in line.split()] for line in open(sys.argv[2])]
a, b = (flint.fmpz_mat([row[part] for row in rows]) for part in (slice(len(rows)), slice(-1, None)))
tasks = {"solve": lambda: a.solve(b), "det": a.det, "adjugate": a.inv, "bareiss": a.fflu}
start = time.perf_counter()
tasks[sys.argv[1]]()
print(time.perf_counter() - start)
"""


def seconds_of(*command: object, limit: float = 600, repeats: int = 1) -> float:
    """The best time, or infinity for a failure."""
    best = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(["timeout", str(limit), *map(str, command)], capture_output=True)
        best = min(best, time.perf_counter() - start if done.returncode == 0 else math.inf)
    return best


def show(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def time_solves(folder: Path, limit: float) -> None:
    print("| family | scale 0.3 | QSopt_ex | ratio | scale 1 |\n" + "|---" * 5 + "|")
    model, out = folder / "m.mps", folder / "out"
    for family in runs.BENCHMARKS[:4]:
        ours = []
        for scale in ("1", "0.3"):
            runs.generate(family, model, "--scale", scale)
            ours.append(seconds_of(runs.PROGRAM, "solve", model, "--exact", "-o", out, repeats=3))
        peer = (
            seconds_of("esolver", "-O", out, model, limit=limit)
            if shutil.which("esolver")
            else math.nan
        )
        mark = "over " if peer > limit else ""
        peer = min(peer, limit)
        show(family, ours[1], f"{mark}{peer:.3g}", f"{mark}{peer / ours[1]:.0f}", ours[0])


def write_matrix(path: Path, rows: int, columns: int) -> Path:
    draw = random.Random(1).randint
    lines = (" ".join(str(draw(-1000, 1000)) for _ in range(columns)) for _ in range(rows))
    path.write_text("\n".join(lines))
    return path


def flint_seconds(task: str, matrix: Path) -> float:
    if not importlib.util.find_spec("flint"):
        return math.nan
    command = ["timeout", "600", sys.executable, "-c", FLINT, task, str(matrix)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def time_algebra(folder: Path) -> None:
    print("\n| task | order | seconds | one thread | FLINT | ratio |\n" + "|---" * 6 + "|")
    for task, order in (("solve", 1000), ("det", 1000), ("adjugate", 200), ("bareiss", 200)):
        matrix = write_matrix(folder / "a.txt", order, order + (task == "solve"))
        words = ["det", "--method", "bareiss"] if task == "bareiss" else [task]
        ours = seconds_of(runs.PROGRAM, "linalg", *words, matrix, repeats=3)
        alone = seconds_of(runs.PROGRAM, "linalg", *words, matrix, "--threads", 1, repeats=2)
        peer = flint_seconds(task, matrix)
        show(task, order, ours, alone, peer, peer / ours)


def time_cut_off(folder: Path) -> None:
    print("| order | Bareiss | modular |\n|---|---|---|")
    for order in (8, 16, 24, 32, 48, 64):
        matrix = write_matrix(folder / "a.txt", order, order)
        command = runs.PROGRAM, "linalg", "adjugate", matrix, "--method"
        show(order, *(seconds_of(*command, m, repeats=9) for m in ("bareiss", "modular")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["solves", "algebra"], help="or cut-off")
    parser.add_argument("--limit", type=float, default=60, help="seconds that QSopt_ex may take")
    arguments = parser.parse_args()
    print(runs.describe_machine())
    with tempfile.TemporaryDirectory() as folder:
        if "solves" in arguments.parts:
            time_solves(Path(folder), arguments.limit)
        if "algebra" in arguments.parts:
            time_algebra(Path(folder))
        if "cut-off" in arguments.parts:
            time_cut_off(Path(folder))


if __name__ == "__main__":
    main()
