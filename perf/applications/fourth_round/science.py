"""Quantum field theory and metamorphic petrology."""

import itertools
import math

import numpy as np
from scipy import special

from ..model import Array, Builder, Lp, Random, scaled

# Moles of SiO2, TiO2, Al2O3, FeO, MgO, MnO, CaO, Na2O, K2O and H2O in each end-member.
PHASES: dict[str, list[list[float]]] = {
    "melt": [
        [4, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [3, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0],
        [3, 0, 0.5, 0, 0, 0, 0, 0, 0.5, 0],
        [2, 0, 1, 0, 0, 0, 1, 0, 0, 0],
        [1.6, 0, 1.6, 0, 0, 0, 0, 0, 0, 0],
        [2, 0, 0, 0, 4, 0, 0, 0, 0, 0],
        [2, 0, 0, 4, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
    ],
    "amphibole": [
        [8, 0, 0, 0, 5, 0, 2, 0, 0, 1],
        [8, 0, 0, 5, 0, 0, 2, 0, 0, 1],
        [6, 0, 2, 0, 3, 0, 2, 0, 0, 1],
        [6, 0, 1.5, 0, 4, 0, 2, 0.5, 0, 1],
        [8, 0, 1, 0, 3, 0, 0, 1, 0, 1],
        [6, 0, 1.5, 0, 4, 0, 2, 0, 0.5, 1],
        [6, 2, 1, 0, 3, 0, 2, 0, 0, 0],
    ],
    "biotite": [
        [3, 0, 0.5, 0, 3, 0, 0, 0, 0.5, 1],
        [3, 0, 0.5, 3, 0, 0, 0, 0, 0.5, 1],
        [2, 0, 1.5, 0, 2, 0, 0, 0, 0.5, 1],
        [3, 1, 0.5, 0, 2, 0, 0, 0, 0.5, 0],
        [3, 0, 0.5, 0, 0, 3, 0, 0, 0.5, 1],
    ],
    "garnet": [
        [3, 0, 1, 3, 0, 0, 0, 0, 0, 0],
        [3, 0, 1, 0, 3, 0, 0, 0, 0, 0],
        [3, 0, 1, 0, 0, 3, 0, 0, 0, 0],
        [3, 0, 1, 0, 0, 0, 3, 0, 0, 0],
    ],
    "feldspar": [
        [3, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0],
        [2, 0, 1, 0, 0, 0, 1, 0, 0, 0],
        [3, 0, 0.5, 0, 0, 0, 0, 0, 0.5, 0],
    ],
    "ilmenite": [[0, 1, 0, 1, 0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 1, 0, 0, 0, 0]],
    "quartz": [[1, 0, 0, 0, 0, 0, 0, 0, 0, 0]],
    "sillimanite": [[1, 0, 1, 0, 0, 0, 0, 0, 0, 0]],
    "rutile": [[0, 1, 0, 0, 0, 0, 0, 0, 0, 0]],
    "water": [[0, 0, 0, 0, 0, 0, 0, 0, 0, 1]],
}


def conformal_bootstrap(random: Random, scale: float) -> Lp:
    """The least central charge of a two-dimensional theory with the Ising model's lightest fields.

    The unknowns are squared OPE coefficients on a grid of dimensions and even spins, and that of
    the stress tensor is maximised. Crossing symmetry holds to 1e-5 at points near z = zbar = 1/2.
    Each conformal block is divided by its largest value. Nothing is random, and all is unitless.
    """
    external, gap, cutoff = 1 / 8, 1, 24
    fineness, count = scaled(40, math.sqrt(scale)), scaled(32, math.sqrt(scale), least=8)
    towers = {s: np.arange(max(s, gap) * fineness, cutoff * fineness + 1) for s in range(0, 21, 2)}
    dimension = np.concatenate(list(towers.values())) / fineness
    spin = np.concatenate([np.full(len(tower), s) for s, tower in towers.items()])
    z = np.linspace(0.3, 0.7, count)
    left, right = (
        z[:, None] ** weight * special.hyp2f1(weight, weight, 2 * weight, z[:, None])
        for weight in ((dimension + spin) / 2, (dimension - spin) / 2)
    )
    # Symmetry leaves a quarter of the square, and reversing an index turns z into 1 - z.
    i, j = np.array([(i, j) for i in range(count) for j in range(i + 1) if i + j >= count]).T
    u, v = (z[i] * z[j]) ** external, (z[~i] * z[~j]) ** external
    direct = left[i] * right[j] + left[j] * right[i]
    crossed = left[~i] * right[~j] + left[~j] * right[~i]
    blocks = v[:, None] * direct - u[:, None] * crossed
    largest = np.abs(blocks).max(axis=0)
    stress_tensor = (dimension == 2) & (spin == 2)

    model = Builder()
    coefficients = model.variables(len(spin), cost=-1.0 * stress_tensor / largest)
    model.constrain({coefficients: blocks / largest}, u - v - 1e-5, u - v + 1e-5)
    return model.finish()


def _compositions(members: int, most: int) -> Array:
    """The finest even grid of end-member fractions, up to steps of 1%, with at most `most` rows."""
    steps = max(s for s in range(1, 101) if math.comb(s + members - 1, s) <= most)
    cuts = itertools.combinations_with_replacement(range(steps + 1), members - 1)
    return np.asarray(np.diff([(0, *cut, steps) for cut in cuts]) / steps)


def rock_minerals(random: Random, scale: float) -> Lp:
    """The moles of each mineral, and of melt, that give a gneiss the least Gibbs energy at 1050 K.

    Each solid solution is split into pseudocompounds of fixed composition, with ideal mixing and
    Margules terms. Ten rows conserve the oxides of a 100 g analysis. Energies are in joules.
    """
    grams = np.array([60.08, 79.87, 101.96, 71.84, 40.3, 70.94, 56.08, 61.98, 94.2, 18.02])
    analysis = np.array([61.84, 0.87, 17.52, 6.71, 3.14, 0.12, 2.65, 2.31, 3.18, 1.66])
    potentials = -1e3 * np.array([980, 1030, 1780, 360, 660, 480, 790, 790, 860, 400])
    contents, energies = [], []
    for name, members in PHASES.items():
        formulas = np.array(members, dtype=float)
        fractions = _compositions(len(members), scaled(70000, scale, least=50))
        formation = random.normal(900 if name == "melt" else 0, 700, len(members))
        pure = np.round(formulas @ potentials + formulas.sum(axis=1) * formation, -1)
        margules = np.triu(np.round(random.uniform(-8e3, 3e4, (len(members),) * 2), -2), 1)
        sites = 3 if name in ("amphibole", "biotite", "garnet") else 1
        mixing = -8.314 * 1050 * sites * special.entr(fractions).sum(axis=1)
        energies.append(fractions @ pure + mixing + (fractions @ margules * fractions).sum(axis=1))
        contents.append(fractions @ formulas)
    gibbs = np.concatenate(energies)

    model = Builder()
    moles = model.variables(len(gibbs), cost=gibbs)
    model.equate({moles: np.vstack(contents).T}, analysis / grams)
    return model.finish()
