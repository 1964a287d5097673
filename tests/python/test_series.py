"""Cases, paths, generation, and a Solver that is edited."""

import pickle

import numpy as np
import pytest
from cli import DATA

import denselp


def workshop():
    return denselp.read(DATA / "workshop.mps")


def packing(rows, columns, seed):
    rng = np.random.default_rng(seed)
    return rng.uniform(size=columns), rng.uniform(size=(rows, columns))


def test_each_case_has_its_own_result():
    results = denselp.solve_cases(
        workshop(), row_upper=[[4, 12, 18], [4, 12, -1], [None, 12, None], [4, 12, 12]]
    )
    assert [r.status for r in results] == ["optimal", "infeasible", "unbounded", "optimal"]
    assert all(isinstance(r, denselp.Result) and r.verification.proved for r in results)
    assert (results[0].objective, results[3].objective) == (36, 30)
    assert results[0].values == pytest.approx([2, 6])
    assert results[0].duals == pytest.approx([0, 1.5, 1])
    assert results[1].row_ray is not None and results[2].column_ray is not None
    assert denselp.solve(workshop(), basis=results[0].basis).iterations == 0
    assert pickle.loads(pickle.dumps(results[3])).values == pytest.approx([0, 6])
    assert len(denselp.solve_cases(workshop(), c=np.zeros((0, 2)))) == 0


def test_results_outlive_changes_to_the_arrays():
    c, A = packing(20, 30, 1)
    costs = np.array([c, 2 * c])
    results = denselp.solve_cases(denselp.Model(c, A, None, 1, maximize=True), c=costs)
    kept = A.copy()
    A[:], costs[:] = 0, 0
    assert results[1].activities == pytest.approx(kept @ results[1].values)
    assert results[1].reduced_costs == pytest.approx(2 * c - results[1].duals @ kept, abs=1e-12)


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        ({}, "at least one of"),
        ({"c": [1, 2]}, "needs a row of 2 for each case"),
        ({"c": [[1, 2], [np.nan, 1]]}, "nan in case 1, at index 0"),
        ({"row_upper": [[1, 2, -np.inf]]}, "-inf in case 0, at index 2"),
        ({"c": [[1, 2]], "row_upper": np.ones((2, 3))}, "c has 1, row_upper has 2"),
    ],
)
def test_malformed_cases_are_named(cases, words):
    with pytest.raises(ValueError, match=words):
        denselp.solve_cases(workshop(), **cases)


def test_a_path_ends_where_it_is_asked_to():
    path = denselp.solve_path(workshop(), row_upper=[0, 0, -1], end=10)
    assert [point.t for point in path.breakpoints] == pytest.approx([0, 6, 10])
    assert [point.objective for point in path.breakpoints] == pytest.approx([36, 30, 20])
    assert path.breakpoints[-1].values == pytest.approx([0, 4])
    assert path.beyond == "optimal"
    assert denselp.solve_path(denselp.Model([-1], [[1]]), c=[1]) == ([], "unbounded")


@pytest.mark.parametrize("seed", range(5))
def test_lazy_rows_give_the_whole_models_optimum(seed):
    c, A = packing(400, 10, seed)

    def rows(result):
        point = result.column_ray if result.status == "unbounded" else result.values
        return A[np.argmax(A @ point)], None, 1

    start = denselp.Model(c, np.zeros((0, 10)), maximize=True)
    result = denselp.solve_by_generation(start, rows=rows)
    whole = denselp.solve(denselp.Model(c, A, None, 1, maximize=True))
    assert result.objective == pytest.approx(whole.objective, rel=1e-10)
    assert len(result.duals) < 100
    assert denselp.verify(result.details["model"], result).proved
    assert "no row that was not generated" in result.details["assumption"]


@pytest.mark.parametrize("seed", range(5))
def test_generated_columns_give_the_whole_models_optimum_from_an_infeasible_start(seed):
    c, A = packing(10, 400, seed)

    def columns(result):
        gains = result.row_ray @ A if result.status == "infeasible" else result.duals @ A - c
        return A[:, gains.argmax()], c[gains.argmax()]

    result = denselp.solve_by_generation(denselp.Model([1], np.zeros((10, 1)), 1), columns=columns)
    assert result.objective == pytest.approx(denselp.solve(denselp.Model(c, A, 1)).objective)
    assert "no column that was not generated" in result.details["assumption"]


