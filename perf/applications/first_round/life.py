"""Epidemiology, pharmacology and animal breeding."""

import numpy as np
from scipy import sparse

from ..model import Builder, Lp, Random, scaled
from ..structure import picks


def vaccines(random: Random, scale: float, efficacy: float = 0.9) -> Lp:
    """The cheapest doses, by district and age, that stop an infection from spreading.

    If every group is exposed at its tolerated rate, the next generation and the imported cases must
    expose none by more. That keeps the reproduction number, otherwise near 2.5, below one.
    """
    districts = scaled(200, scale)
    place = random.uniform(0, 300, districts) + 1j * random.uniform(0, 200, districts)
    residents = random.lognormal(10.5, 0.8, districts)
    travel = residents / (1 + abs(place[:, None] - place) / 6) ** 2.5
    travel = 0.6 * np.identity(districts) + 0.4 * travel / travel.sum(axis=1, keepdims=True)
    meetings = (travel / (residents @ travel)) @ travel.T

    ages = np.arange(5, 80, 10)
    activity = np.array([1.1, 1.5, 1.2, 1.1, 1.0, 0.8, 0.6, 0.4])
    gap = abs(ages[:, None] - ages)
    mixing = 0.5 + 2.5 * np.exp(-gap / 6) + 0.7 * np.exp(-(((gap - 30) / 8) ** 2))
    pyramid = random.dirichlet(15 * np.array([12, 12, 13, 14, 14, 14, 12, 9]), districts)
    people = (residents[:, None] * pyramid).ravel()
    contacts = np.kron(meetings, mixing * np.outer(activity, activity))
    tolerated = 1e-4 * np.tile(activity, districts) * random.lognormal(0, 0.1, len(people))
    contacts *= 2.5 / np.mean(contacts @ (people * tolerated) / tolerated)
    imported = tolerated * random.uniform(0.01, 0.05, len(people))

    model = Builder()
    dollars = np.outer(random.uniform(14, 30, districts), np.where(ages < 20, 0.8, 1.0)).ravel()
    doses = model.variables(
        len(people), dollars, upper=people * random.uniform(0.9, 0.97, len(people))
    )
    exposure = 1e5 * contacts * tolerated  # per 100,000 people
    excess = exposure @ people + 1e5 * (imported - tolerated)
    model.constrain({doses: efficacy * exposure}, lower=excess)
    return model.finish()


def infusion(random: Random, scale: float) -> Lp:
    """One schedule of half-hourly drip rates that holds virtual patients near 15 to 25 mg a litre.

    Each patient has two compartments and a clearance that varies over the day. The cost is the
    mean of their worst shortfalls and, twice as heavily, their worst excesses. Rates are in mg/h.
    """
    steps, patients, hours = scaled(200, scale, least=8), 70, 0.5
    clearance, central, exchange, tissue = (
        typical * random.lognormal(0, spread, (patients, 1))
        for typical, spread in ((4.0, 0.3), (28.0, 0.25), (7.0, 0.35), (40.0, 0.35))
    )
    phase = random.normal(14, 3, (patients, 1))
    blood, stored = np.zeros((2, patients, steps))  # mg, for a unit rate in each step
    response = np.empty((patients, steps, steps))
    tick = hours / 10
    for step in range(steps):
        cleared = clearance * (1 + 0.2 * np.cos(2 * np.pi * (step * hours - phase) / 24))
        for _ in range(10):
            moved = tick * exchange * (blood / central - stored / tissue)
            blood -= moved + tick * cleared * blood / central
            stored += moved
            blood[:, step] += tick
        response[:, step] = blood / central
    levels = response[:, 3:].reshape(-1, steps)  # the first doses may take two hours to act
    whose = picks(np.repeat(np.arange(patients), steps - 3), patients)

    model = Builder()
    rates = model.variables(steps, cost=1e-5 * hours, upper=600.0)
    shortfall, excess = (model.variables(patients, weight / patients) for weight in (1, 2))
    model.constrain({rates: levels, shortfall: whose}, lower=15.0)
    model.constrain({rates: levels, excess: -whose}, upper=25.0)
    return model.finish()


def herd(random: Random, scale: float) -> Lp:
    """The matings of dairy cattle with the most merit that move no allele's frequency by over 1%.

    Half of the cows are bred, each to one of five bulls on her list, and each bull has a ration of
    straws. A mating is worth its parents' mean merit in dollars, less its calf's inbreeding.
    """
    bulls, markers, founders = scaled(200, scale, least=10), scaled(1400, scale), 30
    cows = 9 * bulls
    animals, calves = bulls + cows, cows / 2
    ancestral = random.rand(founders, markers) < random.uniform(0.1, 0.9, markers)
    genotype = np.zeros((animals, markers))
    for _ in range(2):
        stretch = np.cumsum((random.rand(animals, markers) < 0.02).astype(int), axis=1)
        descent = random.randint(founders, size=(animals, stretch.max() + 1))
        genotype += ancestral[np.take_along_axis(descent, stretch, axis=1), np.arange(markers)]
    merit = genotype @ random.laplace(size=markers)
    merit = 200 * (merit - merit.mean()) / merit.std()

    dam = bulls + np.repeat(np.arange(cows), 5)
    sire = np.concatenate([random.permutation(bulls) for _ in range(5 * cows // bulls)])
    alike = 0.5 + ((genotype[sire] - 1) * (genotype[dam] - 1)).mean(axis=1) / 2
    worth = (merit[sire] + merit[dam]) / 2 - 2500 * (alike - alike.mean())
    frequency = (genotype[:bulls].mean(axis=0) + genotype[bulls:].mean(axis=0)) / 4

    model = Builder()
    matings = model.variables(len(dam), cost=-worth)
    uses = model.variables(animals, upper=np.append(random.randint(10, 40, bulls), np.ones(cows)))
    model.equate({matings: (picks(sire, animals) + picks(dam, animals)).T, uses: -1}, 0.0)
    model.equate({matings: sparse.csr_matrix(np.ones((1, len(dam))))}, calves)
    model.constrain({uses: genotype.T / (4 * calves)}, frequency - 0.01, frequency + 0.01)
    return model.finish()
