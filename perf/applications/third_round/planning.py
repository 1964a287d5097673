"""Freight routing and conservation planning, each a network around a dense kernel."""

import math

import numpy as np
from scipy import sparse, spatial

from ..model import Builder, Lp, Random, scaled
from ..structure import totals


def hazmat_routing(random: Random, scale: float) -> Lp:
    """The cheapest yearly truck routes for toxic cargoes that spread the risk fairly.

    Each cargo is a flow on one road network, in kilometres. A spill's risk to a resident falls with
    distance and reaches farther downwind. No district may bear more than 1e-6 deaths a person a
    year, unless it is bought protection at 100,000 dollars for each further 1e-6.
    """
    count, districts, cargoes = scaled(450, scale, least=20), scaled(900, scale), 8
    side = 6 * math.sqrt(count)
    junctions = random.uniform(0, side, (count, 2))
    triangles = spatial.Delaunay(junctions).simplices
    pairs = np.vstack([triangles[:, [k, k - 1]] for k in range(3)])
    tails, heads = np.unique(np.vstack([pairs, pairs[:, ::-1]]), axis=0).T
    places = junctions @ [1, 1j]
    length = np.abs(places[heads] - places[tails]) * random.uniform(1.05, 1.3, len(tails))
    homes = random.choice(places, districts) + random.normal(0, 2, (districts, 2)) @ [1, 1j]
    risk = np.zeros((districts, len(tails)))
    for part in (0.1, 0.3, 0.5, 0.7, 0.9):
        offset = homes[:, None] - (1 - part) * places[tails] - part * places[heads]
        reach = 0.8 * (1 + 0.5 * np.cos(np.angle(offset)))
        risk += 0.2 * 0.03 / (1 + np.abs(offset) / reach) ** 3
    risk *= 1e-7 * length * random.lognormal(0, 0.5, len(tails))
    network = totals(tails, count) - totals(heads, count)

    model = Builder()
    loads = model.variables(len(tails))
    protection = model.variables(districts, cost=1e11)
    weighted: dict[range, float] = {loads: -1.0}
    for _ in range(cargoes):
        trucks = model.variables(len(tails), cost=random.uniform(1.8, 2.6) * length)
        plant, *customers = random.permutation(count)[: 1 + count // 15]
        supply = np.zeros(count)
        supply[customers] = -random.randint(20, 200, len(customers))
        supply[plant] = -supply.sum()
        model.equate({trucks: network}, supply)
        weighted[trucks] = random.uniform(0.3, 2.0)  # toxicity beside chlorine's
    model.equate(weighted, 0.0)
    model.constrain({loads: risk, protection: -1}, upper=1e-6)
    return model.finish()


def marine_zoning(random: Random, scale: float) -> Lp:
    """Shares out reefs among reserve, line fishing and open fishing, for the most catch in dollars.

    Larvae drift on a current, and each reef must keep 45% of its unfished settlement. Each region
    reserves a fifth of each habitat, each port keeps a third of its income, and patrols have a
    budget. Neighbouring reefs pay for a difference in their reserved shares.
    """
    reefs, regions = scaled(1500, scale, least=30), scaled(25, scale)
    coast = 0.6 * reefs
    along, offshore = np.sort(random.uniform(0, coast, reefs)), random.uniform(2, 60, reefs)
    places = along + 1j * offshore
    hectares = random.lognormal(4, 0.9, reefs)
    drift = np.abs(places[:, None] - places - 15)
    arrivals = np.exp(-drift / random.uniform(20, 45, reefs)) * hectares[:, None]
    larvae = arrivals / arrivals.sum(axis=0) * hectares * random.lognormal(9, 0.4, reefs)
    value = 900 * hectares * np.exp(-offshore / 50) * random.lognormal(0, 0.4, reefs)
    region = (along / coast * regions).astype(int)
    habitat = totals(4 * region + random.randint(4, size=reefs), 4 * regions, hectares)
    income = totals(region, regions, value)
    patrol = (hectares * (10 + offshore))[None]
    points = np.column_stack([along, offshore])
    near = spatial.KDTree(points).query_pairs(7.0, output_type="ndarray")
    border = (totals(near[:, 0], reefs) - totals(near[:, 1], reefs)).T
    everywhere = np.ones(reefs)

    model = Builder()
    reserve, line, fished = (model.variables(reefs, -catch * value) for catch in (0, 0.55, 1))
    stock = model.variables(reefs)
    edges = model.variables(len(near), cost=2000.0)
    model.equate({reserve: 1, line: 1, fished: 1}, 1.0)
    model.equate({stock: -1, reserve: 0.95, line: 0.55, fished: 0.15}, 0.0)
    model.constrain({stock: larvae}, lower=0.45 * larvae @ everywhere)
    model.constrain({reserve: habitat}, lower=habitat @ everywhere / 5)
    model.constrain({line: 0.55 * income, fished: income}, lower=income @ everywhere / 3)
    spending = {reserve: sparse.csr_matrix(patrol), line: sparse.csr_matrix(0.4 * patrol)}
    model.constrain(spending, upper=0.53 * patrol.sum())
    for sign in (1, -1):
        model.constrain({edges: 1, reserve: sign * border}, lower=0.0)
    return model.finish()
