"""The solver for linopy, on every supported version: see test_layer_versions.py."""

import pickle
import runpy

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from linopy import solvers

import denselp
import denselp.linopy
from denselp.linopy import to_model

pytestmark = pytest.mark.filterwarnings("ignore:Variable .* has absent slots")

OPTIMAL = ("ok", "optimal")
HIGHS = {"solver_name": "highs", "log_to_console": False, "time_limit": 60}
GOODS = pd.Index(["doors", "windows"], name="good")


def workshop(**keywords):
    model = linopy.Model(**keywords)
    made = model.add_variables(0, pd.Series([4.0, 6.0], GOODS), name="made")
    model.add_constraints((made * pd.Series([3, 2], GOODS)).sum() <= 18, name="glass")
    model.add_objective((made * pd.Series([3, 5], GOODS)).sum(), sense="max")
    return model


def mixed(sense="min", quadratic=False, scaled=False):
    """It has each sign, masked and fixed variables, masked rows and a variable named twice."""
    rng = np.random.default_rng(1)
    site, hour = pd.Index(list("abcd"), name="site"), pd.RangeIndex(5, name="hour")
    row = pd.RangeIndex(9, name="row")

    def drawn(*axes):
        return xr.DataArray(rng.normal(size=[len(axis) for axis in axes]), axes)

    def by(factor):
        return {"scaling": factor} if scaled else {}

    model = linopy.Model()
    fixed = model.add_variables(0.5, 0.5, name="fixed")
    x = model.add_variables(-1, 2, [site, hour], "x", mask=drawn(site, hour) > -1, **by(10))
    signs = xr.DataArray(["<=", ">=", "="] * 3, [row])
    lines = (x * drawn(row, site, hour)).sum(["site", "hour"]) + fixed + fixed
    mask = xr.DataArray(row != 4, [row])
    model.add_constraints(lines, signs, drawn(row), "mixed", mask=mask, **by(0.01))
    model.add_constraints(x.sum("site") <= 1, name="total")
    cost = (x * drawn(site, hour)).sum() + 3 * fixed
    if quadratic:
        bowl = (x * x).sum() + (x.sel(site="a", drop=True) * x.sel(site="b", drop=True)).sum()
        cost = (0.2 if sense == "min" else -0.2) * bowl + cost
    model.add_objective(cost, sense=sense, **by(100))
    return model


def loosen(model):
    total = model.constraints["total"].lhs
    model.remove_constraints("total")
    model.add_constraints(total <= 1.0001, name="total")


def answer(model):
    parts = [model.objective.value, *(model.variables[name].solution for name in model.variables)]
    parts += [model.constraints[name].dual for name in model.constraints]
    return np.concatenate([np.ravel(part) for part in parts])


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("sense", ["min", "max"])
def test_values_and_duals_are_those_of_highs(sense, quadratic):
    model = mixed(sense, quadratic)
    assert model.solve(**HIGHS) == OPTIMAL
    expected = answer(model)
    assert model.solve("denselp") == OPTIMAL
    np.testing.assert_allclose(answer(model), expected, atol=1e-5 if quadratic else 1e-9)
    duals = model.constraints["mixed"].dual
    assert duals.min() < 0 < duals.max()
    assert np.isnan(duals[4]) and model.variables["x"].solution.isnull().any()
    assert model.solver.result.verification
    assert model.solver.report.dual_bound == pytest.approx(model.objective.value)


@pytest.mark.skipif(not hasattr(linopy.Objective, "scaling"), reason="scaling came with 0.10")
def test_scaling_changes_neither_the_answer_nor_the_model():
    plain, scaled = (mixed("max", True, scaled) for scaled in (False, True))
    assert plain.solve("denselp") == scaled.solve("denselp") == OPTIMAL
    np.testing.assert_allclose(answer(scaled), answer(plain), atol=1e-9)
    plain, scaled = to_model(plain), to_model(scaled)
    for name in ("c", "row_lower", "row_upper", "col_lower", "col_upper"):
        np.testing.assert_allclose(getattr(scaled, name), getattr(plain, name))
    for name in ("A", "Q"):
        np.testing.assert_allclose(getattr(scaled, name).toarray(), getattr(plain, name).toarray())


def test_it_is_listed_last_and_the_default_stays():
    for known in (solvers.available_solvers, solvers.quadratic_solvers, solvers.licensed_solvers):
        assert known[-1] == "denselp"
    assert pickle.loads(pickle.dumps(solvers.SolverName("denselp"))) is list(solvers.SolverName)[-1]
    model = workshop()
    model.solve()
    assert model.solver_name == solvers.available_solvers[0] != "denselp"


