"""Times denselp on each application as built, and in three disguises that should change nothing.

noise:    the zeros of the dense blocks become independent numbers of about 1e-17
shuffled: the rows and the columns come in random order
units:    each row and each column has a unit between 1e-4 and 1e4

A ratio is the disguised model's time over the plain one's. The exit status is 1 if an optimum
differs or is not proved, or if a disguise takes more than twice the time and over 0.1 s.
"""

import argparse
import math
import tempfile
from dataclasses import replace
from pathlib import Path

import applications
import numpy as np
import runs
from applications import arguments, files
from applications.model import Lp, Random
from scipy import sparse


def with_noise(lp: Lp, random: Random) -> Lp:
    matrix = lp.matrix
    for rows, columns in lp.dense_blocks:
        block = lp.matrix[rows.start : rows.stop, columns.start : columns.stop].toarray()
        i, j = np.nonzero(block == 0)
        noise = 1e-17 * random.standard_normal(len(i)), (rows.start + i, columns.start + j)
        matrix = matrix + sparse.csc_matrix(noise, matrix.shape)
    return replace(lp, matrix=matrix)


def shuffled(lp: Lp, random: Random) -> Lp:
    rows, columns = map(random.permutation, lp.matrix.shape)
    return Lp(
        lp.matrix[rows][:, columns].sorted_indices(),
        cost=lp.cost[columns],
        row_lower=lp.row_lower[rows],
        row_upper=lp.row_upper[rows],
        column_lower=lp.column_lower[columns],
        column_upper=lp.column_upper[columns],
        dense_blocks=[],
        cost_step=lp.cost_step[columns],
        side_step=lp.side_step[rows],
    )


def in_other_units(lp: Lp, random: Random) -> Lp:
    rows, columns = (10 ** random.uniform(-4, 4, count) for count in lp.matrix.shape)
    return replace(
        lp,
        matrix=sparse.csc_matrix(sparse.diags(rows) @ lp.matrix @ sparse.diags(columns)),
        cost=lp.cost * columns,
        row_lower=lp.row_lower * rows,
        row_upper=lp.row_upper * rows,
        column_lower=lp.column_lower / columns,
        column_upper=lp.column_upper / columns,
        cost_step=lp.cost_step * columns,
        side_step=lp.side_step * rows,
    )


DISGUISES = {"noise": with_noise, "shuffled": shuffled, "units": in_other_units}
MOST_RATIO = 2
LEAST_SECONDS = 0.1  # shorter times vary too much to judge


def compare(name: str, model: Path, chosen: argparse.Namespace) -> bool:
    """Prints the application's line, and returns whether no disguise mattered."""

    def solve(lp: Lp) -> runs.Run | None:
        files.write_mps(lp, model)
        return runs.solve_within(model, chosen.time_limit, repeats=chosen.repeats)

    lp = applications.build(name, chosen.scale, chosen.seed)
    plain = solve(lp)
    if not plain:
        runs.print_row(name, lp.size, "no proof", *["-"] * len(DISGUISES), "-")
        return False
    cells, faults = [], []
    for title, disguise in DISGUISES.items():
        run = solve(disguise(lp, Random(chosen.seed)))
        cells.append(f"{run.seconds / plain.seconds:.2f}" if run else "-")
        if not run:
            faults.append(f"{title}: no proof")
        elif not math.isclose(run.objective, plain.objective, rel_tol=1e-6, abs_tol=1e-9):
            faults.append(f"{title}: {run.objective:.9g} for {plain.objective:.9g}")
        elif run.seconds > max(MOST_RATIO * plain.seconds, LEAST_SECONDS):
            faults.append(f"{title}: slow")
    runs.print_row(name, lp.size, f"{plain.seconds:.3f}", *cells, "; ".join(faults) or "none")
    return not faults


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    runs.add_timing_arguments(parser)
    chosen = arguments.parse(parser)
    print(runs.describe_machine())
    runs.print_heading("model", "size", "seconds", *DISGUISES, "faults")
    with tempfile.TemporaryDirectory() as folder:
        passed = [compare(name, Path(folder, "model.mps"), chosen) for name in chosen.names]
    raise SystemExit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
