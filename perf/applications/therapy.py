"""Radiotherapy: the intensities of beamlets for a round phantom."""

import math

import numpy as np

from .model import Array, Builder, Lp, Random, scaled


def beam_dose(voxels: Array, angle: float, beamlets: int) -> Array:
    """A column for each beamlet: a narrow core and wide scatter, both fading with depth.

    The voxels are complex numbers in the unit disc.
    """
    turned = voxels[:, None] * np.exp(-1j * angle)
    depth = turned.imag + np.sqrt(1 - turned.real**2)
    off_axis = np.abs(turned.real - np.linspace(-0.6, 0.6, beamlets))
    profile = np.exp(-((off_axis / 0.03) ** 2)) + 0.02 * np.exp(-off_axis / 0.15)
    return np.asarray(profile * np.exp(-0.6 * depth))


def dose(random: Random, scale: float) -> Lp:
    """Gives 60 to 66 Gy to a crescent of tumour, and the least to the organ in it and the rest.

    Next: another patch of healthy tissue is to be spared.
    """
    across = scaled(70, math.sqrt(scale), least=12)
    # Fewer beamlets would leave gaps between their cores, and the prescription could not be met.
    beams, beamlets = (scaled(size, math.sqrt(scale), least=size) for size in (9, 60))
    ticks = np.linspace(-1, 1, across)
    square = np.add.outer(1j * ticks, ticks).ravel()
    voxels = square[np.abs(square) < 1]
    angles = random.uniform(0, 0.5) + np.linspace(0, 2 * math.pi, beams, endpoint=False)
    deposit = np.hstack([beam_dose(voxels, angle, beamlets) for angle in angles])
    in_tumour = (np.abs(voxels) < 0.48) & (np.abs(voxels - 0.2j) > 0.33)
    in_organ = np.abs(voxels - 0.12j) < 0.14
    in_patch = np.abs(voxels - 0.7 * np.exp(2j * math.pi * random.uniform())) < 0.25

    model = Builder()
    to_healthy = deposit[~in_tumour].mean(axis=0)
    intensities = model.variables(beams * beamlets, to_healthy + deposit[in_organ].mean(axis=0))
    most = np.select([in_tumour, in_organ], [66.0, 35.0], default=63.0)
    model.constrain({intensities: deposit}, np.where(in_tumour, 60.0, -math.inf), most)
    model.next_cost(intensities, to_healthy + deposit[in_patch].mean(axis=0))
    return model.finish()
