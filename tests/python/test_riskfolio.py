"""Riskfolio-Lib with denselp. test_portfolio_libraries.py gives it an environment."""

import numpy as np
import pytest

riskfolio = pytest.importorskip("riskfolio", reason="./dev test --long gives it an environment")
import pandas as pd  # noqa: E402

import denselp.cvxpy  # noqa: E402, F401

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RETURNS = pd.DataFrame(0.001 + 0.01 * np.random.default_rng(0).standard_t(4, (200, 12)))


def weights(solvers, options=None, **goal):
    portfolio = riskfolio.Portfolio(returns=RETURNS.add_prefix("stock "))
    portfolio.assets_stats()
    portfolio.solvers = solvers or portfolio.solvers
    portfolio.sol_params = options or {}
    return portfolio.optimization(**goal)


@pytest.mark.parametrize("obj", ["MinRisk", "Sharpe", "Utility"])
@pytest.mark.parametrize("rm", ["MAD", "FLPM", "CVaR", "WR", "RG", "CVRG", "MDD", "ADD", "CDaR"])
def test_a_risk_measure_has_the_weights_of_the_default_solver(rm, obj):
    ours = weights(["DENSELP"], {"DENSELP": {"threads": 1}}, rm=rm, obj=obj)
    np.testing.assert_allclose(ours, weights(None, rm=rm, obj=obj), atol=1e-3)


def test_a_cone_is_logged_and_left_to_the_next_solver(caplog):
    assert weights(["DENSELP"], rm="MV") is None
    assert "second-order cone" in caplog.text
    np.testing.assert_allclose(weights(["DENSELP", "CLARABEL"], rm="MV"), weights(None, rm="MV"))
