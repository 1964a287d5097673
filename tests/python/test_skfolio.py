"""skfolio with denselp beside Clarabel. test_portfolio_libraries.py gives it an environment."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from cli import ROOT

import denselp

skfolio = pytest.importorskip("skfolio", reason="./dev test --long gives it an environment")
from skfolio.optimization import MeanRisk, ObjectiveFunction  # noqa: E402

EXAMPLES = ROOT / "apps" / "examples" / "libraries"
WALK = runpy.run_path(str(EXAMPLES / "cvar_walk_forward.py"))
RETURNS = WALK["RETURNS"][-300:]
DEFAULT = MeanRisk().solver
CVAR = skfolio.RiskMeasure.CVAR


def in_new_python(*arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(denselp.__file__).parents[1])}
    command = [sys.executable, "-B", *map(str, arguments)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_frontier_is_that_of_the_default_solver():
    frontier = runpy.run_path(str(EXAMPLES / "cvar_frontier.py"), run_name="__main__")["frontier"]
    ours, theirs = ([(one.mean, one.cvar) for one in frontier(by)] for by in ("DENSELP", DEFAULT))
    assert len(ours) == 20
    np.testing.assert_allclose(ours, theirs, rtol=1e-4)


def test_each_quarter_of_the_walk_has_the_optimum_of_the_default_solver():
    ours, theirs = WALK["walk"]("DENSELP"), WALK["walk"](DEFAULT)
    windows = [WALK["RETURNS"].iloc[train] for train, _ in WALK["QUARTERS"].split(WALK["RETURNS"])]
    assert len(windows) > 100
    for window, *held in zip(windows, ours, theirs, strict=True):
        our_risk, their_risk = (skfolio.Portfolio(window, one.weights).cvar for one in held)
        assert our_risk == pytest.approx(their_risk, rel=1e-6)
    # The example itself runs in two workers.
    said = in_new_python(EXAMPLES / "cvar_walk_forward.py")
    assert f"{ours.annualized_mean:.1%} a year over {len(windows)} quarters" in said


def test_the_name_reaches_workers_that_import_the_adapter():
    in_new_python(
        "-c",
        f"""
import importlib, runpy, joblib
walk = runpy.run_path({str(EXAMPLES / "cvar_walk_forward.py")!r})["walk"]
start = {{"initializer": importlib.import_module, "initargs": ["denselp.cvxpy"]}}
with joblib.parallel_config("loky", **start):
    assert len(walk("DENSELP", n_jobs=2)) > 100
""",
    )


@pytest.mark.parametrize("goal", ["MINIMIZE_RISK", "MAXIMIZE_UTILITY", "MAXIMIZE_RATIO"])
@pytest.mark.parametrize(
    "risk",
    [
        *("CVAR", "MEAN_ABSOLUTE_DEVIATION", "FIRST_LOWER_PARTIAL_MOMENT", "WORST_REALIZATION"),
        *("CDAR", "MAX_DRAWDOWN", "AVERAGE_DRAWDOWN", "GINI_MEAN_DIFFERENCE", "SEMI_VARIANCE"),
    ],
)
def test_a_risk_measure_has_the_optimum_of_the_default_solver(risk, goal):
    returns = RETURNS[-50:] if risk == "GINI_MEAN_DIFFERENCE" else RETURNS
    ours, theirs = (
        MeanRisk(ObjectiveFunction[goal], skfolio.RiskMeasure[risk], solver=by).fit(returns)
        for by in ("DENSELP", DEFAULT)
    )
    optimum = theirs.problem_values_["objective"]
    assert ours.problem_values_["objective"] == pytest.approx(optimum, rel=1e-5, abs=1e-8)


def test_options_reach_the_solver():
    options = {"threads": 1, "denselp_options": {"method": "barrier"}}
    model = MeanRisk(risk_measure=CVAR, solver="DENSELP", solver_params=options, save_problem=True)
    assert model.fit(RETURNS).problem_.solver_stats.extra_stats.method == "barrier"


@pytest.mark.parametrize(("risk", "cone"), [("VARIANCE", "second-order"), ("EVAR", "exponential")])
def test_a_cone_is_refused_with_its_cause(risk, cone):
    with pytest.raises(Exception, match="Solver 'DENSELP' failed") as caught:
        MeanRisk(risk_measure=skfolio.RiskMeasure[risk], solver="DENSELP").fit(RETURNS)
    assert f"{cone} cone" in str(caught.value.__cause__)
