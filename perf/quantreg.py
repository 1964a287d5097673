"""Times `diamonds` in Roger Koenker's R package quantreg, beside denselp.

br is Barrodale and Roberts's simplex, fn the Frisch-Newton interior point method, and pfn the same
after Portnoy and Koenker's preprocessing. Times are medians that leave out reading, and denselp's
includes its verification. The ratio is the method's time over denselp's.
"""

import argparse
import math
import shutil
import statistics
import tempfile
from pathlib import Path

import numpy as np
import peers
import runs
from applications import files, regression
from applications.model import Random
from peers import Timing

METHODS = ["br", "fn", "pfn"]
STARTING_SECONDS = 10
FIT = """
suppressMessages(library(quantreg))
words <- commandArgs(trailingOnly = TRUE)
level <- as.numeric(words[4])
table <- matrix(readBin(words[1], "double", file.size(words[1]) / 8), as.integer(words[2]))
x <- table[, -1]
y <- table[, 1]
set.seed(as.integer(words[5]))  # pfn draws a sample
seconds <- system.time(fit <- rq.fit(x, y, tau = level, method = words[3]))[["elapsed"]]
residuals <- y - x %*% fit$coefficients
cat(sprintf("%.17g", c(seconds, sum(residuals * (level - (residuals < 0))))))
"""


def time_method(method: str, table: Path, rows: int, chosen: argparse.Namespace) -> Timing | str:
    """The median time, or the reason why there is none."""
    script = table.with_suffix(".R")
    script.write_text(FIT)
    timings = []
    for repeat in range(chosen.repeats):
        words = [script, table, rows, method, regression.DIAMONDS_LEVEL, chosen.seed + repeat]
        done = peers.run_bounded(["Rscript", *map(str, words)], chosen.limit + STARTING_SECONDS)
        if done.returncode in (-9, 137):
            return f"over {chosen.limit:g} s"
        if done.returncode != 0:
            return " ".join(done.stderr.split())
        seconds, objective = map(float, done.stdout.split()[-2:])
        timings.append(Timing(seconds, objective, peers.blas_kernel(done.stderr)))
    median = statistics.median_low(timing.seconds for timing in timings)
    return next(timing for timing in timings if timing.seconds == median)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds that a method may take")
    runs.add_timing_arguments(parser)
    chosen = parser.parse_args()
    if not shutil.which("Rscript"):
        raise SystemExit("this needs R and quantreg: the Debian package r-cran-quantreg")
    design, price, _ = regression.diamonds_data(Random(chosen.seed), chosen.scale)
    print(runs.describe_machine())
    print("diamonds: {} x {}\n".format(*design.shape))
    runs.print_heading("solver", "seconds", "objective", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        model, table = Path(folder, "diamonds.mps"), Path(folder, "diamonds.bin")
        files.write_mps(regression.diamonds(Random(chosen.seed), chosen.scale), model)
        np.vstack([price, design.T]).tofile(table)  # R fills a matrix by columns
        ours = runs.solve_within(model, chosen.time_limit, repeats=chosen.repeats)

        def show(solver: str, result: Timing | runs.Run | str) -> None:
            if isinstance(result, str):
                return runs.print_row(solver, "-", result, "-")
            ratio = result.seconds / ours.seconds if ours else math.nan
            cells = f"{result.seconds:.3f}", f"{result.objective:.10g}", f"{ratio:.2f}"
            runs.print_row(solver, *cells)

        show("denselp", ours or "no proof")
        finished = {}
        for method in chosen.methods:
            result = time_method(method, table, len(price), chosen)
            show(f"quantreg {method}", result)
            if isinstance(result, Timing):
                finished[method] = result
    if ours and finished:
        method, best = min(finished.items(), key=lambda item: item[1].seconds)
        ratio = best.seconds / ours.seconds
        print(f"\nbest method {method}, ratio {ratio:.2f}, R's OpenBLAS kernel {best.kernel}")


if __name__ == "__main__":
    main()