def test_an_older_linopy_is_refused(monkeypatch):
    monkeypatch.setattr(linopy, "__version__", "0.7.0")
    with pytest.raises(ImportError, match="needs linopy 0.8 or later, and this is 0.7.0"):
        runpy.run_path(denselp.linopy.__file__)


def test_files_are_written_only_to_be_kept(tmp_path, monkeypatch):
    model = workshop(solver_dir=tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(linopy.Model, "to_file", lambda *_, **__: pytest.fail("it wrote a file"))
        for io_api in (None, "lp", "mps", "direct"):
            assert model.solve("denselp", io_api) == OPTIMAL
            assert (model.objective.value, list(tmp_path.iterdir())) == (36, [])
    assert model.solve("denselp", keep_files=True) == OPTIMAL
    (problem,), (solution,) = tmp_path.glob("*.lp"), tmp_path.glob("*.sol")
    assert denselp.solve(denselp.read(problem)).objective == 36
    assert denselp.read_result(solution, model.solver_model).objective == 36


def test_options_and_logs(tmp_path, capsys):
    model = workshop()
    model.solve("denselp", log_fn=tmp_path / "log", method="barrier", presolve=False, threads=1)
    assert "barrier" in (tmp_path / "log").read_text()
    assert capsys.readouterr().out == ""
    model.solve("denselp", log_to_console=True, exact=True, basis_fn=tmp_path / "basis")
    assert "grade: exact" in capsys.readouterr().out
    assert answer(model).tolist() == [36, 2, 6, 1]
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        model.solve("denselp", speed=9)
    assert pickle.loads(pickle.dumps(model.solver)).solver_name.value == "denselp"


def test_infeasible_and_unbounded_models_keep_no_earlier_answer():
    model = workshop()
    model.solve("denselp")
    model.add_constraints(model.variables["made"] >= 4, name="order")
    assert model.solve("denselp") == ("warning", "infeasible")
    assert np.isnan(model.objective.value) and "solution" not in model.variables["made"].data
    model = linopy.Model()
    model.add_objective(1 * model.add_variables())
    assert model.solve("denselp") == ("warning", "unbounded")


def test_a_limit_is_ok_only_with_a_feasible_point(monkeypatch):
    model = mixed()
    assert model.solve("denselp", time_limit=0) == ("aborted", "time_limit")
    assert model.solve("denselp", iteration_limit=1) == ("aborted", "iteration_limit")
    assert "solution" not in model.variables["x"].data
    model = workshop()
    ending = model.solve("denselp", time_limit=0, method="primal", presolve=False)
    assert (ending, model.objective.value) == (("ok", "time_limit"), 0)
    assert model.variables["made"].solution.values.tolist() == [0, 0]
    assert "dual" not in model.constraints["glass"].data
    failure = denselp.Result("numerical_failure")
    monkeypatch.setattr(denselp.linopy._program, "solve_folded", lambda *_, **__: failure)
    assert model.solve("denselp") == ("error", "internal_solver_error")


def test_a_basis_file_starts_a_changed_model_warm(tmp_path):
    model, path = mixed(), tmp_path / "basis.json"
    model.solve("denselp", basis_fn=path)
    cold, before = model.solver.result.iterations, model.objective.value
    loosen(model)
    model.solve("denselp", warmstart_fn=path, basis_fn=path)
    assert cold > model.solver.result.iterations == 0
    assert model.objective.value < before
    with pytest.raises(ValueError, match="basis.json"):
        workshop().solve("denselp", warmstart_fn=path)
    with pytest.raises(FileNotFoundError):
        model.solve("denselp", warmstart_fn=tmp_path / "absent.json")


@pytest.mark.skipif(not hasattr(solvers.Solver, "update"), reason="such solvers came with 0.9")
def test_a_solver_that_is_kept_starts_warm():
    model, solver = mixed(), solvers.Solver.from_name("denselp", track_updates=True)
    solver.solve(model, assign=True)
    cold, before = solver.result.iterations, model.objective.value
    loosen(model)
    solver.solve(model, assign=True)
    assert cold > solver.result.iterations == 0
    assert model.objective.value < before
    assert solver.solve(workshop()).solution.objective == 36


def test_1e20_is_infinite():
    model = linopy.Model()
    x = model.add_variables(-1e30, 1e20, name="x")
    model.add_constraints(2 * x <= 1e20, name="far")
    model.add_objective(1 * x, sense="max")
    assert model.solve("denselp") == ("warning", "unbounded")
    assert to_model(model).col_lower == -np.inf
    model.add_constraints(x <= 9e19, name="near")
    assert (model.solve("denselp"), model.objective.value) == (OPTIMAL, 9e19)


@pytest.mark.filterwarnings("ignore:Constraint.rhs setter")
@pytest.mark.parametrize("solver", ["denselp", "highs"])
def test_rows_that_a_solve_drops_are_not_remembered(solver):
    model = workshop()
    model.add_constraints(model["made"] <= pd.Series([np.inf, 3], GOODS), name="room")
    assert len(to_model(model).row_names) == 3
    assert model.solve(solver, "direct") == OPTIMAL
    np.testing.assert_equal(model.constraints["room"].dual.values, [np.nan, 5])
    model.constraints["room"].rhs = np.inf
    assert (model.solve("denselp"), model.objective.value) == (OPTIMAL, 36)


def test_amounts_that_use_up_a_budget_are_feasible():
    model = linopy.Model()
    spare = model.add_variables(0, name="spare")
    model.add_constraints(spare + (333.3 + 333.35 + 333.35 + 2e-13) <= 1000, name="budget")
    model.add_objective(1 * spare)
    assert to_model(model).row_upper < 0
    assert model.solve("denselp") == OPTIMAL
    assert model.solver.result.verification.grade == "nearby"


def test_a_fixed_integer_is_a_number():
    model = workshop()
    shifts = model.add_variables(name="shifts", integer=True)
    model.add_constraints(model.variables["made"] - shifts <= 0, name="staff")
    shifts.fix(3)
    assert (model.solve("denselp"), model.objective.value) == (OPTIMAL, 24)
    assert model.constraints["staff"].dual.values.tolist() == [3, 5]


def ordered_set(model):
    pair = model.add_variables(0, 1, [pd.RangeIndex(2, name="k")], "part")
    model.add_sos_constraints(pair, 1, "k")


def indicator(model):
    switch = model.add_variables(binary=True, name="switch")
    model.add_indicator_constraints(switch, 1, model.variables["made"].sum() <= 1, name="part")


def second(number):
    return pd.Series([1, number], GOODS)


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda m: m.add_variables(coords=[GOODS], name="on", binary=True), r"on\[doors\] is an"),
        (lambda m: m.add_variables(0.5, 0.5, name="n", integer=True), "variable n is an integer"),
        (lambda m: m.add_variables(1, 2, name="part", semi_continuous=True), "ous variable part"),
        (lambda m: m.add_variables(second(1e30), name="x"), r"x\[windows\] has a bound"),
        (lambda m: m.add_variables(second(np.nan), name="x"), r"x\[windows\] has a bound"),
        (lambda m: m.add_constraints(m["made"] >= second(1e30), name="c"), r"c\[windows\] has a"),
        (lambda m: m.add_constraints(m["made"] * second(np.inf) <= 1, name="c"), r"c\[windows\]"),
        (lambda m: m.add_objective(m["made"] * second(np.inf), True), r"made\[windows\] has NaN"),
        (lambda m: m.add_objective(m["made"] ** 2 * second(-1), True), r"convex.*made\[windows\]"),
        (ordered_set, "the SOS constraint on part"),
        (indicator, "the indicator constraint part"),
    ],
)
def test_what_is_refused_is_named(add, message, tmp_path):
    model = workshop(solver_dir=tmp_path)
    add(model)
    with pytest.raises(ValueError, match=message):
        model.solve("denselp")
    assert list(tmp_path.iterdir()) == []


