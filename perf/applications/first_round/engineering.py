"""Corrosion control and radio planning."""

import math

import numpy as np
from scipy import sparse

from ..model import Array, Builder, Lp, Random, scaled


def jetty(random: Random, scale: float) -> Lp:
    """The least impressed current that keeps a jetty's steel piles between -1.10 and -0.80 V.

    Each 2 m of pile is a boundary element with linear polarisation. The surface and the bed of the
    estuary each act as one mirror. The units are amperes, volts and metres.
    """
    piles, anodes = scaled(140, scale, least=8), scaled(350, scale, least=16)
    depth, length, radius, resistivity = 20.0, 2.0, 0.4, 0.6
    plan = 7.0 * (np.arange(piles) // 4) + 6j * (np.arange(piles) % 4)
    place, down = np.repeat(plan, 10), np.tile(np.arange(length / 2, depth, length), piles)
    hung = plan[random.randint(piles, size=anodes)] + 3.5 + 1j * random.uniform(-3, 3, anodes)

    def ohms(sources: Array, depths: Array) -> Array:
        """The water's potential at each element for an ampere from each upright line source."""
        apart = np.maximum(abs(place[:, None] - sources), radius)
        total = np.zeros(apart.shape)
        for image in depths, -depths, 2 * depth - depths:
            gap = down[:, None] - image
            total += np.arcsinh((gap + length / 2) / apart) - np.arcsinh((gap - length / 2) / apart)
        return resistivity * total / (4 * math.pi * length)

    coating = np.repeat(random.lognormal(math.log(6), 0.25, piles), 10)  # ohm square metres
    coating *= random.lognormal(0, 0.1, len(place)) * np.where(down < 4, 0.7, 1.0)
    polarisation = sparse.diags(coating / (2 * math.pi * radius * length))
    from_anodes = ohms(hung, random.uniform(2, depth - 2, anodes))

    model = Builder()
    output = model.variables(anodes, cost=1.0, upper=5.0)
    intake, metal = model.free(len(place)), model.free(1)
    potential = model.variables(len(place), lower=-1.10, upper=-0.80)
    ones = np.ones((len(place), 1))
    model.equate({intake: -ohms(place, down), output: from_anodes, potential: 1, metal: -ones}, 0.0)
    model.equate({potential: 1, intake: polarisation}, -0.65)
    model.equate({output: np.ones((1, anodes)), intake: -ones.T}, 0.0)
    return model.finish()


def radio(random: Random, scale: float, spreading: float = 1.0) -> Lp:
    """The least milliwatts that give every spread-spectrum link in a town 7 dB over interference.

    Infeasible: the planner left out the receivers' processing gain, `spreading`, which is 128.
    Each row is divided by its link's own gain, as is usual in power control.
    """
    count = scaled(1500, scale)
    side = math.ceil(math.sqrt(count))
    blocks = np.arange(count) // side + 1j * (np.arange(count) % side)
    senders = 250 * blocks + random.uniform(-50, 50, count) + 1j * random.uniform(-50, 50, count)
    hops = random.uniform(40, 110, count) * np.exp(2j * math.pi * random.rand(count))
    metres = np.hypot(abs((senders + hops)[:, None] - senders), 10)
    loss_db = 31.5 + 35 * np.log10(metres) + random.normal(0, 4, metres.shape)
    gain = 10 ** (-loss_db / 10)
    own, noise = gain.diagonal(), 10 ** (-104 / 10)
    target = 10 ** (7 / 10) / spreading
    margin = -target * gain / own[:, None]
    np.fill_diagonal(margin, 1.0)

    model = Builder()
    power = model.variables(count, cost=1.0, upper=200.0)
    model.constrain({power: margin}, lower=target * noise / own)
    return model.finish()
