"""Dispatches a day in PyPSA, so that no line is overloaded even if any other line fails (N-1)."""

from typing import Any

import numpy as np
import pandas as pd
import pypsa
from scipy.spatial import Delaunay

import denselp.linopy  # noqa: F401  (it adds the solver's name)


def grid(buses: int = 60, hours: int = 24, seed: int = 1) -> Any:
    """Wind in the north, plants of all costs, a few batteries, and three lines for two buses."""
    rng = np.random.default_rng(seed)
    place = rng.uniform(0, 400, (buses, 2))  # km
    names, hour = pd.Index([f"bus {k}" for k in range(buses)]), np.arange(hours)[:, None]
    network = pypsa.Network(snapshots=pd.date_range("2030-01-07", periods=hours, freq="h"))
    network.add("Carrier", "AC")
    network.add("Bus", names, v_nom=380)

    # Neighbours are joined, and lines are then dropped while each keeps a way round it.
    triangles = Delaunay(place).simplices.tolist()
    ends = sorted({tuple(sorted((t[k - 1], t[k]))) for t in triangles for k in range(3)})
    incidence = np.array([np.eye(buses)[a] - np.eye(buses)[b] for a, b in ends])
    length, built = np.linalg.norm(incidence @ place, axis=1), np.ones(len(ends), bool)
    for line in np.argsort(-length):
        rest = incidence[built & (np.arange(len(ends)) != line)]
        share = np.sum(rest @ np.linalg.inv(rest.T @ rest + 1) * rest, axis=1)  # 1 for a bridge
        built[line] = built.sum() <= 1.5 * buses or share.max() > 0.999
    start, end = names.to_numpy()[np.array(ends)[built].T]
    lines, rating = start + " to " + end, rng.uniform(400, 900, built.sum())
    network.add(
        "Line",
        lines,
        bus0=start,
        bus1=end,
        x=0.25 * length[built],
        r=0.03 * length[built],
        s_nom=rating,
    )

    def add(kind: str, word: str, at: Any, **numbers: Any) -> None:
        network.add(kind, word + " at " + at, bus=at.to_numpy(), **numbers)

    daily = 0.8 - 0.2 * np.cos(hour * np.pi / 12) + rng.normal(0, 0.02, (hours, buses))
    add("Load", "demand", names, p_set=daily * rng.uniform(50, 250, buses))
    north, plants = names[place[:, 1] > 250], names[::3]
    wind = 0.5 + 0.4 * np.sin(hour / 5 + rng.uniform(0, 2, len(north)))
    add("Generator", "wind", north, p_nom=500, p_max_pu=wind, marginal_cost=rng.random(len(north)))
    add("Generator", "plant", plants, p_nom=600, marginal_cost=rng.uniform(20, 120, len(plants)))
    add("Generator", "reserve", names, p_nom=300, marginal_cost=rng.uniform(300, 400, buses))
    battery = {"max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
    add("StorageUnit", "battery", names[::10], p_nom=100, **battery)
    return network


if __name__ == "__main__":
    network = grid()
    ending = network.optimize.optimize_security_constrained(solver_name="denselp")
    assert ending == ("ok", "optimal")
    proof, prices = network.model.solver.result.verification, network.buses_t.marginal_price
    print(f"{network.model.ncons} constraints, cost {network.objective:.2f}, {proof.grade}")
    print(f"prices from {prices.min(axis=None):.2f} to {prices.max(axis=None):.2f} per MWh")
