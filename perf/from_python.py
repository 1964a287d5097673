"""Times the Python package: linprog and BFGS beside scipy's, CVXPY, and warm starts."""

import argparse
import functools
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cvxpy as cp
import numpy as np
from runs import PROGRAM, describe_machine, generate
from scipy import optimize

sys.path.insert(0, str(Path(PROGRAM).parent / "python"))
import denselp  # noqa: E402
from denselp.cvxpy import DENSELP  # noqa: E402

FAMILIES = ["random", "equality", "game", "pursuit", "boxed", "filter"]


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def scipy_arguments(path: Path) -> dict[str, Any]:
    model = denselp.read(path)
    a, lower, upper = np.ascontiguousarray(model.A), model.row_lower, model.row_upper
    equal = lower == upper
    below, above = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    return {
        "c": -model.c if model.maximize else model.c,
        "A_ub": np.vstack([a[below], -a[above]]),
        "b_ub": np.concatenate([upper[below], -lower[above]]),
        "A_eq": a[equal],
        "b_eq": upper[equal],
        "bounds": np.column_stack([model.col_lower, model.col_upper]),
    }


def cvxpy_problem(name: str) -> Any:
    rng = np.random.default_rng(1)
    if name == "regression":
        a, x = rng.normal(size=(4000, 100)), cp.Variable(100)
        return cp.Problem(cp.Minimize(cp.norm1(a @ x - a.sum(axis=1) - rng.laplace(size=4000))))
    a, x = rng.normal(size=(400, 1600)), cp.Variable(1600)
    return cp.Problem(cp.Minimize(cp.norm1(x)), [a @ x == a[:, :60].sum(axis=1)])


def time_peer(limit: float, *task: str) -> float:
    """In a process of its own. One that overruns counts as the limit."""
    command = [
        "timeout",
        "--signal=KILL",
        str(limit + 5),
        sys.executable,
        __file__,
        "--peer",
        *task,
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    return limit if done.returncode in (-9, 137) else min(limit, float(done.stdout))


def rosenbrock(x: Any) -> Any:
    return np.sum(100 * (x[1::2] - x[::2] ** 2) ** 2 + (1 - x[::2]) ** 2)


def rosenbrock_gradient(x: Any) -> Any:
    valley = 200 * (x[1::2] - x[::2] ** 2)
    return np.column_stack([-2 * x[::2] * valley - 2 * (1 - x[::2]), valley]).ravel()


def time_bfgs(minimize: Callable[..., Any], start: str) -> float:
    """The usual start makes the 500 pairs move as one, and the scattered one does not."""
    x0 = np.tile([-1.2, 1.0], 500)
    if start == "scattered":
        x0 += np.random.default_rng(1).uniform(-0.1, 0.1, x0.size)
    began = time.perf_counter()
    found = minimize(rosenbrock, x0, jac=rosenbrock_gradient, method="BFGS")
    assert np.allclose(found.x, 1, atol=1e-3)
    return time.perf_counter() - began


def race_bfgs(limit: float) -> None:
    for start in ("usual", "scattered"):
        ours, theirs = time_bfgs(denselp.minimize, start), time_peer(limit, "bfgs", start)
        print(f"BFGS from the {start} start: denselp {ours:.3f} s  scipy {theirs:.1f} s")


def run_peer(solver: str, model: str, repeats: str = "1") -> None:
    if solver == "bfgs":
        print(time_bfgs(optimize.minimize, model))
    elif solver == "scipy":
        print(
            seconds(
                functools.partial(optimize.linprog, **scipy_arguments(Path(model))), int(repeats)
            )
        )
    else:
        print(seconds(functools.partial(cvxpy_problem(model).solve, solver=solver)))


def race_linprog(folder: Path, limit: float) -> None:
    ratios = []
    for family in [*FAMILIES, "small"]:
        path, small = folder / f"{family}.npz", family == "small"
        generate("random" if small else family, path, *(["--size=10"] if small else []))
        ours = seconds(
            functools.partial(denselp.linprog, **scipy_arguments(path)), 200 if small else 3
        )
        theirs = time_peer(limit, "scipy", str(path), "200" if small else "1")
        ratios.append(theirs / ours)
        print(f"{family:<10} denselp {ours:8.5f} s  scipy {theirs:8.5f} s  ratio {ratios[-1]:.1f}")
    print(f"geometric mean of the six: {statistics.geometric_mean(ratios[:-1]):.1f}")


def race_cvxpy(limit: float) -> None:
    for name in ("regression", "pursuit"):
        ours = seconds(functools.partial(cvxpy_problem(name).solve, solver=DENSELP()))
        peers = (f"{peer} {time_peer(limit, peer, name):.2f} s" for peer in ("HIGHS", "CLARABEL"))
        print(f"CVXPY {name:<10} denselp {ours:.2f} s", *peers, sep="  ")


def time_warm_starts(path: Path) -> None:
    model, rng = denselp.read(path), np.random.default_rng(1)
    cold = seconds(lambda: denselp.solve(model), 5)
    solver = denselp.Solver(model)
    solver.solve()

    def noise() -> Any:
        return 1 + 0.005 * rng.uniform(-1, 1, len(model.c))

    def cut() -> None:
        row, x = rng.normal(size=len(model.c)), np.asarray(solver.solve().values)
        solver.add_rows(row, upper=row @ x - 0.01 * np.linalg.norm(x))

    changes: dict[str, Callable[[], None]] = {
        "costs": lambda: solver.set_costs(model.c * noise()),
        "bounds": lambda: solver.set_row_bounds(
            model.row_lower * noise(), model.row_upper * noise()
        ),
        "a new row": cut,
    }
    for name, change in changes.items():
        results = []
        for _ in range(15):
            change()
            results.append(solver.solve())
        warm = statistics.median(result.seconds for result in results)
        pivots = statistics.median(result.iterations for result in results)
        print(f"warm after {name:<10} {warm:.4f} s, {pivots} pivots: {warm / cold:.3f} of cold")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=20, help="seconds for each peer")
    parser.add_argument("--peer", nargs="+", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        return run_peer(*arguments.peer)
    print(describe_machine())
    with tempfile.TemporaryDirectory() as name:
        race_linprog(Path(name), arguments.limit)
        race_cvxpy(arguments.limit)
        time_warm_starts(Path(name) / "random.npz")
    race_bfgs(arguments.limit)


if __name__ == "__main__":
    main()
