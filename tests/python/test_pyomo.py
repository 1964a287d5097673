"""The solver for Pyomo, on every supported version: see test_layer_versions.py."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pyomo.kernel
import pytest
import tomllib
from cli import ROOT
from pyomo import dae, gdp, mpec, network

import denselp.pyomo

Ending = pyo.TerminationCondition


def solve(model, **keywords):
    return pyo.SolverFactory("denselp").solve(model, **keywords)


def with_suffixes():
    model = pyo.ConcreteModel()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def workshop():
    model = with_suffixes()
    model.doors = pyo.Var(within=pyo.NonNegativeReals)
    model.windows = pyo.Var(bounds=(0, 6))
    model.profit = pyo.Objective(expr=3 * model.doors + 5 * model.windows + 1, sense=pyo.maximize)
    model.metal = pyo.Constraint(expr=model.doors <= 4)
    model.glass = pyo.Constraint(expr=3 * model.doors + 2 * model.windows <= 18)
    return model


def mixed(sense=pyo.minimize, seed=0):
    rng = np.random.default_rng(seed)
    model = with_suffixes()
    model.x = pyo.Var(range(14), bounds=(-1, 2))

    def line():
        return sum(float(rng.normal()) * x for x in model.x.values()) + float(rng.normal())

    model.cost = pyo.Objective(expr=line(), sense=sense)
    model.rows = pyo.ConstraintList()
    for _ in range(3):
        for row in (line() <= 1, line() >= -1, line() == 0.5, (-1, line(), 1), line() <= line()):
            model.rows.add(row)
    return model


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_values_duals_and_reduced_costs_are_those_of_glpk(sense, seed):
    answers = []
    for name in ("glpk", "denselp"):
        model = mixed(sense, seed)
        pyo.assert_optimal_termination(pyo.SolverFactory(name).solve(model, timelimit=60))
        answers.append(
            [model.cost(), *(x.value for x in model.x.values())]
            + [model.rc[x] for x in model.x.values()]
            + [model.dual[row] for row in model.rows.values()]
        )
    np.testing.assert_allclose(answers[1], answers[0], atol=1e-7)
    assert any(model.rc.values())
    assert min(model.dual.values()) < 0 < max(model.dual.values())


def test_the_results_describe_the_solve():
    model = workshop()
    results = solve(model)
    assert (model.profit(), model.dual[model.glass], model.rc[model.windows]) == (37, 1, 3)
    assert (results.solver.status, results.solver.termination_condition) == ("ok", Ending.optimal)
    assert 37 - 1e-9 < results.problem.lower_bound <= 37 <= results.problem.upper_bound < 37 + 1e-9
    assert (results.problem.number_of_variables, results.problem.number_of_constraints) == (2, 2)
    assert "Termination condition: optimal" in str(results)
    assert not model.doors.stale


def test_a_solution_may_be_loaded_later():
    model = workshop()
    results = solve(model, load_solutions=False)
    assert (model.doors.value, len(model.dual)) == (None, 0)
    model.solutions.load_from(results)
    assert (model.doors.value, model.dual[model.glass]) == (2, 1)


def test_an_infeasible_or_unbounded_model_loads_nothing(caplog):
    model = workshop()
    solve(model)
    model.order = pyo.Constraint(expr=model.doors >= 5)
    results = solve(model)
    assert results.solver.termination_condition == Ending.infeasible
    assert (len(results.solution), len(model.dual), len(model.rc)) == (0, 0, 0)
    assert "no solution" in caplog.text
    model.metal.deactivate()
    model.glass.deactivate()
    results = solve(model, load_solutions=False)
    assert (results.solver.termination_condition, len(results.solution)) == (Ending.unbounded, 0)


@pytest.mark.parametrize(
    ("limit", "ending"),
    [
        ({"timelimit": 0}, Ending.maxTimeLimit),
        ({"options": {"iteration_limit": 1}}, Ending.maxIterations),
        ({"options_string": "iteration-limit=1"}, Ending.maxIterations),
    ],
)
def test_a_stopped_solve_is_not_optimal(limit, ending):
    model = mixed()
    results = solve(model, **limit)
    assert (results.solver.status, results.solver.termination_condition) == ("aborted", ending)
    assert not pyo.check_optimal_termination(results)
    assert model.x[0].value is None


def test_a_stopped_solve_loads_a_feasible_point_without_duals():
    model = workshop()
    results = solve(model, timelimit=0, options={"method": "primal", "presolve": False})
    assert results.solver.termination_condition == Ending.maxTimeLimit
    assert (model.profit(), len(model.dual), len(model.rc)) == (1, 0, 0)


def test_an_unproved_solve_is_not_optimal(monkeypatch):
    failure = denselp.Result("numerical_failure")
    monkeypatch.setattr(denselp.pyomo._program, "solve_folded", lambda *_, **__: failure)
    results = solve(workshop())
    assert (results.solver.status, len(results.solution)) == ("error", 0)
    assert results.solver.termination_condition == Ending.solverFailure


def test_options_logs_and_warm_starts(tmp_path, capsys):
    model, solver = mixed(), pyo.SolverFactory("denselp", options={"method": "barrier"})
    solver.solve(model, logfile=tmp_path / "log", keepfiles=True, symbolic_solver_labels=True)
    assert "barrier" in (tmp_path / "log").read_text()
    assert capsys.readouterr().out == ""
    solver.solve(model, tee=True, options={"method": "dual"})
    printed = capsys.readouterr().out
    assert "status: optimal" in printed
    assert "barrier" not in printed
    assert solver.options["method"] == "barrier"

    solver.options["method"] = "auto"
    counts = [
        solver.solve(model, warmstart=warm).solver.statistics.black_box.number_of_iterations
        for warm in (False, True)
    ]
    assert counts[0] > counts[1] == 0
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        solver.solve(model, options={"speed": 9})
    with pytest.raises(TypeError, match="time_limit"):
        solver.solve(model, time_limit=9)


def test_mutable_parameters_are_read_at_each_solve():
    model = pyo.ConcreteModel()
    model.p = pyo.Param(initialize=2, mutable=True)
    model.x = pyo.Var(bounds=(None, model.p))
    model.y = pyo.Var()
    model.twice = pyo.Expression(expr=model.p * model.y)
    model.row = pyo.Constraint(expr=(-model.p, model.twice, model.p**2))
    model.goal = pyo.Objective(expr=model.x + model.y + model.p, sense=pyo.maximize)
    solver = pyo.SolverFactory("denselp")
    for p in (2, 4):
        model.p = p
        assert solver.solve(model).problem.upper_bound == pytest.approx(3 * p)
        assert (model.x.value, model.y.value) == (p, p)


def test_fixed_variables_are_numbers():
    model = workshop()
    model.shifts = pyo.Var(within=pyo.Integers)
    model.shifts.fix(2)
    model.staff = pyo.Constraint(expr=model.shifts * model.doors <= model.shifts**2 - 1)
    model.windows.fix(5)
    solve(model)
    assert (model.doors.value, model.windows.value, model.dual[model.staff]) == (1.5, 5, 1.5)
    assert (model.shifts.fixed, model.windows.fixed, model.doors.fixed) == (True, True, False)
    model.windows.fix(10)
    assert solve(model).solver.termination_condition == Ending.infeasible
    model.windows.value = None
    with pytest.raises(ValueError, match="windows is fixed, but has no value"):
        solve(model)


def test_a_solution_stays_feasible_when_it_is_fixed():
    model = mixed()
    solve(model)
    model.x.fix()
    assert solve(model).problem.lower_bound == pytest.approx(model.cost())
    model.y = pyo.Var(range(3), initialize={0: 0.1, 1: 0.2, 2: 0.3})
    model.y.fix()
    model.rounded = pyo.Constraint(expr=model.y[0] + model.y[1] == model.y[2])
    assert solve(model).solver.termination_condition == Ending.optimal


@pytest.mark.parametrize(("p", "ending"), [(1, Ending.optimal), (3, Ending.infeasible)])
def test_a_constant_constraint_counts(p, ending):
    model = workshop()
    model.p = pyo.Param(initialize=p, mutable=True)
    model.constant = pyo.Constraint(expr=model.p <= 2)
    assert solve(model).solver.termination_condition == ending
    model.constant.set_value(model.doors - model.doors + model.p <= 2)
    assert solve(model).solver.termination_condition == ending


def test_only_active_blocks_count_and_one_may_be_solved_alone():
    model = workshop()
    model.site = pyo.Block([1, 2])
    for k, site in model.site.items():
        site.spare = pyo.Var(bounds=(0, None))
        site.room = pyo.Constraint(expr=model.doors + site.spare == k / 2)
    model.site[1].deactivate()
    solve(model)
    assert (model.doors.value, model.dual[model.site[2].room]) == (1, 3)
    assert model.site[1].spare.value is None
    with pytest.raises(ValueError, match="deactivated"):
        solve(model.site[1])
    model.site[2].goal = pyo.Objective(expr=model.doors)
    solve(model.site[2])
    assert (model.doors.value, model.site[2].spare.value) == (0, 1)


def test_a_model_needs_no_objective_and_no_constraint():
    model = pyo.ConcreteModel()
    assert solve(model).solver.termination_condition == Ending.optimal
    model.x = pyo.Var(bounds=(3, 3))
    model.weight = pyo.Param(initialize=0, mutable=True)
    model.goal = pyo.Objective(expr=model.weight * model.x + 7)
    solve(model)
    assert (model.x.value, model.goal()) == (3, 7)
    model.goal.deactivate()
    model.y = pyo.Var()
    model.row = pyo.Constraint(expr=model.x + model.y == 5)
    solve(model)
    assert model.y.value == 2


def discrete(domain):
    def add(model):
        model.fault = pyo.Var(within=domain)
        return pyo.Constraint(expr=model.fault <= model.doors)

    return add


def derivative(model):
    model.time = dae.ContinuousSet(bounds=(0, 1))
    model.stock = pyo.Var(model.time)
    return dae.DerivativeVar(model.stock)


def logical(model):
    model.open = pyo.BooleanVar()
    return pyo.LogicalConstraint(expr=~model.open)


def ordered_set(model):
    model.pair = pyo.Var([1, 2])
    return pyo.SOSConstraint(var=model.pair, sos=1)


def ordered_set_by_suffix(model):
    model.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    model.sosno[model.doors] = model.sosno[model.windows] = 1
    return pyo.Block()


def arc(model):
    model.inlet = network.Port(initialize={"flow": model.doors})
    model.outlet = network.Port(initialize={"flow": model.windows})
    return network.Arc(source=model.outlet, destination=model.inlet)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (discrete(pyo.Integers), "fault is not continuous"),
        (discrete(pyo.Binary), "fault is not continuous"),
        (discrete(pyo.RangeSet(0, 1, 0) | pyo.RangeSet(2, 3, 0)), "fault is not continuous"),
        (lambda m: pyo.Constraint(expr=m.doors * m.windows <= 1), "part is not linear"),
        (lambda m: pyo.Constraint(expr=abs(m.doors) <= 1), "part is not linear"),
        (lambda m: m.profit.deactivate() or pyo.Objective(expr=m.doors**3), "part is neither"),
        (lambda m: pyo.Objective(expr=m.doors), "one objective, but these are active: profit, "),
        (lambda m: gdp.Disjunction(expr=[[m.doors <= 1], [m.windows <= 1]]), "the Disjunct"),
        (
            lambda m: mpec.Complementarity(expr=mpec.complements(m.doors >= 0, m.windows >= 0)),
            "the Complementarity inner.part",
        ),
        (lambda m: pyo.Constraint(expr=np.inf * m.doors <= 1), "part has NaN or an infinity"),
        (derivative, "the DerivativeVar"),
        (logical, "the LogicalConstraint"),
        (ordered_set, "the SOSConstraint"),
        (ordered_set_by_suffix, "SOS sets"),
        (arc, "the Arc"),
    ],
)
def test_what_is_no_linear_program_is_refused(make, message):
    model = workshop()
    model.inner = pyo.Block()
    model.inner.part = make(model)
    with pytest.raises(ValueError, match=message):
        solve(model)
    assert model.doors.value is None


def test_what_is_no_concrete_model_is_refused():
    with pytest.raises(ValueError, match="abstract"):
        solve(pyo.AbstractModel())
    for other in (pyomo.kernel.block(), "model.lp", workshop().doors):
        with pytest.raises(TypeError, match="a ConcreteModel or a Block"):
            solve(other)


def test_transformed_or_deactivated_components_are_accepted():
    model = workshop()
    model.sos = ordered_set(model)
    model.sos.deactivate()
    model.rate = derivative(model)
    model.growth = pyo.Constraint(model.time, rule=lambda m, t: m.rate[t] == m.doors)
    model.stock[0].fix(0)
    model.pipe = arc(model)
    model.either = gdp.Disjunction(expr=[[model.windows <= 1], [model.windows <= 3]])
    pyo.TransformationFactory("dae.finite_difference").apply_to(model, nfe=4)
    for name in ("network.expand_arcs", "gdp.bigm"):
        pyo.TransformationFactory(name).apply_to(model)
    for chosen, disjunct in enumerate(model.either.disjuncts):
        disjunct.binary_indicator_var.fix(chosen)
    solve(model)
    assert (model.profit(), model.stock[1].value) == pytest.approx((25, 3))


def test_the_pyomo_command_finds_it_by_its_entry_point(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    module = project["entry-points"]["pyomo.command"]["denselp"]
    (record := tmp_path / "denselp-0.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: denselp\nVersion: 0\n")
    (record / "entry_points.txt").write_text(f"[pyomo.command]\ndenselp = {module}\n")
    (tmp_path / "least.py").write_text(
        "import pyomo.environ as pyo\n"
        "model = pyo.ConcreteModel()\n"
        "model.x = pyo.Var()\n"
        "model.row = pyo.Constraint(expr=2 * model.x >= 3)\n"
        "model.goal = pyo.Objective(expr=model.x)\n"
    )
    folders = [tmp_path, Path(denselp.__file__).parents[1], os.environ.get("PYTHONPATH", "")]
    subprocess.run(
        [sys.executable, "-B", "-c", "from pyomo.scripting.pyomo_main import main; main()"]
        + ["solve", "--solver=denselp", "--solver-suffix=dual", "least.py"]
        + ["--results-format=json", "--save-results=out.json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))},
        check=True,
        timeout=300,
    )
    solution = json.loads((tmp_path / "out.json").read_text())["Solution"][1]
    assert (solution["Variable"]["x"]["Value"], solution["Constraint"]["row"]["Dual"]) == (1.5, 0.5)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_quadratic_objective_has_its_optimum_and_its_dual(sign):
    model = with_suffixes()
    x, y = model.x, model.y = pyo.Var(), pyo.Var()
    model.row = pyo.Constraint(expr=x + y <= 2)
    bowl = (x - 1) ** 2 + 3 * x * y - 2 * y * x + 2 * y**2 - 3 * x - 6 * y
    model.goal = pyo.Objective(expr=sign * bowl, sense=pyo.minimize if sign > 0 else pyo.maximize)
    assert solve(model).problem.upper_bound == pytest.approx(-6.125 * sign)
    assert (x.value, y.value, model.dual[model.row]) == pytest.approx((1.25, 0.75, -1.75 * sign))


def test_a_fixed_variable_in_a_quadratic_objective_is_a_number():
    model = pyo.ConcreteModel()
    x, k = model.x, model.k = pyo.Var(), pyo.Var()
    k.fix(2)
    model.goal = pyo.Objective(expr=k * x**2 - 6 * k * x - k**2)
    assert solve(model).problem.upper_bound == pytest.approx(-22)
    assert (x.value, k.value) == pytest.approx((3, 2))
    model.goal.set_value(x**2 - 6 * k * x)
    solve(model)
    assert x.value == pytest.approx(6)
    k.unfix()
    with pytest.raises(ValueError, match="not convex"):
        solve(model)


def test_the_direction_of_an_objective_that_is_not_convex_is_named():
    model = workshop()
    model.profit.set_value(model.windows**2 - model.doors**2)
    with pytest.raises(ValueError, match="not concave.* windows = "):
        solve(model)


def test_1e20_is_infinite():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(-1e30, 1e20))
    model.far = pyo.Constraint(expr=(-1e20, 2 * model.x + 1, 1e30))
    model.goal = pyo.Objective(expr=model.x)
    for model.goal.sense in (pyo.minimize, pyo.maximize):
        assert solve(model).solver.termination_condition == Ending.unbounded
    model.x.setub(9e19)
    solve(model)
    assert model.x.value == 9e19
    model.far.set_value(model.x >= 1e30)
    with pytest.raises(ValueError, match="constraint far has a bound"):
        solve(model)
    model.x.bounds = (None, -1e30)
    with pytest.raises(ValueError, match="variable x has a bound"):
        solve(model)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_to_model_is_the_model_that_is_solved(sense):
    model = mixed(sense)
    model.cost.expr += int(sense) * (model.x[1] - model.x[2]) ** 2
    model.x[0].fix(0.5)
    given = denselp.pyomo.to_model(model)
    assert given.A.shape == (15, 14)
    result = denselp.solve(given)
    solve(model)
    assert result.objective == pytest.approx(model.cost())
    assert result.by_name() == pytest.approx({x.name: x.value for x in model.x.values()})
    duals = {row.name: model.dual[row] for row in model.rows.values()}
    assert result.by_name("duals") == pytest.approx(duals)


def test_to_model_moves_constants_to_the_sides_as_decimals():
    model = pyo.ConcreteModel()
    model.x = pyo.Var()
    model.short = pyo.Constraint(expr=model.x + 1000.1 <= 1000.3)
    model.summed = pyo.Constraint(expr=model.x + 0.3 <= 0.1 + 0.2)
    assert list(denselp.pyomo.to_model(model).row_upper) == [0.2, 0]
    assert denselp.solve(denselp.pyomo.to_model(pyo.ConcreteModel())).status == "optimal"


def test_explain_names_an_infeasible_subset():
    model = workshop()
    model.site = pyo.Block()
    model.site.order = pyo.Constraint(["doors", "windows"])
    model.site.order["doors"] = model.doors >= 3
    model.site.order["windows"] = model.windows + 1 >= 6
    text = str(denselp.explain(model))
    for name in ("infeasible", "glass", "site.order[doors]", "site.order[windows]"):
        assert name in text
    assert "metal" not in text