def test_to_model_has_the_users_names_and_sense():
    model = workshop()
    days = pd.date_range("2030-01-01", periods=2, name="day")
    mask = xr.DataArray([[True, False], [True, True]], [days, GOODS])
    sold = model.add_variables(0, 1, [days, GOODS], "sold", mask=mask)
    model.add_constraints(sold - model["made"] <= 0, name="stock", mask=mask)
    given = to_model(model)
    at = ["01 00:00:00, doors]", "02 00:00:00, doors]", "02 00:00:00, windows]"]
    assert given.col_names == ["made[doors]", "made[windows]", *(f"sold[2030-01-{a}" for a in at)]
    assert given.row_names == ["glass", *(f"stock[2030-01-{a}" for a in at)]
    result = denselp.solve(given)
    assert (result.objective, result.by_name()["made[windows]"]) == (36, 6)
    with pytest.raises(TypeError, match="must be a linopy.Model, not Variable"):
        to_model(sold)


def test_explain_names_an_infeasible_subset():
    model = workshop()
    model.add_constraints(model["made"] >= pd.Series([3, 5], GOODS), name="order")
    model.add_constraints(model["made"].sum() <= 99, name="hall")
    text = str(denselp.explain(model))
    assert all(name in text for name in ("infeasible", "glass", "order[doors]", "order[windows]"))
    assert "hall" not in text
