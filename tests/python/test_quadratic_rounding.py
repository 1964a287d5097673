"""Quadratic terms that are singular but for rounding."""

import numpy as np
import pytest

import denselp


def solve_free(Q, c, **keywords):
    return denselp.solve(denselp.Model(c, col_lower=None, Q=Q, **keywords))


@pytest.mark.parametrize("seed", range(5))
def test_a_fit_with_dependent_columns_has_its_least_squares_optimum(seed):
    rng = np.random.default_rng(seed)
    X, y = rng.normal(size=(60, 10)) @ rng.normal(size=(10, 30)), rng.normal(size=60)
    residual = y - X @ np.linalg.lstsq(X, y)[0]
    result = solve_free(X.T @ X, -X.T @ y, offset=y @ y / 2)
    assert result.verification.grade == "nearby"
    assert result.objective == pytest.approx(residual @ residual / 2, rel=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_a_curvature_that_only_rounding_makes_stops_no_ray(seed):
    rng = np.random.default_rng(seed)
    X, c = rng.normal(size=(10, 30)), rng.normal(size=30)
    result = solve_free(X.T @ X, c)
    assert result.status == "unbounded"
    assert c @ result.column_ray < -1e-3 and np.abs(X @ result.column_ray).max() < 1e-9


@pytest.mark.parametrize("width", [3, 30, 300])
def test_eigenvalues_that_fade_into_noise_are_not_chased(width):
    rng = np.random.default_rng(width)
    points, weights = np.sort(rng.random(60)), rng.normal(size=60)
    Q = np.exp(-width * (points - points[:, None]) ** 2)
    result = solve_free(Q, -Q @ weights)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(-weights @ Q @ weights / 2, rel=1e-7)


def test_rounding_in_one_block_excuses_nothing_in_another():
    X = np.random.default_rng(0).normal(size=(2, 5))
    Q = np.zeros((7, 7))
    Q[:5, :5] = X.T @ X
    Q[5:, 5:] = [[10**15 + 1, 10**15], [10**15, 10**15 - 1]]
    with pytest.raises(ValueError, match="not convex"):
        solve_free(Q, np.zeros(7))


@pytest.mark.parametrize("has_costs", [True, False])
@pytest.mark.parametrize("size", [1, 1e4, 1e8])
def test_an_optimum_that_cancels_is_as_sharp_as_the_rounding_of_its_terms(size, has_costs):
    rng = np.random.default_rng(1)
    X, exact = rng.normal(size=(5, 12)), size * rng.normal(size=12)
    Q, y = X.T @ X, X @ exact
    if has_costs:
        result = solve_free(Q, -X.T @ y, offset=y @ y / 2)
    else:
        result = solve_free(Q, np.zeros(12), A=np.ones((1, 12)), row_lower=size, row_upper=size)
    proof, x = result.verification, np.abs(result.values)
    rounding = max(4 * 12 * 1e-14 * x @ np.abs(Q) @ x, 2e-7)
    assert result.status == "optimal" and abs(result.objective) <= rounding
    assert proof.optimum_upper - proof.optimum_lower <= rounding
