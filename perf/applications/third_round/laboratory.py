"""Neuroscience, colloid science, metallurgy and analytical chemistry."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse, spatial

from ..model import Array, Builder, Lp, Random, scaled
from .shared import globe

Cluster = tuple[tuple[int, ...], ...]


def brain_stimulation(random: Random, scale: float) -> Lp:
    """The scalp currents, in amperes, that drive the most field into one patch of cortex.

    The head is a uniform ball of 0.33 S/m. Away from the patch the field across the folded cortex
    stays within 0.1 V/m. An electrode carries at most 1 mA, and the montage 4 mA each way.
    """
    head = 0.09
    scalp = head * globe(scaled(256, scale, least=16), -0.3, 1.0)
    outward = globe(scaled(9000, scale, least=100), -0.2, 1.0)
    cortex = outward * random.uniform(0.062, 0.076, (len(outward), 1))
    normals = outward + random.normal(0, 0.6, outward.shape)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    distance = spatial.distance.cdist(cortex, scalp)
    facing = normals @ scalp.T
    away = ((normals * cortex).sum(axis=1, keepdims=True) - facing) / distance
    # The slope of the ball's Neumann function, 2 / d - log(R^2 - x.e + R d) / R, along the normal.
    inner = head**2 - cortex @ scalp.T + head * distance
    field = (2 * away / distance**2 + (away - facing / head) / inner) / (4 * math.pi * 0.33)
    offset = np.linalg.norm(outward - [0.6, 0.1, math.sqrt(0.63)], axis=1)
    patch = np.argsort(offset)[: max(1, len(offset) // 200)]

    model = Builder()
    currents = model.free(len(scalp), cost=field[patch].mean(axis=0))
    inflows, outflows = (model.variables(len(scalp), upper=1e-3) for _ in range(2))
    everywhere = np.ones((1, len(scalp)))
    model.constrain({currents: field[offset > 0.3]}, -0.1, 0.1)
    model.equate({currents: 1, inflows: -1, outflows: 1}, 0.0)
    model.equate({currents: everywhere}, 0.0)
    model.constrain({inflows: everywhere}, upper=4e-3)
    return model.finish()


def particle_sizing(random: Random, scale: float) -> Lp:
    """The greatest volume fraction of particles under 10 nm in radius that X-ray scattering allows.

    The candidates are silica spheres in water, each with a polymer shell. The intensity, per
    centimetre, must be within four standard errors at every angle, over an unknown flat background.
    """
    sizes, shells = scaled(250, math.sqrt(scale), least=10), scaled(20, math.sqrt(scale))
    core = np.repeat(np.geomspace(2, 80, sizes), shells)
    outer = core + np.tile(np.linspace(0.5, 6, shells), sizes)
    q = np.linspace(0.03, 3.0, scaled(500, scale))[:, None]

    def ball(radius: Array) -> Array:
        x = q * radius
        return np.asarray(4 * math.pi * (np.sin(x) - x * np.cos(x)) / q**3)

    amplitude = 8.0e10 * ball(core) + 1.2e10 * ball(outer)  # contrasts are per square centimetre
    intensity = 1e-21 * amplitude**2 / (4 / 3 * math.pi * outer**3)
    truth = np.exp(-(np.log(core / 25) ** 2) / 0.03) + 0.1 * np.exp(-(np.log(core / 7) ** 2) / 0.1)
    truth *= np.exp(-((outer - core - 2.5) ** 2) / 2)
    clean = intensity @ (0.005 * truth / truth.sum()) + 0.0165
    error = np.hypot(0.005 * clean, 0.003 * np.sqrt(clean))
    seen = clean + error * np.clip(random.randn(len(q)), -3.5, 3.5)

    model = Builder()
    fractions = model.variables(len(core), cost=-1.0 * (outer < 10))
    background = model.variables(1)
    terms = {fractions: intensity, background: np.ones((len(q), 1))}
    model.constrain(terms, seen - 4 * error, seen + 4 * error)
    return model.finish()


def _orbits() -> Iterator[set[Cluster]]:
    """The clusters in a window of four sites by four, grouped by symmetry, fewest sites first."""
    known: set[Cluster] = set()

    def cornered(sites: Cluster) -> Cluster:
        left, bottom = (min(axis) for axis in zip(*sites, strict=True))
        return tuple(sorted((x - left, y - bottom) for x, y in sites))

    window = list(itertools.product(range(4), repeat=2))
    for order in range(1, len(window) + 1):
        for sites in itertools.combinations(window, order):
            if cornered(sites) not in known:
                orbit = {
                    cornered(tuple((a * site[k], b * site[1 - k]) for site in sites))
                    for a, b, k in itertools.product((1, -1), (1, -1), (0, 1))
                }
                known |= orbit
                yield orbit


def _correlations(spins: Array, orbits: list[set[Cluster]]) -> Array:
    """Each orbit's mean product of spins in each cell. The last axis of `spins` counts cells."""
    shifted = {site: np.roll(spins, site, (0, 1)) for site in np.ndindex(4, 4)}
    columns = [np.ones(spins.shape[-1])]
    for orbit in orbits:
        total = np.zeros_like(spins)
        for cluster in orbit:
            total += math.prod(shifted[site] for site in cluster)
        columns.append(total.mean(axis=(0, 1)) / len(orbit))
    return np.column_stack(columns)


