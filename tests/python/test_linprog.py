"""What linprog promises beyond scipy's tests."""

import numpy as np
import pytest
from scipy import optimize, sparse

import denselp


def problem(seed=0, rows=12, columns=20):
    rng = np.random.default_rng(seed)
    a, x = rng.normal(size=(rows, columns)), rng.uniform(0, 1, columns)
    sides = {"b_ub": a[3:] @ x + 0.1, "b_eq": a[:3] @ x}
    return {"c": rng.normal(size=columns), "A_ub": a[3:], "A_eq": a[:3], "bounds": (-1, 2)} | sides


@pytest.mark.parametrize("method", ["highs", "Revised Simplex", "interior-point", "tableau"])
def test_every_field_agrees_with_scipy(method):
    for seed in range(10):
        ours, theirs = (
            denselp.linprog(**problem(seed), method=method),
            optimize.linprog(**problem(seed)),
        )
        assert isinstance(ours, optimize.OptimizeResult)
        assert ours.certificate.verification.proved
        for key in ("x", "fun", "slack", "con", "status"):
            np.testing.assert_allclose(ours[key], theirs[key], atol=1e-8)
        for key in ("ineqlin", "eqlin", "lower", "upper"):
            for part in ("residual", "marginals"):
                np.testing.assert_allclose(ours[key][part], theirs[key][part], atol=1e-8)


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        sparse.csr_matrix,
        sparse.coo_array,
        sparse.lil_array,
        lambda a: a.astype(">f8"),
        lambda a: a[::-1].copy()[::-1],
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: np.asfortranarray(np.vstack([a, a]))[: len(a)],
    ],
)
@pytest.mark.parametrize("alone", [False, True])
def test_any_form_of_matrix_gives_the_same_answer(form, alone):
    given = problem() | ({"A_eq": None, "b_eq": None} if alone else {})
    given["A_ub"][1:, 5] = 0
    assert (
        denselp.linprog(**given | {"A_ub": form(given["A_ub"])}).fun == denselp.linprog(**given).fun
    )


@pytest.mark.parametrize(
    "bounds",
    [
        (1, None),
        [(1, np.inf)],
        [[1], [None]],
        [(1, None)] * 3,
        optimize.Bounds(1),
        optimize.Bounds([1, 1, 1], np.inf),
    ],
)
def test_any_form_of_bounds(bounds):
    assert denselp.linprog([1, 2, 3], bounds=bounds).fun == 6


@pytest.mark.parametrize("name", ["c", "A_ub", "b_ub", "A_eq", "b_eq"])
def test_nan_or_a_bad_shape_names_its_argument(name):
    given = problem()
    given[name].flat[1] = np.nan
    with pytest.raises(ValueError, match=f"^{name} has"):
        denselp.linprog(**given)
    with pytest.raises(ValueError, match=f"^{name} has the shape"):
        denselp.linprog(**problem() | {name: np.ones((2, 10))})


def test_what_cannot_be_solved_is_refused():
    with pytest.raises(ValueError, match="linear programs only"):
        denselp.linprog([1], integrality=1)
    with pytest.raises(TypeError, match="c must hold real numbers"):
        denselp.linprog([1j])


def test_a_status_without_a_point_has_its_certificate():
    none = denselp.linprog([1], A_ub=[[1]], b_ub=[-1])
    assert (none.status, none.x, none.certificate.row_ray[0]) == (2, None, -1)
    assert denselp.linprog([-1]).certificate.column_ray[0] == 1


@pytest.mark.parametrize("method", ["highs", "highs-ipm", "revised"])
def test_a_callback_sees_each_iterate_and_may_end_the_solve(method):
    seen = []
    result = denselp.linprog(**problem(), method=method, callback=seen.append)
    assert len({step.fun for step in seen}) > 3
    assert [step.complete for step in seen] == [False] * (len(seen) - 1) + [True]
    assert seen[-1].fun == pytest.approx(result.fun)
    with pytest.raises(ZeroDivisionError):
        denselp.linprog(**problem(), method=method, callback=lambda step: 1 / 0)
    limited = denselp.linprog(**problem(), method=method, options={"maxiter": 2})
    assert (limited.status, limited.nit) == (1, 2)
