"""Quadratic objectives through each entrance, on models whose answers are known."""

import dataclasses
import pickle
import tracemalloc
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import denselp
from denselp import Model, solve, solve_qp

Q = np.array([[2.0, 1.0], [1.0, 4.0]])
C = np.array([-5.0, -6.0])
# Without the row, the optimum is -8 at (2, 1). With it, it is -7.125 at (1.25, 0.75).
POINT = [1.25, 0.75]


def bowl(**changes):
    return Model(**{"c": C, "A": [[1, 1]], "row_upper": 2, "Q": Q} | changes)


def assert_optimum(result, objective, values):
    assert result.status == "optimal"
    assert result.verification
    assert result.objective == pytest.approx(objective)
    assert result.values == pytest.approx(values, abs=1e-9)


@pytest.mark.parametrize("method", ["auto", "barrier", "dual", "primal"])
def test_each_method_finds_the_point_and_its_prices(method):
    result = solve(bowl(offset=1), method=method)
    assert_optimum(result, -7.125 + 1, POINT)
    assert result.duals == pytest.approx([-1.75])
    assert result.reduced_costs == pytest.approx([0, 0], abs=1e-9)
    assert [*result.basis.columns, *result.basis.rows].count("superbasic") == 1


def test_a_reduced_cost_has_the_gradient_of_the_quadratic_term():
    result = solve(Model(C, col_upper=[1, None], Q=Q))
    assert_optimum(result, -7.125, [1, 1.25])
    assert result.reduced_costs == pytest.approx([-1.75, 0])


FORMS = {
    "lists": Q.tolist(),
    "by_columns": np.asfortranarray(Q),
    "strided": np.repeat(Q, 2, axis=1)[:, ::2],
    "integers": Q.astype(int),
    "sparse": sparse.csr_matrix(Q),
    "blocks": [[Q[:1]], [Q[1:]]],
    "frame": pd.DataFrame(Q),
}


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_a_matrix_serves(form, exact):
    assert_optimum(solve(bowl(Q=FORMS[form]), exact=exact), -7.125, POINT)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("form", [list, np.array, pd.Series])
def test_a_vector_is_a_diagonal(form, exact):
    assert_optimum(solve(Model([-2, -8], Q=form([2, 4])), exact=exact), -9, [1, 2])


def test_a_long_diagonal_stays_sparse():
    size = 200_000
    kept = denselp.Solver(Model(np.zeros(size), Q=np.ones(size))).model.Q
    assert (kept.shape, kept.nnz) == ((size, size), size)


def test_numpy_makes_no_copy_of_a_dense_matrix():
    large = np.eye(500) + 1
    tracemalloc.start()
    try:
        assert solve(Model(np.ones(500), Q=large)).objective == pytest.approx(0)
        assert tracemalloc.get_traced_memory()[1] < large.nbytes / 2
    finally:
        tracemalloc.stop()


def test_labels_align_both_axes():
    frame = pd.DataFrame(Q, ["a", "b"], ["a", "b"])
    costs = pd.Series(C, ["a", "b"])
    for shuffled in (frame.iloc[::-1], frame.iloc[:, ::-1], frame.iloc[::-1, ::-1]):
        assert solve(Model(costs, Q=shuffled)).by_name() == pytest.approx({"a": 2, "b": 1})
    assert solve(Model(C, Q=frame.iloc[::-1])).by_name() == pytest.approx({"a": 2, "b": 1})
    assert_optimum(solve(Model(costs, Q=pd.Series({"b": 3, "a": 5}))), -8.5, [1, 2])
    factor = pd.DataFrame({"b": [0, 2], "a": [1, 0]})
    assert_optimum(solve(Model(costs, Q_factor=factor)), -17, [5, 1.5])
    with pytest.raises(ValueError, match="Q lacks the column 'b'"):
        solve(Model(costs, Q=frame.rename(index={"b": "z"})))


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_factor_is_its_product_in_either_sense(sign, exact):
    factor = np.array([[1, 1], [1, 0], [0, 1], [0, 1], [0, 1]])
    assert (factor.T @ factor == Q).all()
    for terms in (
        {"Q": sign * Q},
        {"Q": None, "Q_factor": factor},
        {"Q": [sign, 3 * sign], "Q_factor": factor[:1]},
    ):
        result = solve(bowl(c=sign * C, maximize=sign < 0, **terms), exact=exact)
        assert_optimum(result, -7.125 * sign, POINT)
        assert result.duals == pytest.approx([-1.75 * sign])


