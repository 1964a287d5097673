"""denselp.minimize on Python functions."""

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

import denselp


@pytest.mark.parametrize(
    "derivatives", [{}, {"jac": rosen_der}, {"jac": rosen_der, "hess": rosen_hess}]
)
@pytest.mark.parametrize("method", ["BFGS", "safeguarded-newton"])
def test_derivatives_are_used_or_taken_by_differences(derivatives, method):
    found = denselp.minimize(rosen, [1.3, 0.7, 0.8, 1.9], method=method, **derivatives)
    assert found.success and found.x == pytest.approx(1, abs=1e-5)
    assert (found.evaluations.gradients > 0) == bool(derivatives)


def test_constraints_come_with_or_without_gradients():
    found = denselp.minimize(
        lambda x: x @ x,
        [0, 0, 0],
        inequalities=[lambda x: 2 - x[0]],
        equalities=[(lambda x: x.sum() - 3, np.ones_like)],
    )
    assert found.success and found.x == pytest.approx([2, 0.5, 0.5], abs=1e-6)
    assert found.multipliers == pytest.approx([3, -1], abs=1e-6)


def test_a_large_minimum_is_told_from_a_large_saddle():
    signs = np.ones(300)
    assert denselp.minimize(lambda x: x @ x, signs, jac=lambda x: 2 * x).success
    signs[-1] = -1
    found = denselp.minimize(
        lambda x: signs @ x**2, signs + 1, jac=lambda x: 2 * signs * x, method="bfgs"
    )
    assert found.status == "not_a_minimum"


def test_a_wrong_gradient_is_no_success():
    found = denselp.minimize(
        lambda x: (x[0] - 1) ** 2, 5, jac=lambda x: 2 * (x - 3), method="newton"
    )
    assert not found.success


def test_an_interval_and_the_path():
    found = denselp.minimize(np.cos, 1, interval=(0, 6), method="golden", record_path=True)
    assert found.x[0] == pytest.approx(np.pi) and len(found.path) == found.iterations + 1


def test_faults_are_named_and_exceptions_pass_through():
    with pytest.raises(ValueError, match="gradient of fun must return 2 real numbers"):
        denselp.minimize(rosen, [0, 0], jac=lambda x: [1, 2, 3])
    with pytest.raises(ValueError, match="x0"):
        denselp.minimize(rosen, [0, np.nan])
    with pytest.raises(ValueError, match="method needs one of"):
        denselp.minimize(rosen, [0, 0], method="cobyla")
    with pytest.raises(ZeroDivisionError):
        denselp.minimize(lambda x: 1 // 0, [0, 0])
