"""Times skfolio, PyPortfolioOpt and Riskfolio-Lib, by denselp and by each one's default solver.

`whole` is the call that a user makes, in which the library builds the model and CVXPY compiles it.
`solver` is the time that the solver reports, and `interface` adds the passing of the data to it.
Each run has a process of its own. The prices are those of 20 stocks that come with skfolio, but
for the tasks with a number of stocks in their name, whose returns are drawn from a factor model.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import cvxpy
import numpy as np
import pandas as pd
from skfolio import RiskMeasure
from skfolio.datasets import load_sp500_dataset
from skfolio.model_selection import WalkForward, cross_val_predict
from skfolio.optimization import MeanRisk
from skfolio.preprocessing import prices_to_returns

sys.path.append(str(Path(__file__).resolve().parents[2] / "build" / "python"))
import denselp.cvxpy  # noqa: E402

# Given a solver's name or None for the default, it prepares the call that is timed.
Task = Callable[[str | None], Callable[[], object]]


def returns_of(stocks: int | None, days: int = 2500) -> Any:
    if stocks is None:
        return prices_to_returns(load_sp500_dataset())
    rng = np.random.default_rng(1)
    loadings = rng.normal(0, 0.003, (10, stocks)) + 0.008 * (np.arange(10) == 0)[:, None]
    noise = rng.uniform(0.005, 0.02, stocks) * rng.standard_t(4, (days, stocks))
    returns = rng.uniform(0, 0.001, stocks) + rng.standard_t(5, (days, 10)) @ loadings + noise
    return pd.DataFrame(returns, pd.bdate_range("2015", periods=days)).add_prefix("stock ")


def skfolio(risk: Any, stocks: int | None = None, walks: bool = False, **settings: Any) -> Task:
    def prepare(solver: str | None) -> Callable[[], object]:
        returns = returns_of(stocks)
        model = MeanRisk(risk_measure=risk, **settings, **({"solver": solver} if solver else {}))
        if walks:
            years = WalkForward(train_size=3 * 252, test_size=63)
            return lambda: cross_val_predict(model, returns, cv=years)
        return lambda: model.fit(returns)

    return prepare


def least_variance(stocks: int | None = None) -> Task:
    def prepare(solver: str | None) -> Callable[[], object]:
        from pypfopt import EfficientFrontier

        covariance = 252 * returns_of(stocks).cov()
        return lambda: EfficientFrontier(None, covariance, solver=solver).min_volatility()

    return prepare


def riskfolio(risk: str, stocks: int | None = None) -> Task:
    def prepare(solver: str | None) -> Callable[[], object]:
        from riskfolio import Portfolio

        portfolio = Portfolio(returns=returns_of(stocks))
        portfolio.assets_stats()
        if solver:
            portfolio.solvers = [solver]
        return lambda: portfolio.optimization(rm=risk, obj="Sharpe")

    return prepare


TASKS = {
    "skfolio-cvar": skfolio(RiskMeasure.CVAR),
    "skfolio-cvar-frontier": skfolio(RiskMeasure.CVAR, efficient_frontier_size=20),
    "skfolio-cvar-walk-forward": skfolio(RiskMeasure.CVAR, walks=True),
    "skfolio-mean-absolute-deviation": skfolio(RiskMeasure.MEAN_ABSOLUTE_DEVIATION),
    "skfolio-drawdown": skfolio(RiskMeasure.CDAR),
    "skfolio-semivariance": skfolio(RiskMeasure.SEMI_VARIANCE),
    "skfolio-cvar-500": skfolio(RiskMeasure.CVAR, 500),
    "skfolio-cvar-frontier-200": skfolio(RiskMeasure.CVAR, 200, efficient_frontier_size=20),
    "pyportfolioopt-variance": least_variance(),
    "pyportfolioopt-variance-500": least_variance(500),
    "pyportfolioopt-variance-2000": least_variance(2000),
    "riskfolio-cvar": riskfolio("CVaR"),
}


def run(task: str, solver: str | None) -> dict[str, Any]:
    facts: dict[str, Any] = {"solver": 0.0, "interface": 0.0, "optima": []}
    solve = cvxpy.Problem.solve

    def watched(problem: Any, *given: Any, **options: Any) -> Any:
        value = solve(problem, *given, **options)
        facts["name"] = problem.solver_stats.solver_name
        facts["solver"] += problem.solver_stats.solve_time
        facts["interface"] += problem._solve_time
        facts["optima"].append(float(value))
        return value

    call = TASKS[task](solver)
    with mock.patch.object(cvxpy.Problem, "solve", watched):
        start = time.perf_counter()
        call()
        return facts | {"whole": time.perf_counter() - start}


def save(task: str, folder: Path, most: int) -> None:
    """The models as they reach the solver: the first `most`, and the last."""
    with mock.patch("denselp._folding.solve", wraps=denselp.solve) as solve:
        TASKS[task]("DENSELP")()
    for number, call in enumerate(solve.call_args_list):
        if number < most or number == solve.call_count - 1:
            ending = f"-{number:03}" if solve.call_count > 1 else ""
            call.args[0].write(folder / f"{task}{ending}.npz")


def in_new_process(task: str, solver: str, limit: float) -> dict[str, Any]:
    command = [sys.executable, __file__, task, "--one", solver]
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return {"name": solver, "whole": math.inf}
    return dict(json.loads(done.stdout.splitlines()[-1]))


def compare(task: str, limit: float, repeats: int) -> None:
    ours = None
    for solver in ("DENSELP", "default"):
        runs = [in_new_process(task, solver, limit) for _ in range(repeats)]
        middle = sorted(runs, key=lambda one: one["whole"])[repeats // 2]
        cells = ["", f"over {limit:g}", "", "", ""]
        if "optima" in middle:
            optima = np.array(middle["optima"])
            ours = optima if solver == "DENSELP" else ours
            cells = [str(len(optima))]
            cells += [f"{middle[part]:.3f}" for part in ("whole", "interface", "solver")]
            is_compared = ours is not None and ours is not optima
            cells.append(f"{np.abs(optima / ours - 1).max():.0e}" if is_compared else "")
        print("|", " | ".join([task, middle["name"], *cells]), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", default=TASKS, metavar="TASK", help=", ".join(TASKS))
    parser.add_argument("--time-limit", type=float, default=600, help="for each run")
    parser.add_argument("--repeats", type=int, default=1, help="of which the median is printed")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="only write denselp's models")
    parser.add_argument("--most", type=int, default=20, help="models of a series to write")
    parser.add_argument("--one", choices=["DENSELP", "default"], help=argparse.SUPPRESS)
    given = parser.parse_args()
    for task in set(given.tasks) - TASKS.keys():
        parser.error(f"{task!r} is not one of the tasks: {', '.join(TASKS)}")
    if given.one:
        print(json.dumps(run(given.tasks[0], None if given.one == "default" else given.one)))
    elif given.save:
        given.save.mkdir(parents=True, exist_ok=True)
        for task in given.tasks:
            save(task, given.save, given.most)
    else:
        print("| task | solver | solves | whole, s | interface, s | solver, s | optima differ by |")
        print("|---|---|---|---|---|---|---|")
        for task in given.tasks:
            compare(task, given.time_limit, given.repeats)


if __name__ == "__main__":
    main()
