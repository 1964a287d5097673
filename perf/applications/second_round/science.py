"""Stellar dynamics, structural biology and particle accelerators."""

import math

import numpy as np

from ..model import Array, Builder, Lp, Random, scaled


def galaxy_orbits(random: Random, scale: float) -> Lp:
    """Schwarzschild's method: the most angular momentum that a galaxy's stars could carry.

    Orbits in a triaxial logarithmic potential are weighted to match the mass in each cell and the
    second moment of velocity in each aperture on the sky. Units are kpc, km/s and 1e6 solar masses.
    """
    count, steps = scaled(6000, scale), 1500
    shells, sectors = scaled(16, scale ** (1 / 3)), scaled(6, scale ** (1 / 3))
    axes = np.array([[1.0], [0.9], [0.75]])
    size = np.exp(random.uniform(math.log(0.3), math.log(8), count))
    place, velocity = random.normal(size=(2, 3, count))
    place *= size / np.linalg.norm(place, axis=0)
    velocity *= random.uniform(0, 130, count)
    tick = 0.08 * np.hypot(size, 0.3) / 220

    def shell(radius: Array) -> Array:
        index = shells * np.log(radius / 0.2) / math.log(50)
        return np.asarray(np.clip(index, 0, shells - 1).astype(int))

    def sector(fraction: Array) -> Array:
        return np.asarray(np.minimum(sectors * fraction, sectors - 1).astype(int))

    mass, moment = np.zeros((shells * sectors**2, count)), np.zeros((shells * sectors, count))
    spin, orbit = np.zeros(count), np.arange(count)
    for _ in range(steps):
        place += tick / 2 * velocity
        velocity -= tick * 220**2 * place / axes**2 / (0.09 + ((place / axes) ** 2).sum(axis=0))
        place += tick / 2 * velocity
        x, y, z = abs(place)
        radius = np.sqrt(x * x + y * y + z * z)
        cell = (shell(radius) * sectors + sector(z / radius)) * sectors
        mass[cell + sector(np.arctan2(y, x) * 2 / math.pi), orbit] += 1 / steps
        aperture = shell(np.sqrt(x * x + z * z)) * sectors + sector(np.arctan2(z, x) * 2 / math.pi)
        moment[aperture, orbit] += velocity[1] ** 2 / steps
        spin += (place[0] * velocity[1] - place[1] * velocity[0]) / steps

    actual = size / (1 + size / 2) ** 2 * random.gamma(2, 1, count)
    actual *= 5e4 / actual.sum()
    model = Builder()
    weights = model.variables(count, -abs(spin))
    for block, error in (mass, 0.01), (moment, 0.05):
        seen = block @ actual * (1 + random.uniform(-error, error, len(block)) / 2)
        model.constrain({weights: block}, (1 - error) * seen, (1 + error) * seen)
    model.equate({weights: np.ones((1, count))}, 5e4)
    return model.finish()


def protein_potential(random: Random, scale: float) -> Lp:
    """Contact energies, within 2 kT of zero, that put native folds furthest below their decoys.

    A decoy is a sequence threaded through another fold, and its row is the change in the number of
    contacts between each two classes of residue. Native sequences tend to bury their oily residues.
    """
    classes, proteins = scaled(34, math.sqrt(scale), 4), scaled(60, scale)
    length, folds, decoys = 160, 120, 90
    walks = np.zeros((length, folds, 3))
    for residue in range(1, length):
        step = random.normal(size=(folds, 3)) - 0.06 * walks[residue - 1]
        walks[residue] = walks[residue - 1] + 3.8 * step / np.linalg.norm(step, axis=1)[:, None]
    first, second = np.triu_indices(length, 3)
    apart = np.linalg.norm(walks[first] - walks[second], axis=2)
    closest = np.argsort(apart, axis=0, kind="stable")[: 3 * length].T
    first, second = first[closest], second[closest]
    pairs = classes * (classes + 1) // 2
    oiliness, abundance = random.normal(size=classes), random.normal(0, 0.4, classes)

    def contacts(sequence: Array, fold: int) -> Array:
        low, high = np.sort([sequence[first[fold]], sequence[second[fold]]], axis=0)
        return np.bincount(high * (high + 1) // 2 + low, minlength=pairs)

    changes = []
    for protein in range(proteins):
        native = protein % folds
        burial = np.bincount(np.r_[first[native], second[native]], minlength=length)
        liking = abundance + 0.5 * np.outer((burial - burial.mean()) / burial.std(), oiliness)
        sequence = np.argmax(liking + random.gumbel(size=liking.shape), axis=1)
        own = contacts(sequence, native)
        for fold in random.choice(np.delete(np.arange(folds), native), decoys, replace=False):
            changes.append(contacts(sequence, fold) - own)

    model = Builder()
    energies, gap = model.variables(pairs, lower=-2.0, upper=2.0), model.free(1, -1.0)
    model.constrain({energies: np.array(changes), gap: -np.ones((len(changes), 1))}, lower=0.0)
    return model.finish()


def beam_steering(random: Random, scale: float, faulty: int = 3) -> Lp:
    """The least total kick, in mrad, that holds a storage ring's orbit within 0.1 mm of centre.

    Misaligned quadrupoles distort the closed orbit, and every corrector moves it at every monitor.
    The mistake: `faulty` monitors, which read 3 mm off, were not masked out of the constraints.
    """
    cells = scaled(450, scale, 8)
    tune = round(0.24 * cells) + 0.31

    def devices(offsets: list[float]) -> tuple[Array, Array]:
        along = np.add.outer(np.arange(cells), offsets).ravel()
        along += random.normal(0, 0.005, len(along))
        beta = (18 + 11 * np.cos(2 * math.pi * along)) * random.lognormal(0, 0.03, len(along))
        return 2 * math.pi * tune * along / cells, beta

    phase, beta = devices([0.05, 0.3, 0.55, 0.8])

    def response(kick_phase: Array, kick_beta: Array) -> Array:
        wave = np.cos(abs(phase[:, None] - kick_phase) - math.pi * tune)
        return np.asarray(np.sqrt(np.outer(beta, kick_beta)) * wave / 2 / math.sin(math.pi * tune))

    steering = response(*devices([0.1, 0.6]))
    orbit = response(*devices([0.02, 0.52])) @ random.normal(0, 0.01, 2 * cells)
    orbit += random.normal(0, 0.01, len(orbit))
    orbit[random.choice(len(orbit), faulty, replace=False)] += 3.0

    model = Builder()
    outward, inward = (model.variables(2 * cells, 1.0, upper=0.5) for _ in range(2))
    model.constrain({outward: steering, inward: -steering}, -0.1 - orbit, 0.1 - orbit)
    return model.finish()
