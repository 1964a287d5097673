"""PyPSA with denselp beside HiGHS. test_layer_versions.py runs it where PyPSA is installed."""

import runpy

import numpy as np
import pytest
from cli import ROOT

import denselp

pypsa = pytest.importorskip("pypsa", reason="./dev test --long gives it an environment")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")

EXAMPLE = ROOT / "apps" / "examples" / "libraries" / "secure_dispatch.py"
grid = runpy.run_path(str(EXAMPLE))["grid"]
OPTIMAL = ("ok", "optimal")
HIGHS = {"solver_name": "highs", "time_limit": 600, "log_to_console": False}


def assert_same_optimum_and_prices(ours, theirs):
    assert ours.model.solver_name == "denselp"
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-8)
    prices = [network.buses_t.marginal_price.to_numpy() for network in (ours, theirs)]
    np.testing.assert_allclose(*prices, atol=1e-3)
    assert np.ptp(prices[0], axis=1).max() > 10


def test_the_example_has_the_optimum_and_the_prices_of_highs():
    ours, theirs = runpy.run_path(str(EXAMPLE), run_name="__main__")["network"], grid()
    assert theirs.optimize.optimize_security_constrained(**HIGHS) == OPTIMAL
    assert_same_optimum_and_prices(ours, theirs)
    insecure = grid()
    assert insecure.optimize(solver_name="denselp") == OPTIMAL
    assert insecure.objective < 0.99 * ours.objective


def expansion(network):
    network.generators["p_nom_extendable"] = network.generators.index.str.startswith("wind")
    network.generators["capital_cost"] = 150.0
    network.add("Carrier", "gas", co2_emissions=0.4)
    network.generators.loc[network.generators.index.str.startswith("plant"), "carrier"] = "gas"
    network.add("GlobalConstraint", "co2", sense="<=", constant=100)


def quadratic_costs(network):
    network.generators["marginal_cost_quadratic"] = 0.05


@pytest.mark.parametrize("change", [expansion, quadratic_costs])
def test_other_studies_agree_with_highs(change):
    ours, theirs = grid(20, 4), grid(20, 4)
    change(ours)
    change(theirs)
    assert ours.optimize(solver_name="denselp", solver_options={"threads": 1}) == OPTIMAL
    assert theirs.optimize(**HIGHS) == OPTIMAL
    assert_same_optimum_and_prices(ours, theirs)
    np.testing.assert_allclose(ours.global_constraints.mu, theirs.global_constraints.mu)


def test_a_stopped_solve_leaves_the_network_unsolved():
    network = grid(20, 4)
    assert network.optimize(solver_name="denselp", time_limit=0) == ("aborted", "time_limit")
    assert network.generators_t.p.empty


def test_explain_names_the_bus_that_cannot_be_served():
    network = grid(20, 2)
    network.loads_t.p_set.loc[network.snapshots[1], "demand at bus 7"] = 9000
    assert network.optimize(solver_name="denselp") == ("warning", "infeasible")
    text = str(denselp.explain(network.model))
    assert any("nodal_balance[" in line and "bus 7" in line for line in text.splitlines())
