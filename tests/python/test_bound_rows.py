"""Quadratic programs whose bounds are written as rows, as modelling layers write them."""

import dataclasses

import numpy as np
import pytest
import small_qps

import denselp


def with_bounds_as_rows(arguments, rng):
    """Most bounds move to rows of either sign, some of them twice, and in any order."""
    A, lower, upper = (list(arguments[name]) for name in ("A", "row_lower", "row_upper"))
    own = {name: arguments[name].copy() for name in ("col_lower", "col_upper")}
    for j, unit in enumerate(np.eye(len(arguments["c"]))):
        low, high = own["col_lower"][j], own["col_upper"][j]
        ways = [[(low, high)], [(low, np.inf), (-np.inf, high)], [(low - 1, high), (low, high)], []]
        for below, above in ways[rng.integers(4)]:
            own["col_lower"][j], own["col_upper"][j] = -np.inf, np.inf
            is_turned = rng.random() < 0.5
            A.append(-unit if is_turned else unit)
            lower.append(-above if is_turned else below)
            upper.append(-below if is_turned else above)
    order = rng.permutation(len(A))
    rows = {"A": np.reshape(A, (len(A), len(unit))), "row_lower": lower, "row_upper": upper}
    return arguments | own | {name: np.array(value)[order] for name, value in rows.items()}


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_the_answer_and_its_certificate_are_of_the_rows(first):
    statuses = set()
    for seed in range(first, first + 50):
        qp = small_qps.generate(seed)
        status, optimum = small_qps.reference(qp)
        model = denselp.Model(**with_bounds_as_rows(qp.arguments(), np.random.default_rng(seed)))
        result = denselp.solve(model)
        assert small_qps.find_error(qp, result, status, optimum, False) is None, seed
        assert denselp.verify(model, result), seed
        statuses.add(status)
        if status == "optimal":
            assert [*result.basis.rows, *result.basis.columns].count("basic") == len(model.A)
            assert result.activities == pytest.approx(model.A @ result.values, abs=1e-9)
            gradient = model.c + qp.Q.astype(float) @ result.values - result.duals @ model.A
            assert result.reduced_costs == pytest.approx(gradient, abs=1e-8)
            again = denselp.solve(model, basis=result.basis)
            assert again.objective == pytest.approx(result.objective)
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_such_rows_cost_no_pivots_and_a_warm_start_none_at_all():
    F = np.random.default_rng(1).normal(size=(300, 200)) + 1
    plain = denselp.Model(np.zeros(200), np.ones((1, 200)), 1, 1, Q=F.T @ F)
    rows = {"A": np.r_[plain.A, -np.eye(200)], "row_lower": [1] + [None] * 200}
    model = dataclasses.replace(plain, **rows, row_upper=[1] + [0] * 200, col_lower=None)
    result = denselp.solve(model, method="dual")
    assert result.iterations == denselp.solve(plain, method="dual").iterations
    assert denselp.solve(model, basis=result.basis).iterations == 0
    stopped = denselp.solve(model, method="dual", iteration_limit=5)
    assert (stopped.status, len(stopped.duals)) == ("iteration_limit", 201)
    assert denselp.solve(model, basis=stopped.basis).objective == pytest.approx(result.objective)


def test_a_residue_beside_such_a_row_is_still_a_residue():
    A, lower, upper = [[1, 2.0**-53], [0, 1]], [0, None], [1, None]
    model = denselp.Model([0, 0], A, [2, 0], None, lower, upper, Q=[1, 0])
    assert denselp.solve(model).status == "infeasible"