def alloy_energies(random: Random, scale: float) -> Lp:
    """A sparse cluster expansion of a binary surface alloy that keeps its known ground states.

    It fits the computed energies, in electronvolts a site, of a fifth of the orderings. Every
    ordering must stay on or above the line between the ground states on either side of it.
    """
    orbits = list(itertools.islice(_orbits(), scaled(600, scale, least=20)))
    cells = [np.ones((6, 6)), -np.ones((6, 6))]
    for _ in range(scaled(3600, scale, least=100)):
        period = random.choice([2, 3, 6], 2, p=[0.1, 0.2, 0.7])
        motif = np.where(random.random_sample(period) < random.uniform(0.15, 0.85), 1, -1)
        cells.append(np.tile(motif, 6 // period))
    correlations = np.unique(_correlations(np.stack(cells, -1).astype(np.int8), orbits), axis=0)
    examples = [np.array(min(orbit)) for orbit in orbits]
    decay = np.array([0.4 ** len(c) * math.exp(-math.hypot(*c.max(axis=0))) for c in examples])
    truth = np.concatenate([[-4.2], decay * random.normal(0, 0.5, len(orbits))])
    truth[2] = 0.06  # unlike neighbours attract, so the alloy orders
    energy, mix = correlations @ truth, correlations[:, 1]
    hull = spatial.ConvexHull(np.column_stack([mix, energy]))
    ground = np.unique(hull.simplices[hull.equations[:, 1] < -1e-9])
    ground = ground[np.argsort(mix[ground])]
    others = np.setdiff1d(np.arange(len(mix)), ground)
    place = np.clip(np.searchsorted(mix[ground], mix[others]), 1, len(ground) - 1)
    left, right = ground[place - 1], ground[place]
    lever = ((mix[others] - mix[left]) / (mix[right] - mix[left]))[:, None]
    above = correlations[others] - (1 - lever) * correlations[left] - lever * correlations[right]
    computed = np.union1d(ground, random.permutation(others)[: len(others) // 5])

    model = Builder()
    interactions = model.free(len(truth))
    sizes = model.variables(len(truth), cost=0.05)
    over, under = (model.variables(len(computed), cost=1.0) for _ in range(2))
    seen = energy[computed] + random.normal(0, 0.004, len(computed))
    model.equate({interactions: correlations[computed], over: -1, under: 1}, seen)
    model.constrain({interactions: above}, lower=np.minimum(0.005, above @ truth / 2))
    for sign in (1, -1):
        model.constrain({sizes: 1, interactions: sign}, lower=0.0)
    return model.finish()


def nmr_mixture(random: Random, scale: float) -> Lp:
    """The shares of library compounds nearest to a proton spectrum in earth mover's distance.

    Lines are Lorentzian multiplets, which drift a little in the sample. Signal moves along the
    chain of bins at its distance in ppm, or is put down to noise at a fixed price.
    """
    bins, compounds = scaled(7000, scale, least=100), scaled(350, scale, least=10)
    shifts, step = np.linspace(0, 10, bins, retstep=True)
    width = max(0.002, step)
    library, seen = np.zeros((bins, compounds)), np.zeros(bins)
    amounts = random.lognormal(0, 1.5, compounds) * (random.rand(compounds) < 0.4)
    for compound in range(compounds):
        for _ in range(random.randint(2, 9)):
            centre = random.normal(random.choice([1.5, 3.6, 7.4], p=[0.35, 0.45, 0.2]), 0.5)
            splits = random.randint(5)
            heights = np.array([math.comb(splits, k) for k in range(splits + 1)]) / 2**splits
            heights *= random.randint(1, 4)
            offsets = shifts[:, None] - centre - 0.012 * (np.arange(splits + 1) - splits / 2)
            library[:, compound] += 1 / (1 + (offsets / width) ** 2) @ heights
            drifted = offsets - random.normal(0, 0.004)
            seen += amounts[compound] / (1 + (drifted / width) ** 2) @ heights
    seen = np.maximum(seen + random.normal(0, 1e-3 * seen.max(), bins), 0)
    chain = sparse.diags([-1.0, 1.0], [0, -1], (bins, bins - 1))

    model = Builder()
    shares = model.variables(compounds)
    up, down = (model.variables(bins - 1, cost=float(step)) for _ in range(2))
    noise = model.variables(bins, cost=0.25)
    terms = {shares: library / library.sum(axis=0), up: chain, down: -chain, noise: 1}
    model.equate(terms, seen / seen.sum())
    return model.finish()