def test_a_generators_faults_reach_the_caller():
    with pytest.raises(ZeroDivisionError):
        denselp.solve_by_generation(workshop(), rows=lambda _: 1 / 0)
    with pytest.raises(ValueError, match="have 3 columns, but the model has 2"):
        denselp.solve_by_generation(workshop(), rows=lambda _: ([1, 1, 1], None, 1))
    with pytest.raises(ValueError, match="NaN"):
        denselp.solve_by_generation(workshop(), rows=lambda _: ([1, np.nan], None, 1))


def test_a_solver_is_edited_by_name():
    solver = denselp.Solver(workshop())
    assert solver.solve().objective == 36
    solver.set_row_bounds(None, 12, rows="glass")
    assert solver.solve().objective == 30
    solver.set_entry("glass", "windows", 1)
    assert solver.solve().objective == 36
    solver.delete_rows(["wood"])
    assert solver.solve().objective == 60
    solver.delete_columns("windows")
    solver.set_costs([2], columns=["doors"])
    assert solver.solve().objective == 8
    with pytest.raises(ValueError, match="wood"):
        solver.delete_rows(["glass", "wood"])
    assert len(solver.solve().duals) == 2


@pytest.mark.parametrize("seed", range(10))
def test_edits_give_the_answers_of_cold_solves(seed):
    rng = np.random.default_rng(seed)
    c, A = packing(25, 25, seed)
    solver = denselp.Solver(denselp.Model(c, A, None, 1, maximize=True))
    for step in range(24):
        i, j = rng.integers(A.shape)
        if step % 4 == 0:
            A = np.delete(A, i, 0)
            solver.delete_rows(i)
        elif step % 4 == 1:
            A, c = np.delete(A, j, 1), np.delete(c, j)
            solver.delete_columns([j])
        elif step % 4 == 2:
            A[i, j] = rng.uniform(0, 3)
            solver.set_entry(i, j, A[i, j])
        else:
            c = c * rng.uniform(0.5, 2, len(c))
            solver.set_costs(c)
        cold = denselp.solve(denselp.Model(c, A, None, 1, maximize=True))
        assert solver.solve().objective == pytest.approx(cold.objective, rel=1e-10)


def test_the_tableau_is_the_textbooks():
    solver = denselp.Solver(workshop())
    with pytest.raises(ValueError, match="before the first solve"):
        solver.tableau_row(column="doors")
    solver.solve()
    assert solver.tableau_row(column="doors") == pytest.approx([0, 0, 0, -1 / 3, 1 / 3])
    assert solver.tableau_row(row="metal") == pytest.approx([0, 0, 0, -1 / 3, 1 / 3])
    assert solver.tableau_column(row="wood") == pytest.approx([-1 / 3, 1 / 2, -1 / 3, 0, 0])
    with pytest.raises(ValueError, match="basic"):
        solver.tableau_row(row="wood")


def test_a_pickled_solver_keeps_its_names_and_its_basis():
    solver = denselp.Solver(workshop())
    solver.solve()
    for pickled in (pickle.dumps(solver), (DATA / "solver-format-1.pickle").read_bytes()):
        again = pickle.loads(pickled)
        again.set_row_bounds(None, 21, rows="glass")
        result = again.solve()
        assert (result.objective, result.iterations) == (39, 0)


@pytest.mark.parametrize("seed", range(30))
def test_linprog_takes_the_short_way_on_a_small_model(seed):
    rng = np.random.default_rng(seed)
    c, A, b = rng.normal(size=12), rng.normal(size=(10, 12)), rng.normal(size=10)
    short, general = denselp.linprog(c, A, b), denselp.solve(denselp.Model(c, A, None, b))
    assert short.certificate.status == general.status
    assert short.certificate.stages[0].form == "compact"
    if short.success:
        assert short.fun == pytest.approx(general.objective, rel=1e-12)


