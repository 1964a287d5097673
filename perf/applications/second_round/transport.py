"""Planning for air and road traffic."""

import math

import numpy as np
from scipy import sparse

from ..model import Builder, Lp, Random, scaled
from ..structure import chain, totals


def airport_noise(random: Random, scale: float) -> Lp:
    """A day's departures assigned to routes, for the least cost of fuel and delay in euros.

    A stream is one type of aircraft bound one way. Flights may queue into the next hour, runways
    have capacities, and each monitor limits the day's weighted sound exposure in Pa^2 s.
    """
    streams, hours, routes, runways = scaled(20, scale), 18, 9, 3
    stream, hour, route = np.indices((streams, hours, routes)).reshape(3, -1)
    runway = route % runways
    count = scaled(700, scale)
    homes = random.uniform(2e3, 16e3, count) * np.exp(1j * random.uniform(-1.5, 1.5, count))
    headings = np.linspace(-1.2, 1.2, routes)[route] + random.normal(0, 0.03, hours)[hour]
    offset = (homes[:, None] - 900j * (runway - 1)) * np.exp(-1j * headings)
    along = np.maximum(offset.real, 0)
    climb = random.uniform(0.08, 0.15, streams)[stream] * random.uniform(0.9, 1.1, hours)[hour]
    height = 30 + climb * along
    slant = np.hypot(np.abs(offset - along), height)
    decibels = random.uniform(86, 99, streams)[stream] - 15 * np.log10(slant / 305)
    decibels -= random.uniform(1e-3, 2e-3, hours)[hour] * slant + 8 * np.exp(-8 * height / slant)
    decibels += np.select([hour < 1, hour < 13, hour < 17], [10, 0, 5], 10)  # from 06:00
    exposure = 4e-10 * 10 ** (decibels / 10)

    waves = 1 + 0.6 * np.cos((np.arange(hours) - 2) * 2 * math.pi / 5.5)
    booked = random.poisson(40 / streams * np.tile(waves, streams)).astype(float)
    spread_evenly = exposure @ np.repeat(booked / routes, routes)
    permitted = np.maximum(1.15 * spread_evenly, 4e-10 * 86400 * 10**4.5)  # at least 45 dB
    detour = np.abs(headings - random.uniform(-1.5, 1.5, streams)[stream])
    fuel = random.uniform(80, 300, streams)[stream] * (1 + detour)

    model = Builder()
    flights = model.variables(len(stream), fuel)
    queued = model.variables(streams * hours, np.repeat(random.uniform(2e3, 6e3, streams), hours))
    queues = sparse.kron(sparse.identity(streams), chain(hours))
    model.equate({flights: totals(stream * hours + hour, streams * hours), queued: queues}, booked)
    model.constrain({flights: totals(runway * hours + hour, runways * hours)}, upper=22.0)
    model.constrain({flights: totals(route * hours + hour, routes * hours)}, upper=12.0)
    model.constrain({flights: exposure}, upper=permitted)
    return model.finish()


def trip_matrix(random: Random, scale: float) -> Lp:
    """The smallest revision of an old table of trips between zones that explains traffic counts.

    Drivers choose among all paths of a street grid by a logit rule, and shares under a billionth
    are left out. Each zone's departures and arrivals are known to 5%. Flows are vehicles an hour.
    """
    side, zones = scaled(14, math.sqrt(scale), 4), scaled(60, math.sqrt(scale), 4)
    places = np.add.outer(1j * np.arange(side), np.arange(side)).ravel()
    tail, head = np.nonzero(np.abs(places[:, None] - places) == 1)
    appeal = np.zeros((side**2, side**2))
    appeal[tail, head] = np.exp(-random.uniform(1.4, 2.2, len(tail)))
    paths = np.linalg.inv(np.eye(side**2) - appeal)
    centres = random.choice(side**2, zones, replace=False)
    origin, destination = np.nonzero(1 - np.eye(zones))
    start, end = centres[origin], centres[destination]
    counted = random.choice(len(tail), round(0.8 * len(tail)), replace=False)
    tail, head = tail[counted, None], head[counted, None]
    shares = paths[start, tail] * appeal[tail, head] * paths[head, end] / paths[start, end]
    shares[shares < 1e-9] = 0

    people, jobs = random.lognormal(0, 0.6, (2, zones))
    old = 40 * people[origin] * jobs[destination]
    old *= np.exp(-0.15 * np.abs(places[start] - places[end]))
    actual = old * random.lognormal(0.1, 0.4, len(old))
    counts = random.poisson(shares @ actual).astype(float)

    model = Builder()
    trips = model.variables(len(old))
    added, removed = (model.variables(len(old), 1 / np.sqrt(old)) for _ in range(2))
    over, under = (model.variables(len(counts), 3 / np.sqrt(1 + counts)) for _ in range(2))
    model.equate({trips: shares, over: -1, under: 1}, counts)
    model.equate({trips: 1, added: -1, removed: 1}, old)
    for zone in origin, destination:
        ends = totals(zone, zones)
        model.constrain({trips: ends}, 0.95 * (ends @ actual), 1.05 * (ends @ actual))
    return model.finish()
