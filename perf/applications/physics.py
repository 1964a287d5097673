"""Design and inversion, where each entry is the field of one source at one point."""

import math

import numpy as np
from scipy import ndimage, sparse, special

from . import data
from .model import Array, Builder, Lp, Random, scaled


def field_of_loops(points: Array, loops: Array) -> Array:
    """Axial tesla for an ampere in each loop. A place is radius + 1j * height in metres."""
    r, a = points.real[:, None], loops.real
    z = points.imag[:, None] - loops.imag
    far, near = (a + r) ** 2 + z**2, (a - r) ** 2 + z**2
    m = 4 * a * r / far
    integrals = special.ellipk(m) + (a**2 - r**2 - z**2) / near * special.ellipe(m)
    return np.asarray(2e-7 * integrals / np.sqrt(far))


def magnet(random: Random, scale: float, density: float = 1.5e8) -> Lp:
    """The least conductor for a shielded scanner of 1.5 T, after Xu, Conolly, Scott and Macovski.

    The field is even to 5 parts in a million on a sphere, and under 5 gauss on an ellipse around
    the magnet. `density` is the most amperes in a square metre. Next: a field of 1.4 T.
    """
    across, along = scaled(24, math.sqrt(scale)), scaled(100, math.sqrt(scale))
    length = random.uniform(1.5, 1.7)
    loops = np.add.outer(
        np.linspace(0.5, 0.95, across), 1j * length * np.linspace(-0.5, 0.5, along)
    )
    loops = loops.ravel()
    angles = np.linspace(-math.pi / 2, math.pi / 2, scaled(200, scale, least=20))
    most = density * 0.45 * length / len(loops)

    model = Builder()
    forward, backward = (model.variables(len(loops), loops.real, upper=most) for _ in range(2))
    inside = field_of_loops(0.225 * np.exp(1j * angles), loops)
    outside = field_of_loops(2.5 * np.cos(angles) + 4j * np.sin(angles), loops)
    even = model.constrain({forward: inside, backward: -inside}, 1.5 - 7.5e-6, 1.5 + 7.5e-6)
    model.constrain({forward: outside, backward: -outside}, -5e-4, 5e-4)
    model.next_sides(even, -0.1)
    return model.finish()


def tomography(random: Random, scale: float) -> Lp:
    """The picture of least total variation that explains a few views through broad beams.

    The picture is a sheet of Alpaydin and Kaynak's handwritten digits, through scikit-learn. Next:
    another sheet.
    """
    from sklearn.datasets import load_digits

    digits = load_digits().images / 16
    tiles = scaled(4, math.sqrt(scale))
    side = 8 * tiles
    ticks = np.arange(side) - (side - 1) / 2
    pixels = np.add.outer(1j * ticks, ticks).ravel()
    views = np.exp(1j * np.linspace(0, math.pi, 3 * tiles, endpoint=False))
    off_axis = (views[:, None, None] * pixels).real - 1.2 * ticks[:, None]
    beams = (1 / (1 + (off_axis / 0.8) ** 2)).reshape(-1, len(pixels))

    def record() -> Array:
        drawn = digits[data.sample(random, len(digits), tiles**2)]
        sheet = drawn.reshape(tiles, tiles, 8, 8).swapaxes(1, 2).ravel()
        return np.asarray(beams @ sheet + random.uniform(-0.02, 0.02, len(beams)))

    step, same = sparse.diags([-1.0, 1.0], [0, 1], (side - 1, side)), sparse.identity(side)
    gradient = sparse.vstack([sparse.kron(step, same), sparse.kron(same, step)])
    seen = record()
    model = Builder()
    picture = model.variables(len(pixels), upper=1.0)
    rises, falls = (model.variables(gradient.shape[0], cost=1.0) for _ in range(2))
    model.next_sides(model.constrain({picture: beams}, seen - 0.02, seen + 0.02), record() - seen)
    model.equate({picture: gradient, rises: -1, falls: 1}, 0.0)
    return model.finish()


def gravity(random: Random, scale: float) -> Lp:
    """Parker's bound on a buried body: the most mass below 600 m that the stations' gravity allows.

    The body is Maunga Whau upside down, from R's table of its heights by Ross Ihaka. Its density
    lies between 0 and 500 kg a cubic metre. Next: the most mass in the western half.
    """
    heights = data.r_table("datasets", "volcano").to_numpy(float)
    across, deep = scaled(22, scale ** (1 / 3)), scaled(12, scale ** (1 / 3))
    bottom = 10 * (ndimage.zoom(heights, across / np.array(heights.shape), order=1) - 94)
    ticks, depths = (np.arange(across) + 0.5) * 2200 / across, (np.arange(deep) + 1) * 1200 / deep
    x, y, z = (axis.ravel() for axis in np.meshgrid(ticks, ticks, depths, indexing="ij"))
    volume = (2200 / across) ** 2 * 1200 / deep
    east, north = random.uniform(-300, 2500, (2, scaled(500, scale), 1))
    milligal = 6.674e-6 * volume * z / ((x - east) ** 2 + (y - north) ** 2 + z**2) ** 1.5
    seen = milligal @ (400.0 * (z < np.repeat(bottom.ravel(), deep)))
    seen += random.uniform(-0.01, 0.01, len(seen))

    model = Builder()
    densities = model.variables(len(z), cost=-volume * (z > 600) / 1e9, upper=500.0)
    model.constrain({densities: milligal}, seen - 0.01, seen + 0.01)
    model.next_cost(densities, -volume * (x < 1100) / 1e9)
    return model.finish()