def test_fractions_stay_exact():
    model = Model([-1, -1], [[1, 1]], None, 1, Q=[[Fraction(1, 3), 0], [0, "1/7"]])
    result = solve(model, exact=True)
    assert list(result.values) == [Fraction(3, 10), Fraction(7, 10)]
    assert (result.objective, result.duals[0]) == (Fraction(-19, 20), Fraction(-9, 10))
    assert denselp.verify(model, result).grade == "exact"


def test_an_infeasible_model_has_a_ray():
    model = bowl(row_upper=-1)
    result = solve(model)
    assert result.status == "infeasible"
    assert result.row_ray[0] < 0
    assert denselp.verify(model, result)


def test_an_unbounded_model_has_a_ray_without_curvature():
    model = Model([-1, 0], Q=[[1, -1], [-1, 1]])
    result = solve(model)
    assert result.status == "unbounded"
    assert result.column_ray[0] == pytest.approx(result.column_ray[1])
    assert result.column_ray[0] > 0
    assert denselp.verify(model, result)
    assert not denselp.verify(model, dataclasses.replace(result, column_ray=np.array([1.0, 0])))


def test_a_spoiled_answer_is_not_verified():
    result = solve(bowl())
    assert denselp.verify(bowl(), result)
    assert not denselp.verify(bowl(), dataclasses.replace(result, values=np.array([1.0, 1.0])))
    assert not denselp.verify(bowl(), dataclasses.replace(result, objective=-10.75))
    assert not denselp.verify(bowl(Q=2 * Q), result)
    assert not denselp.verify(bowl(), solve(bowl(Q=None)))


def test_a_saddle_is_refused_with_its_direction():
    saddle = np.array([[1, 2], [2, 1]])
    for call in (solve, lambda model: denselp.solve_many([model])):
        with pytest.raises(ValueError, match="not convex") as caught:
            call(bowl(Q=saddle))
        assert caught.value.direction @ saddle @ caught.value.direction < 0
    with pytest.raises(ValueError, match="not concave"):
        solve(bowl(maximize=True))


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Q": np.triu(Q)}, "not symmetric"),
        ({"Q": np.eye(3)}, r"Q has the shape \(3, 3\)"),
        ({"Q": np.ones((3, 2))}, r"Q has the shape \(3, 2\)"),
        ({"Q": [1, 2, 3]}, r"Q has the shape \(3,\)"),
        ({"Q": 2}, r"Q has the shape \(\)"),
        ({"Q": np.diag([1, np.nan])}, "Q has NaN"),
        ({"Q_factor": np.ones((2, 3))}, r"Q_factor has the shape \(2, 3\)"),
    ],
)
def test_a_fault_is_named(change, message, exact):
    with pytest.raises(ValueError, match=message):
        solve(bowl(**change), exact=exact)


def test_what_needs_a_linear_objective_says_so(tmp_path):
    for keywords in (
        {"method": "ellipsoid"},
        {"oracle": lambda _: None},
        {"vipr": tmp_path / "proof.vipr"},
    ):
        with pytest.raises(ValueError, match="needs a linear objective"):
            solve(bowl(), **keywords)
    assert not (tmp_path / "proof.vipr").exists()


@pytest.mark.parametrize("ending", ["mps", "lp", "npz"])
def test_a_file_keeps_the_term(ending, tmp_path):
    path = tmp_path / f"bowl.{ending}"
    bowl().write(path)
    for exact in (False, True):
        model = denselp.read(path, exact=exact)
        assert (np.asarray(model.Q) == Q).all()
        assert_optimum(solve(model, exact=exact), -7.125, POINT)


