"""Times one model on one thread and on all, and gives its peak memory over its nonzeros' bytes."""

import argparse
import tempfile
from pathlib import Path

import runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `generate`.")
    parser.add_argument("family")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--format", default="npz", choices=["npz", "mps"])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--all-threads-only", action="store_true")
    arguments, shape = parser.parse_known_args()
    print(runs.describe_machine())
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, f"model.{arguments.format}")
        rows, columns, nonzeros = runs.generate(arguments.family, model, *shape)
        options = "--method", arguments.method
        run = runs.solve(model, *options, repeats=arguments.repeats)
        print(f"{rows} x {columns}: {run.seconds:.2f} s, {run.iterations} {run.method} iterations")
        share = run.peak_bytes / (8 * nonzeros)
        print(f"peak memory {run.peak_bytes / 1e6:.0f} MB, {share:.2f} times the matrix")
        if not arguments.all_threads_only:
            alone = runs.solve(model, *options, "--threads", "1", repeats=arguments.repeats)
            gain = alone.seconds / run.seconds
            print(f"one thread {alone.seconds:.2f} s; all are {gain:.2f} times as fast")


if __name__ == "__main__":
    main()
