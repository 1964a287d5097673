"""Astronomical optics and lighting design."""

import math

import numpy as np

from ..model import Builder, Lp, Random, scaled


def coronagraph(random: Random, scale: float, contrast: float = 1e-8) -> Lp:
    """The most transparent pupil mask that darkens a ring around a star, to show its planets.

    The telescope has a central obstruction and four struts, so one quadrant stands for all.
    The pupil is measured in diameters, and the sky in wavelengths per diameter.
    """
    side = scaled(56, math.sqrt(scale), least=16)
    ticks = (np.arange(side) + 0.5) / (2 * side)
    pupil = np.add.outer(ticks, 1j * ticks).ravel()
    obstruction, strut = random.uniform(0.06, 0.08), random.uniform(0.005, 0.008)
    clear = (abs(pupil) > obstruction) & (abs(pupil) < 0.5)
    pupil = pupil[clear & (np.minimum(pupil.real, pupil.imag) > strut)]

    inner, outer = 4.5, math.sqrt(4.5**2 + 130 * scale)
    angles = np.arange(0, outer, 0.4)
    sky = np.add.outer(angles, 1j * angles).ravel()
    sky = sky[(abs(sky) >= inner) & (abs(sky) <= outer)]
    area = 1 / side**2  # of a pixel and its three mirror images
    field = area * np.cos(2 * math.pi * np.outer(sky.real, pupil.real))
    field *= np.cos(2 * math.pi * np.outer(sky.imag, pupil.imag))
    allowed = np.full((len(sky), 1), math.sqrt(contrast))

    model = Builder()
    mask, peak = model.variables(len(pupil), upper=1.0), model.variables(1, cost=-1.0)
    model.equate({mask: np.full((1, len(pupil)), area), peak: -1}, 0.0)
    model.constrain({mask: field, peak: -allowed}, upper=0.0)
    model.constrain({mask: field, peak: allowed}, lower=0.0)
    return model.finish()


def floodlights(random: Random, scale: float) -> Lp:
    """The dimming of a stadium's lamps that lights the pitch for television with the least power.

    The grass gets at least 1400 lux, and its darkest point 70% of its brightest. Upright surfaces
    that face the main camera get 600 lux. Lengths are in metres and power is in kilowatts.
    """
    count, root = scaled(500, scale, least=60), math.sqrt(scale)
    along, across = (
        np.linspace(-52.5, 52.5, scaled(54, root)),
        np.linspace(-34, 34, scaled(35, root)),
    )
    points = np.add.outer(along, 1j * across).ravel()
    bearing = np.linspace(0, 2 * math.pi, count, endpoint=False)
    roof = np.exp(1j * bearing) / np.maximum(abs(np.cos(bearing)), abs(np.sin(bearing)))
    lamps, height = 78 * roof.real + 58j * roof.imag, 38.0
    aims = random.uniform(-56, 56, count) + 1j * random.uniform(-38, 38, count)
    aims = 0.6 * aims + 0.4 * lamps

    rays, axes = points[:, None] - lamps, aims - lamps
    reach = np.hypot(abs(rays), height)
    cosine = ((rays * axes.conj()).real + height**2) / (reach * np.hypot(abs(axes), height))
    off_axis = np.arccos(cosine.clip(-1, 1))
    width = np.arctan(random.choice([14.0, 22.0, 32.0], count) / np.hypot(abs(axes), height))
    kilowatts = 1.5 * 500 / count
    beam = 0.9 * np.exp(-((off_axis / width) ** 2)) / (math.pi * width**2)
    spill = 0.1 * cosine.clip(0) / math.pi
    candela = 1.2e5 * kilowatts * (beam + spill)
    to_camera = -70j - points[:, None]
    facing = (-rays * to_camera.conj()).real / abs(to_camera)
    level, upright = candela * height / reach**3, candela * facing.clip(0) / reach**3

    model = Builder()
    dimming = model.variables(count, cost=kilowatts, upper=1.0)
    darkest, brightest = model.variables(1, lower=1400.0), model.variables(1)
    ones = np.ones((len(points), 1))
    model.constrain({dimming: level, darkest: -ones}, lower=0.0)
    model.constrain({dimming: level, brightest: -ones}, upper=0.0)
    model.constrain({darkest: 1, brightest: -0.7}, lower=0.0)
    model.constrain({dimming: upright}, lower=600.0)
    return model.finish()
