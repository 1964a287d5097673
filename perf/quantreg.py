"""Races denselp against Roger Koenker's R package quantreg.

The races are one fit of `diamonds`, and 200 bootstrap fits and 19 quantiles of each of three
regressions: Engel's food budgets, and a narrow and a wide form of the wages in the Current
Population Survey of March 1988 (Bierens and Ginther, from the R package AER).

br is Barrodale and Roberts's simplex, and fn and qfnb the Frisch-Newton interior point method. The
methods that begin with p add Portnoy and Koenker's preprocessing. xy resamples pairs, and wxy draws
exponential weights. Times are medians, taken inside each process. They leave out reading, and
denselp's are those of a whole `denselp.quantreg.fit`, with its checks and proofs. Both sides'
bootstraps include the drawing, and denselp's also the first fit. The ratio is the method's time
over denselp's. Where a fit is not unique, coefficients differ at the same loss.
"""

import argparse
import math
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import peers
import runs
from applications import data, files, regression
from applications.model import Array, Random
from peers import Timing

sys.path.insert(0, str(Path(runs.PROGRAM).parent / "python"))
from denselp import quantreg  # noqa: E402
from denselp.quantreg._bootstrap import batches_of_factors  # noqa: E402

DRAWS = 200
QUANTILES = np.arange(1, 20) / 20
STARTING_SECONDS = 10
DIAMONDS_METHODS = ["br", "fn", "pfn"]
# Each gives a row of coefficients for each fit. The likeliest winners come first.
CALLS = {
    "bootstrap": {
        "pwxy": "boot.rq.pwxy(x, y, 0.5, first, R = ncol(drawn))$B",
        "pxy": "boot.rq.pxy(x, y, draw(), 0.5, first)",
        "pfn": 'each_draw("pfn")',
        "fn": 'each_draw("fn")',
        "xy": "boot.rq.xy(x, y, draw(), 0.5)",
        "wxy": "boot.rq.wxy(x, y, matrix(rexp(length(drawn)), rows), 0.5)",
        "br": 'each_draw("br")',
    },
    "quantiles": {
        "pfnb": "t(rq.fit.pfnb(x, y, levels)$coefficients)",
        "ppro": "t(rq.fit.ppro(x, y, levels)$coefficients)",
        "qfnb": "t(rq.fit.qfnb(x, y, levels)$coefficients)",
        "pfn": 'each_level("pfn")',
        "fn": 'each_level("fn")',
        "br": 'each_level("br")',
    },
}
OWN_DRAWS = ("pwxy", "wxy")
SERIES = """
suppressMessages(library(quantreg))
words <- commandArgs(trailingOnly = TRUE)
setwd(words[1])
rows <- as.integer(words[2])
read <- function(name, kind, size) matrix(readBin(name, kind, file.size(name) / size), rows)
table <- read("table.bin", "double", 8)
x <- table[, -1]
y <- table[, 1]
drawn <- read("drawn.bin", "integer", 4)
set.seed(as.integer(words[3]))
# R spends the time to draw, as boot.rq does, and then takes denselp's draws.
draw <- function() {
  matrix(sample(rows, length(drawn), replace = TRUE), rows)
  drawn
}
first <- rq.fit(x, y, 0.5, method = "fn")$coefficients
levels <- (1:19) / 20
each_draw <- function(method)
  t(apply(draw(), 2, function(s) rq.fit(x[s, ], y[s], 0.5, method = method)$coefficients))
each_level <- function(method)
  t(sapply(levels, function(level) rq.fit(x, y, level, method = method)$coefficients))
call <- str2lang(words[4])
began <- Sys.time()
since <- function(start) as.numeric(Sys.time() - start, units = "secs")
count <- 0
while (count < as.integer(words[5]) || since(began) < 0.5) {
  start <- Sys.time()
  fits <- suppressWarnings(eval(call))
  seconds <- since(start)
  writeBin(as.vector(t(fits)), "fits.bin")
  cat(seconds, "\\n", file = "seconds.txt", append = TRUE)
  count <- count + 1
  if (since(began) + seconds > as.numeric(words[6])) break
}
"""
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


def race_diamonds(chosen: argparse.Namespace) -> None:
    design, price, _ = regression.diamonds_data(Random(chosen.seed), chosen.scale)
    print("\ndiamonds: {} x {}\n".format(*design.shape))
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
        for method in filter(chosen.methods.__contains__, DIAMONDS_METHODS):
            result = time_method(method, table, len(price), chosen)
            show(f"quantreg {method}", result)
            if isinstance(result, Timing):
                finished[method] = result
    if ours and finished:
        method, best = min(finished.items(), key=lambda item: item[1].seconds)
        ratio = best.seconds / ours.seconds
        print(f"\nbest method {method}, ratio {ratio:.2f}, R's OpenBLAS kernel {best.kernel}")


def engel() -> tuple[Array, Array]:
    table = data.r_table("quantreg", "engel")
    return table[["income"]].to_numpy(float), table["foodexp"].to_numpy(float)


def wages(*factors: str) -> tuple[Array, Array]:
    import pandas

    table = data.r_table("AER", "CPS1988").assign(squared=lambda t: t["experience"] ** 2)
    columns = table[["experience", "squared", "education", *factors]]
    design = pandas.get_dummies(columns, drop_first=True)
    return np.ascontiguousarray(design, float), np.log(table["wage"].to_numpy(float))


