"""Times warm solves beside cold ones, after a change of the right-hand side or of the cost.

Each application defines a wholly new problem on its matrix, and the small change goes 1% of the
way there. `refit` is a median regression of 20,000 x 50 with a new response. A ratio is the warm
time over the cold, so it should not exceed 1. The exit status is 1 if an optimum differs or is not
proved.
"""

import argparse
import math
import tempfile
from pathlib import Path

import applications
import runs
from applications import arguments, files, regression
from applications.model import Lp, Random, scaled

CHANGES = {"small": 0.01, "new": 1.0}


def refit(random: Random, scale: float) -> Lp:
    """The two responses have unrelated coefficients and heavy-tailed errors."""
    samples, features = scaled(20000, scale), 50
    design = random.standard_normal((samples, features))
    design[:, 0] = 1
    first, second = (
        design @ random.standard_normal(features) + random.standard_t(3, samples) for _ in range(2)
    )
    return regression.quantile_regression(design, first, second, level=0.5)


def compare(name: str, folder: Path, chosen: argparse.Namespace) -> bool:
    """Prints the model's line, and returns whether the warm optima are the cold ones."""
    build = refit if name == "refit" else applications.BUILDERS[name]
    lp = build(Random(chosen.seed), chosen.scale)
    changed = "cost" if lp.cost_step.any() else "sides"
    model, basis = folder / f"{name}.mps", str(folder / f"{name}.bas")
    files.write_mps(lp, model)
    if not runs.solve_within(model, chosen.time_limit, "--write-basis", basis, repeats=1):
        runs.print_row(name, changed, *["-"] * (3 * len(CHANGES)), "no first basis")
        return False
    cells, faults = [], []
    for title, fraction in CHANGES.items():
        files.write_mps(lp.moved(fraction), model)
        cold, warm = (
            runs.solve_within(model, chosen.time_limit, *start, repeats=chosen.repeats)
            for start in ([], ["--read-basis", basis])
        )
        cells += [f"{run.seconds:.3f}" if run else "-" for run in (cold, warm)]
        cells.append(f"{warm.seconds / cold.seconds:.2f}" if cold and warm else "-")
        if not (cold and warm):
            faults.append(f"{title}: no proof")
        elif not math.isclose(warm.objective, cold.objective, rel_tol=1e-6, abs_tol=1e-9):
            faults.append(f"{title}: {warm.objective:.9g} for {cold.objective:.9g}")
    runs.print_row(name, changed, *cells, "; ".join(faults) or "agree")
    return not faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    runs.add_timing_arguments(parser)
    chosen = arguments.parse(parser, more=["refit"])
    print(runs.describe_machine())
    titles = [title for change in CHANGES for title in (f"{change}: cold", "warm", "ratio")]
    runs.print_heading("model", "change", *titles, "optima")
    agreed = []
    for name in chosen.names:
        with tempfile.TemporaryDirectory() as folder:
            agreed.append(compare(name, Path(folder), chosen))
    raise SystemExit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
