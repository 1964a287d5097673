"""Quadratic programs against an independent reference, and what has to be refused."""

import dataclasses
import os

import numpy as np
import pytest
import small_qps

import denselp

LONG = "DENSELP_LONG_TESTS" in os.environ
BATCH = 50


def test_the_reference_agrees_with_brute_force():
    statuses = set()
    for seed in range(1000 if LONG else 100):
        qp = small_qps.generate(seed)
        status, optimum = small_qps.reference(qp)
        assert (status, optimum) == small_qps.enumerate_active_sets(qp), f"seed {seed}"
        statuses.add(status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("first", range(0, 20_000 if LONG else 300, BATCH))
def test_small_models_get_their_true_answers(first):
    for seed in range(first, first + BATCH):
        small_qps.check(seed)


def dented_gram_matrix(size):
    """B'B less 1 on the diagonal, which curves downward along B's null space. Doubles hold it."""
    B = np.random.RandomState(1).randint(-size, size + 1, (20, 100)).astype(np.int64)
    Q = B.T @ B
    Q[37, 37] -= 1
    return Q


INDEFINITE = {
    "determinant of -1": np.array([[10**7 + 1, 10**7], [10**7, 10**7 - 1]]),
    "determinant of -1, larger": np.array([[10**15 + 1, 10**15], [10**15, 10**15 - 1]]),
    "zero on the diagonal": np.array([[10**15, 1], [1, 0]]),
    "negative on the diagonal": np.diag([10**15, -1]),
    "low rank": dented_gram_matrix(10**4),
    "low rank, larger": dented_gram_matrix(10**7),
}


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("name", INDEFINITE)
def test_a_slightly_indefinite_matrix_is_refused(name, maximize, exact):
    Q = (-INDEFINITE[name] if maximize else INDEFINITE[name]).astype(int if exact else float)
    n = len(Q)
    with pytest.raises(ValueError, match="not convex"):
        model = denselp.Model([0] * n, [[1] * n], -1, 1, -1, 1, Q=Q, maximize=maximize)
        denselp.solve(model, exact=exact)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("form", ["Q", "Q_factor"])
def test_a_spoiled_optimum_is_refused(form, sign, exact):
    # The optimum is -19 at (2, 1), inside the row's edge. The linear part's is -27 at (3, 0).
    F = np.array([[1, 0], [0, 1], [1, 1]])
    c, Q = sign * np.array([-9, -8]), sign * F.T @ F
    linear = {"c": c, "A": [[1, 1]], "row_upper": 3, "maximize": sign < 0}
    model = denselp.Model(**linear, **{form: Q if form == "Q" else F})
    result = denselp.solve(model, exact=exact)
    assert float(result.objective) == pytest.approx(sign * -19, rel=1e-12)
    assert denselp.verify(model, result)

    def objective(x):
        return c @ x + x @ Q @ x / 2

    vertex = denselp.solve(denselp.Model(**linear), exact=exact)
    of_vertex = {name: getattr(vertex, name) for name in ("values", "duals", "reduced_costs")}
    corner, x = np.asarray(vertex.values), np.asarray(result.values)
    along, outside = (x + step * x / 100 for step in (np.array([1, -2]), 1))
    for change in [
        of_vertex | {"objective": vertex.objective},
        of_vertex | {"objective": objective(corner)},
        {"objective": c @ x},
        {"objective": result.objective + result.objective / 10_000},
        {"objective": result.objective - result.objective / 10_000},
        {"values": along},
        {"values": along, "objective": objective(along)},
        {"values": outside, "objective": objective(outside)},
    ]:
        assert not denselp.verify(model, dataclasses.replace(result, **change)), change