TABLES: dict[str, Callable[[], tuple[Array, Array]]] = {
    "engel": engel,
    "wages": lambda: wages("ethnicity"),
    "wide-wages": lambda: wages("ethnicity", "smsa", "region", "parttime"),
}


def median_time(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """A short call is repeated for half a second, as it is in R."""
    times: list[float] = []
    while len(times) < repeats or sum(times) < 0.5:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def time_series(
    call: str, folder: Path, rows: int, chosen: argparse.Namespace
) -> tuple[float, Array] | str:
    """The median time and the coefficients, or the reason why there are none."""
    script, seconds = folder / "series.R", folder / "seconds.txt"
    script.write_text(SERIES)
    seconds.write_text("")
    words = [script, folder, rows, chosen.seed, call, chosen.repeats, chosen.limit]
    done = peers.run_bounded(["Rscript", *map(str, words)], chosen.limit + STARTING_SECONDS)
    if times := list(map(float, seconds.read_text().split())):
        return statistics.median(times), np.fromfile(folder / "fits.bin")
    if done.returncode in (-9, 137):
        return f"over {chosen.limit:g} s"
    return " ".join(done.stderr[done.stderr.find("Error") :].split())[:100]


def losses(design: Array, y: Array, fits: Array, levels: Array, weights: Array) -> Array:
    residuals = y - fits @ design.T
    return np.asarray((weights * residuals * (levels[:, None] - (residuals < 0))).sum(axis=1))


def race_series(race: str, name: str, chosen: argparse.Namespace) -> None:
    X, y = TABLES[name]()
    design = np.c_[np.ones(len(y)), X]
    is_bootstrap = race == "bootstrap"
    asked: dict[str, Any] = (
        {"se": "pairs"} if is_bootstrap else {"quantiles": QUANTILES, "se": None}
    )
    asked |= {"draws": DRAWS, "seed": chosen.seed, "time_limit": chosen.time_limit}
    seconds, fit = median_time(lambda: quantreg.fit(X, y, **asked), chosen.repeats)
    ours = fit.draws if is_bootstrap else fit.coefficients
    counts = np.vstack(list(batches_of_factors(fit._sample, "pairs", DRAWS, chosen.seed)))
    cases = (np.full(DRAWS, 0.5), counts) if is_bootstrap else (QUANTILES, np.ones(1))
    least = losses(design, y, ours, *cases)

    print(f"\n{race}, {name}: {len(ours)} fits of {len(y)} x {design.shape[1]}\n")
    agreement = "standard errors differ by" if is_bootstrap else "coefficients differ by"
    runs.print_heading("solver", "seconds", "loss above denselp's", agreement, "ratio")
    runs.print_row("denselp", f"{seconds:.4f}", "-", "-", "1.00")
    finished = {}
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        np.vstack([y, design.T]).tofile(folder / "table.bin")
        numbers = np.arange(1, len(y) + 1, dtype=np.int32)
        drawn = np.array([np.repeat(numbers, row) for row in counts])
        # In a random order, as R draws them: its methods' times may depend on the order.
        np.random.default_rng(chosen.seed).permuted(drawn, axis=1).tofile(folder / "drawn.bin")
        for method in filter(chosen.methods.__contains__, CALLS[race]):
            result = time_series(CALLS[race][method], folder, len(y), chosen)
            if isinstance(result, str):
                runs.print_row(f"quantreg {method}", "-", result, "-", "-")
                continue
            finished[method], theirs = result[0], result[1].reshape(ours.shape)
            excess = losses(design, y, theirs, *cases) / least - 1
            if is_bootstrap:
                difference = theirs.std(axis=0) / ours.std(axis=0) - 1
            else:
                difference = (theirs - ours) / np.abs(ours).max(axis=0)
            runs.print_row(
                f"quantreg {method}",
                f"{finished[method]:.4f}",
                "other draws"
                if method in OWN_DRAWS
                else f"{excess.min():.0e} to {excess.max():.0e}",
                f"{np.abs(difference).max():.1e}",
                f"{finished[method] / seconds:.2f}",
            )
    if finished:
        best = min(finished, key=finished.__getitem__)
        print(f"\nbest method {best}, ratio {finished[best] / seconds:.2f}")


def main() -> None:
    races, methods = ["diamonds", *CALLS], sorted(set().union(*CALLS.values()))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--races", nargs="+", choices=races, default=races)
    parser.add_argument("--tables", nargs="+", choices=list(TABLES), default=list(TABLES))
    parser.add_argument("--methods", nargs="+", choices=methods, default=methods)
    parser.add_argument("--scale", type=float, default=1.0, help="of diamonds")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds that a method may take")
    runs.add_timing_arguments(parser)
    chosen = parser.parse_args()
    if not shutil.which("Rscript"):
        raise SystemExit("this needs R and quantreg: the Debian package r-cran-quantreg")
    print(runs.describe_machine())
    if "diamonds" in chosen.races:
        race_diamonds(chosen)
    for race in filter(chosen.races.__contains__, CALLS):
        for name in chosen.tables:
            race_series(race, name, chosen)


if __name__ == "__main__":
    main()
