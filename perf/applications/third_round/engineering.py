"""Optical fabrication, rotating machinery and satellite communications."""

import math

import numpy as np

from ..model import Builder, Lp, Random, scaled
from .shared import disc, globe


def mirror_figuring(random: Random, scale: float) -> Lp:
    """An ion beam's dwell times, in seconds, that leave a mirror the least peak-to-valley error.

    Heights are in nanometres and places in millimetres. The beam has a Gaussian core and a faint
    halo. Piston and tilt are free, and the run must fit in a shift of eight hours.
    """
    points, stops = disc(scaled(1700, scale, least=20), 100.0), disc(scaled(1300, scale), 115.0)
    spacing = 115 * math.sqrt(math.pi / len(stops))
    spread = (np.abs(points[:, None] - stops) / (1.1 * spacing)) ** 2
    removal = 2.0 * np.exp(-spread / 2) + 0.02 / (1 + spread / 4) ** 2
    frequencies = np.geomspace(1 / 300, 1 / 12, 80)
    waves = frequencies * np.exp(2j * math.pi * random.rand(80))
    ripples = np.cos(2 * math.pi * ((points[:, None] * waves).real + random.rand(80)))
    error = ripples @ (15 * (300 * frequencies) ** -0.9) + random.normal(0, 0.3, len(points))
    plane = np.column_stack([np.ones(len(points)), points.real, points.imag])

    model = Builder()
    dwells = model.variables(len(stops), lower=spacing / 50)  # the stage's top speed is 50 mm/s
    alignment = model.free(3)
    left = model.variables(len(points))
    peak = model.variables(1, cost=1.0)
    model.equate({dwells: removal, alignment: plane, left: 1}, error)
    model.constrain({left: 1, peak: -np.ones((len(points), 1))}, upper=0.0)
    model.constrain({dwells: np.ones((1, len(stops)))}, upper=8 * 3600.0)
    return model.finish()


def rotor_balancing(random: Random, scale: float) -> Lp:
    """The balance weights, in grams, that leave a long shaft line the least worst vibration.

    Influence coefficients, in micrometres a gram, come from damped bending modes and carry the
    noise of trial runs. An octagon stands for the modulus of each reading and of each weight.
    """
    planes, probes = scaled(80, scale), scaled(28, math.sqrt(scale))
    speeds = np.linspace(400, 3600, scaled(64, math.sqrt(scale)))[:, None]
    orders = np.arange(1, 61)
    critical = 550 * orders**0.8 * random.uniform(0.95, 1.05, len(orders))
    damping = random.uniform(0.015, 0.06, len(orders))
    gain = 0.05 * speeds**2 / (critical**2 - speeds**2 + 2j * damping * critical * speeds)
    places = np.concatenate([np.linspace(0.02, 0.98, probes), random.rand(planes + 300)])
    shapes = np.sin(math.pi * places[:, None] * orders + random.uniform(-0.5, 0.5, len(orders)))
    response = (gain[:, None] * shapes[:probes]).reshape(-1, len(orders)) @ shapes[probes:].T
    unbalance = random.normal(0, 25, (300, 2)) @ [1, 1j]
    seen = response[:, planes:] @ unbalance + random.normal(0, 0.5, (len(response), 2)) @ [1, 1j]
    influence = response[:, :planes]
    influence = influence * (1 + random.normal(0, 0.02, (*influence.shape, 2)) @ [1, 1j])

    model = Builder()
    cosines, sines = model.free(planes), model.free(planes)
    worst = model.variables(1, cost=1.0)
    for turn in np.exp(2j * math.pi * np.arange(8) / 8):
        turned = turn * influence
        terms = {cosines: turned.real, sines: -turned.imag, worst: -np.ones((len(seen), 1))}
        model.constrain(terms, upper=-(turn * seen).real)
        model.constrain({cosines: turn.real, sines: -turn.imag}, upper=250.0)
    return model.finish()


def constellation(random: Random, scale: float) -> Lp:
    """The cheapest fleet on circular medium orbits that meets each market's demand at its hour.

    A satellite's rate, in megabits a second, follows Shannon's formula at the slant range, and is
    nothing under five degrees of elevation. Costs are in millions of dollars.
    """
    slots, markets = scaled(9000, scale, least=100), scaled(900, scale)
    earth = 6371.0
    radius = earth + random.choice([8000.0, 10400.0, 14000.0, 20200.0], slots)
    tilt = np.radians(random.choice([0.0, 30.0, 45.0, 55.0, 70.0, 90.0], slots))
    node, phase = random.uniform(0, 2 * math.pi, (2, slots))
    seconds = 3600.0 * random.randint(24, size=(markets, 1))
    ground = globe(markets, -0.8, 0.93)
    longitude = np.arctan2(ground[:, 1], ground[:, 0])[:, None] + 7.292e-5 * seconds
    north = ground[:, 2:]
    along, across = phase + np.sqrt(398600 / radius**3) * seconds, longitude - node
    level = np.cos(along) * np.cos(across) + np.sin(along) * np.cos(tilt) * np.sin(across)
    cosine = np.sqrt(1 - north**2) * level + north * np.sin(along) * np.sin(tilt)
    slant = np.sqrt(radius**2 + earth**2 - 2 * radius * earth * cosine)
    visible = (radius * cosine - earth) / slant > math.sin(math.radians(5))
    rate = visible * 250 * np.log2(1 + 20 * (8000 / slant) ** 2)
    busy = 1 + 0.5 * np.sin(longitude[:, 0])
    people = 0.3 + np.exp(-(((north[:, 0] - 0.55) / 0.3) ** 2))

    model = Builder()
    fleet = model.variables(slots, 40 + 1.2e-3 * radius + 8 * (1 - np.cos(tilt)), upper=1.0)
    demand = 4000 * busy * people * random.lognormal(0, 0.25, markets)
    model.constrain({fleet: rate}, lower=demand * min(1.0, 5 * scale))
    return model.finish()