def test_a_pickle_keeps_the_term_and_an_older_one_has_none():
    solver = denselp.Solver(bowl(Q=[1, 3], Q_factor=[[1, 1]]))
    assert_optimum(pickle.loads(pickle.dumps(solver)).solve(), -7.125, POINT)
    older = bowl()
    del older.Q, older.Q_factor
    assert_optimum(solve(pickle.loads(pickle.dumps(older))), -12, [0, 2])


def test_a_solver_changes_its_term():
    solver = denselp.Solver(bowl(Q=None))
    assert solver.model.Q is None
    assert_optimum(solver.solve(), -12, [0, 2])
    solver.set_hessian(Q)
    assert_optimum(solver.solve(), -7.125, POINT)
    with pytest.raises(ValueError, match="not symmetric"):
        solver.set_hessian(np.triu(Q))
    assert (np.asarray(solver.model.Q) == Q).all()
    solver.set_hessian([1, 3])
    solver.set_hessian_factor([[1, 1]])
    assert_optimum(solver.solve(), -7.125, POINT)
    solver.set_hessian(None)
    solver.set_hessian_factor(None)
    assert_optimum(solver.solve(), -12, [0, 2])


def test_a_solver_starts_warm_and_changes_its_columns():
    solver = denselp.Solver(bowl())
    solver.solve()
    assert solver.solve().iterations <= 1
    solver.set_row_bounds(None, 10)
    assert_optimum(solver.solve(), -8, [2, 1])
    solver.add_columns([0], -1, 0, 3)
    assert_optimum(solver.solve(), -11, [2, 1, 3])
    solver.delete_columns([0])
    assert_optimum(solver.solve(), -7.5, [1.5, 3])
    assert np.asarray(solver.model.Q).tolist() == [[4, 0], [0, 0]]


def test_cases_share_the_term():
    results = denselp.solve_cases(bowl(), c=[C, C, -C, C], row_upper=[[2], [10], [2], [-1]])
    assert_optimum(results[0], -7.125, POINT)
    assert_optimum(results[1], -8, [2, 1])
    assert_optimum(results[2], 0, [0, 0])
    assert results[3].status == "infeasible"


@pytest.mark.parametrize("form", [np.array, sparse.csc_matrix])
def test_solve_qp_takes_each_kind_of_constraint(form):
    P, row = form(Q), form([[1.0, 1.0]])
    assert solve_qp(P, -C) == pytest.approx([-2, -1])
    assert solve_qp(P, C, row, [2], solver="osqp", initvals=[0, 0]) == pytest.approx(POINT)
    assert solve_qp(P, C, A=row, b=[7]) == pytest.approx([5, 2])
    assert solve_qp(P, C, form([[1.0, 0.0]]), [1], row, [7]) == pytest.approx([1, 6])
    assert solve_qp(P, C, lb=[3, 0], ub=[np.inf, 0.5]) == pytest.approx([3, 0.5])


def test_solve_qp_takes_a_vector_as_a_row_and_passes_options_on():
    assert solve_qp(Q, C, [1, 0], 1, [1, 1], 7, method="dual") == pytest.approx([1, 6])
    assert list(solve_qp([[3]], [-1], [1], "1/7", exact=True)) == [Fraction(1, 7)]


def test_solve_qp_returns_none_without_an_optimum():
    assert solve_qp(Q, C, [1, 1], -1, lb=[0, 0]) is None
    assert solve_qp(np.diag([1, 0]), C) is None


def test_solve_qp_names_a_fault():
    with pytest.raises(ValueError, match="G and h must be given together"):
        solve_qp(Q, C, G=[1, 1])
    with pytest.raises(ValueError, match=r"A has the shape \(1, 3\)"):
        solve_qp(Q, C, A=[1, 1, 1], b=1)
    with pytest.raises(ValueError, match="h has the shape"):
        solve_qp(Q, C, [1, 1], [1, 2])
