"""Times a batch of many small models on one thread and on all, beside a loop over highspy."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from runs import PROGRAM, describe_machine, generate

# It reads and solves, and neither verifies nor writes.
HIGHS_LOOP = """
import pathlib, sys, time, highspy
start = time.perf_counter()
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
for path in pathlib.Path(sys.argv[1]).iterdir():
    highs.readModel(str(path))
    highs.run()
print(time.perf_counter() - start)
"""


def time_batch(models: Path, out: Path, threads: int) -> float:
    command = [PROGRAM, "batch", str(models), "--out", str(out), f"--threads={threads}"]
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - start


def time_highs(models: Path) -> float:
    command = ["timeout", "600", sys.executable, "-c", HIGHS_LOOP, str(models)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout.split()[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=2000)
    parser.add_argument("--size", type=int, default=50)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    cores = len(os.sched_getaffinity(0))
    print(describe_machine())
    with tempfile.TemporaryDirectory() as name:
        models = Path(name) / "models"
        models.mkdir()
        for seed in range(arguments.models):
            generate("random", models / f"{seed}.mps", f"--size={arguments.size}", f"--seed={seed}")
        print(f"seconds: 1 thread, {cores} threads, highspy")
        rounds = []
        for number in range(arguments.rounds):
            one, all_cores = (
                time_batch(models, Path(name) / f"{number}-{t}", t) for t in (1, cores)
            )
            peer = time_highs(models)
            print(f"{one:8.2f} {all_cores:8.2f} {peer:8.2f}")
            rounds.append((one / all_cores, peer / all_cores))
        scaling, ratio = (statistics.median(ratios) for ratios in zip(*rounds, strict=True))
        print(f"medians: {scaling:.2f} times one thread, {ratio:.1f} times highspy")


if __name__ == "__main__":
    main()