@pytest.mark.parametrize(
    ("model", "direction", "turns", "beyond"),
    [
        (
            ([1, 1.5, 1e9], [[1, 1, 1]], 0, None, 0, [1, None, 1]),
            {"c": [-1, -1, 0]},
            [0, 1, 1.5],
            "unbounded",
        ),
        (
            ([1, 2, 0], [[1, 1, 0]], 0.5, None, [0, 0, 1e10], [1, 1, 1e10]),
            {"row_lower": [1]},
            [0, 0.5, 1.5],
            "infeasible",
        ),
        (
            ([1, 2, 3, 1e12], [[1, 1, 1, 1]], None, None, 0, 1),
            {"c": [-1, -1, -1, 0]},
            [0, 1, 2, 3],
            "optimal",
        ),
        (
            ([1, 2], [[1, 1], [1e12, 1e12]], [0, None], None, 0, 1),
            {"row_lower": [1, 0]},
            [0, 1, 2],
            "infeasible",
        ),
        (([1, 1], [[1, 1]], None, None, 0, 1), {"c": [-1e6, -1e-6]}, [0, 1e-6, 1e6], "optimal"),
        (
            ([1, 1], [[1, 0], [0, 1]], 1, None, 0, [None, 2]),
            {"row_lower": [1e6, 1e-6]},
            [0, 1e6],
            "infeasible",
        ),
    ],
)
def test_a_path_keeps_small_turns_beside_large_numbers(model, direction, turns, beyond):
    path = denselp.solve_path(denselp.Model(*model), **direction)
    assert [point.t for point in path.breakpoints] == pytest.approx(turns, rel=1e-9)
    assert path.beyond == beyond


def test_a_bounded_column_is_not_appended_twice():
    model = denselp.Model([10], [[1]], 5, None)
    with pytest.raises(ValueError, match="only once"):
        denselp.solve_by_generation(model, columns=lambda _: ([1.0], 1.0, 0, 1))
    offers = [([1.0], 1.0, 0, 1), None]
    assert denselp.solve_by_generation(model, columns=lambda _: offers.pop(0)).objective == 41


def test_generation_ends_without_crossover_too():
    c, a = packing(40, 10, 1)

    def worst_row(result):
        return a[np.argmax(a @ result.values)], None, 1

    start = denselp.Model(c, a[:1], None, 1, maximize=True)
    found = denselp.solve_by_generation(
        start, rows=worst_row, method="barrier", crossover=False, time_limit=30
    )
    whole = denselp.solve(denselp.Model(c, a, None, 1, maximize=True))
    assert found.status == "optimal" and found.objective == pytest.approx(whole.objective)


@pytest.mark.parametrize("seed", range(60))
def test_a_path_turns_at_the_same_places_in_any_units(seed):
    rng = np.random.default_rng(seed)
    m, n = rng.integers(2, 9, 2)
    a = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < 0.6) * 0.1
    c, b = rng.integers(-4, 5, n) * 0.1, rng.integers(0, 9, m) * 0.3
    rates = rng.integers(-2, 3, n if seed % 2 else m) * 0.1

    def turns(rows, columns):
        model = denselp.Model(
            c * columns, a * rows[:, None] * columns, None, b * rows, 0, 5 / columns
        )
        direction = {"c": rates * columns} if seed % 2 else {"row_upper": rates * rows}
        points = denselp.solve_path(model, **direction, time_limit=60).breakpoints
        slopes = np.array([np.inf] + [point.slope for point in points])
        return [p.t for p, turn in zip(points, np.diff(slopes), strict=True) if abs(turn) > 1e-7]

    units = (2.0 ** rng.integers(-20, 20, count) for count in (m, n))
    assert turns(*units) == pytest.approx(turns(np.ones(m), np.ones(n)), abs=1e-6)


def test_lines_appended_one_by_one_in_any_order_make_the_whole_model():
    rng = np.random.default_rng(1)
    A, c, upper = rng.random((30, 20)), -rng.random(20), 1 + rng.random(30)
    first = denselp.Model(c[:2], A[:1, :2], row_upper=upper[:1], row_names=["r1"])
    solver, (m, n) = denselp.Solver(first), (1, 2)
    while (m, n) != A.shape:
        if n == 20 or (m < 30 and rng.random() < 0.6):
            solver.add_rows(A[m, :n], upper=upper[m])
            m += 1
        else:
            solver.add_columns(A[:m, n], c[n])
            n += 1
        with pytest.raises(ValueError, match="NaN"):
            solver.add_rows(np.full(n, np.nan), upper=1)
        solver.set_row_bounds(None, upper[m - 1], rows=m - 1)
        if rng.random() < 0.1:
            solver.solve()
    result = solver.solve()
    whole = denselp.solve(denselp.Model(c, A, row_upper=upper))
    assert result.objective == pytest.approx(whole.objective, rel=1e-12)
    assert len(set(solver.model.row_names)) == 30
