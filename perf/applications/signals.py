"""Signal processing: recovery by the least 1-norm."""

import math

import numpy as np
from scipy import fft

from . import data
from .model import Array, Builder, Lp, Random, scaled


def spikes(random: Random, scale: float) -> Lp:
    """Deconvolves a noisy train of Lorentzian peaks, with 1-norms of the misfit and the spikes.

    Neighbouring columns are dependent to working precision. Next: another trace.
    """
    samples, positions = scaled(1000, scale), scaled(2000, scale)
    apart = np.subtract.outer(np.linspace(0, 1, samples), np.linspace(0, 1, positions))
    response = 1 / (1 + (apart * samples / 8) ** 2)  # half as high at eight samples' distance

    def record() -> Array:
        heights = random.standard_normal(samples // 20)
        clean = response[:, data.sample(random, positions, len(heights))] @ heights
        return np.asarray(clean + random.laplace(scale=0.002, size=samples))

    trace = record()
    model = Builder()
    up, down = (model.variables(positions, cost=0.02) for _ in range(2))
    under, over = (model.variables(samples, cost=1.0) for _ in range(2))
    rows = model.equate({up: response, down: -response, under: 1, over: -1}, trace)
    model.next_sides(rows, record() - trace)
    return model.finish()


def inpainting(random: Random, scale: float) -> Lp:
    """Restores a picture from 30% of its pixels, by basis pursuit among its cosine waves.

    The picture is a corner of a sheet of Fashion-MNIST's. It is only roughly sparse, so the optimum
    has as many waves as there are known pixels. Higher frequencies cost more. Next: another sheet.
    """
    pictures, _ = data.fashion_mnist()
    side = scaled(48, math.sqrt(scale))
    tiles = math.ceil(side / 28)
    known = np.sort(data.sample(random, side**2, scaled(side**2, 0.3)))
    y, x = np.divmod(known, side)

    def observe() -> Array:
        drawn = pictures[data.sample(random, len(pictures), tiles**2)]
        sheet = drawn.reshape(tiles, tiles, 28, 28).swapaxes(1, 2).reshape(28 * tiles, -1)
        return np.asarray(sheet[y, x] / 255)

    cosines = fft.idct(np.eye(side), axis=0, norm="ortho")
    waves = (cosines[y, :, None] * cosines[x, None, :]).reshape(len(known), -1)
    frequency = np.hypot(*np.divmod(np.arange(side**2), side))
    pixels = observe()
    model = Builder()
    plus, minus = (model.variables(side**2, cost=1 + frequency / 8) for _ in range(2))
    model.next_sides(model.equate({plus: waves, minus: -waves}, pixels), observe() - pixels)
    return model.finish()
