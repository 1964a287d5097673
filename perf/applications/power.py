"""Power systems: dispatch under the DC approximation of the flows."""

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from . import data
from .model import Array, Builder, Lp, Random

# Columns of MATPOWER's tables.
BUS_NUMBER, BUS_DEMAND = 0, 2
UNIT_BUS, UNIT_STATUS, UNIT_MOST, UNIT_LEAST = 0, 7, 8, 9
LINE_FROM, LINE_TO, LINE_REACTANCE, LINE_RATING, LINE_STATUS = 0, 1, 3, 5, 10
LINEAR_COST = 5


def line_flows(starts: Array, ends: Array, reactances: Array, injections: Array) -> Array:
    """The flow on each line for each column of injections, which the first bus balances."""
    buses = sparse.identity(len(injections), format="csr")[:, 1:]
    differences = buses[starts] - buses[ends]
    flow_by_angle = sparse.diags(1 / reactances) @ differences
    laplacian = sparse.csc_matrix(differences.T @ flow_by_angle)
    return np.asarray(flow_by_angle @ linalg.splu(laplacian).solve(injections[1:]))


def grid(random: Random, scale: float) -> Lp:
    """Meets demand at least cost with no line over its rating, in shift-factor form.

    The networks are the PEGASE project's, by Josz, Fliscounakis, Maeght and Panciatici. Many
    factors that should be zero are round-off. Next: the generators swap their prices.
    """
    size = 1354 if scale < 0.7 else 2869 if scale < 1.5 else 9241
    case = data.power_case(f"case{size}_pegase")
    running = case["gen"][:, UNIT_STATUS] > 0
    units, prices = case["gen"][running], case["gencost"][running, LINEAR_COST]
    lines = case["branch"][case["branch"][:, LINE_STATUS] > 0]
    demand = random.uniform(0.9, 1.0) * case["bus"][:, BUS_DEMAND]

    numbers = case["bus"][:, BUS_NUMBER].astype(int)
    index = np.zeros(numbers.max() + 1, int)
    index[numbers] = np.arange(size)
    starts, ends = index[lines[:, [LINE_FROM, LINE_TO]].astype(int)].T
    at_units = np.equal.outer(numbers, units[:, UNIT_BUS])
    flows = line_flows(starts, ends, lines[:, LINE_REACTANCE], np.column_stack([at_units, demand]))
    factors, by_demand, rating = flows[:, :-1], flows[:, -1], lines[:, LINE_RATING]

    model = Builder()
    output = model.variables(len(units), prices, units[:, UNIT_LEAST], units[:, UNIT_MOST])
    model.constrain({output: factors}, by_demand - rating, by_demand + rating)
    model.equate({output: np.ones((1, len(units)))}, demand.sum())
    model.next_cost(output, random.permutation(prices))
    return model.finish()
