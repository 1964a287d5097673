"""Times one model on all threads and on one, with its peak memory and its share of dgemm's rate.

With s and l the presolved matrix's shorter and longer side, a pivot counts as 2 s l flops and a
barrier factorisation as s^2 l + s^3 / 3. The time is that of the whole solve. A solve from a
guessed basis does few of either, so it gets no rate.
"""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

import runs


def dgemm_rate() -> float:
    kernels = Path(runs.PROGRAM).parent / "perf" / "denselp-kernels"
    return float(subprocess.run([kernels, "dgemm"], capture_output=True, check=True).stdout)


def flops(run: runs.Run) -> float:
    short, long = sorted(map(int, re.findall(r"(\d+) rows, (\d+) columns", run.log)[-1]))
    if run.method == "barrier":  # the start takes a factorisation too
        return (run.barrier_iterations + 1) * short**2 * (long + short / 3)
    return 2.0 * short * long * run.iterations


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `generate`.")
    parser.add_argument("family")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--no-crossover", action="store_true")
    parser.add_argument("--format", default="npz", choices=["npz", "mps"])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--all-threads-only", action="store_true")
    arguments, shape = parser.parse_known_args()
    print(runs.describe_machine())
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, f"model.{arguments.format}")
        rows, columns, nonzeros = runs.generate(arguments.family, model, *shape)
        options = ["--method", arguments.method, *["--no-crossover"] * arguments.no_crossover]
        run = runs.solve(model, *options, repeats=arguments.repeats)
        print(f"{rows} x {columns}: {run.seconds:.2f} s, {run.iterations} iterations, {run.route}")
        share = run.peak_bytes / (8 * nonzeros)
        print(f"peak memory {run.peak_bytes / 1e6:.0f} MB, {share:.2f} times the matrix")
        if run.route != "guess":
            rate, peak = flops(run) / run.seconds, dgemm_rate()
            print(f"{rate / 1e9:.1f} GFLOP/s, {rate / peak:.0%} of dgemm's {peak / 1e9:.1f}")
        if not arguments.all_threads_only:
            alone = runs.solve(model, *options, "--threads", "1", repeats=arguments.repeats)
            gain = alone.seconds / run.seconds
            print(f"one thread {alone.seconds:.2f} s; all are {gain:.2f} times as fast")


if __name__ == "__main__":
    main()
