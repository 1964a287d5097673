"""Design of wings, reactor cores and lithography scanners."""

import math

import numpy as np

from ..model import Array, Builder, Lp, Random, scaled
from ..structure import totals


def upwash(points: Array, left: Array, right: Array) -> Array:
    """Upward speed from unit horseshoe vortices in a plane. A place is aft + 1j * starboard."""
    a, b = points[:, None] - left, points[:, None] - right
    bound = ((a - b).conj() * (a / abs(a) - b / abs(b))).real / (a.conj() * b).imag
    trailing = (1 + b.real / abs(b)) / b.imag - (1 + a.real / abs(a)) / a.imag
    return np.asarray((bound + trailing) / (4 * math.pi))


def wing_camber(random: Random, scale: float) -> Lp:
    """The camber and twist of a swept wing with the least root bending moment, in SI units.

    A vortex lattice ties each panel's incidence to the circulations. Lift and trim are fixed, the
    pressure on each panel is limited, and so is the downwash in the wake, to hold drag down.
    """
    strips, rows = scaled(64, math.sqrt(scale), 6), scaled(22, math.sqrt(scale), 3)
    span, speed, density = 17.0, 130.0, 0.9
    sweep, taper = random.uniform(0.35, 0.5), random.uniform(0.25, 0.35)
    strip, row = np.indices((strips, rows)).reshape(2, -1)

    def place(across: float, aft: float) -> Array:
        y = span * np.sin(math.pi / 2 * (strip + across) / strips)
        chord = 5.5 * (1 - (1 - taper) * y / span)
        return np.asarray(sweep * y + chord * (row + aft) / rows + 1j * y)

    left, right, points = place(0, 0.25), place(1, 0.25), place(0.5, 0.75)
    influence = upwash(points, left, right) + upwash(points, right.conj(), left.conj())
    far = points[::rows] + 1e4
    wake = upwash(far, left, right) + upwash(far, right.conj(), left.conj())
    width, length = (right - left).imag, (place(0.5, 1) - place(0.5, 0)).real
    middle, lift = (left + right) / 2, density * speed * width
    weight = 0.45 * density * speed**2 / 2 * (width @ length)
    centre = np.average(middle.real, weights=width * length) - 0.4
    elliptic = 4 * weight / (math.pi * density * speed * span**2)

    model = Builder()
    most = 1.2 * speed * length / 2  # a jump of 1.2 in the pressure coefficient
    circulation = model.variables(len(strip), lift * middle.imag, -0.2 * most, most)
    incidence = model.variables(len(strip), lower=-0.05, upper=0.16)
    model.equate({circulation: influence, incidence: speed}, 0.0)
    model.equate({circulation: lift[None]}, weight)
    model.equate({circulation: (lift * middle.real)[None]}, weight * centre)
    model.constrain({circulation: -wake}, -0.5 * elliptic, 1.5 * elliptic)
    return model.finish()


def reactor_power(random: Random, scale: float) -> Lp:
    """The most megawatts from a graphite-moderated core, by shaping where the power is made.

    Neutrons migrate by a diffusion kernel. Fuel and absorbers can set each node's multiplication
    within limits. Power density, channel power and the vessel's fast flux a cm^2 are capped.
    """
    across, layers = scaled(10, scale ** (1 / 3), 4), scaled(14, scale ** (1 / 3), 4)
    radius, height, migration = 160.0, 450.0, 28.0  # centimetres
    ticks = (2 * np.arange(across) + 1 - across) * radius / across
    channels = np.add.outer(1j * ticks, ticks).ravel()
    channels = channels[abs(channels) < radius]
    channel, layer = np.indices((len(channels), layers)).reshape(2, -1)
    plan, level = channels[channel], (layer + 0.5) * height / layers
    volume = (2 * radius / across) ** 2 * height / layers

    apart = np.hypot(abs(plan[:, None] - plan), level[:, None] - level) / migration
    np.fill_diagonal(apart, math.inf)
    kernel = volume / migration**3 * np.exp(-apart) / (4 * math.pi * apart)
    own = (3 * volume / (4 * math.pi)) ** (1 / 3) / migration
    np.fill_diagonal(kernel, 1 - (1 + own) * math.exp(-own))
    spots = scaled(300, scale)
    wall = 230 * np.exp(2j * math.pi * random.rand(spots, 1))
    reach = np.hypot(abs(wall - plan), random.uniform(0, height, (spots, 1)) - level)
    flux = 7.6e16 * np.exp(-reach / 14) / (4 * math.pi * reach**2)

    model = Builder()
    power = model.variables(len(plan), -1.0, upper=8e-6 * volume)
    same = np.eye(len(plan))
    fresh = random.uniform(1.25, 1.45, (len(plan), 1))
    model.constrain({power: same - fresh * kernel}, upper=0.0)
    model.constrain({power: same - 0.95 * kernel}, lower=0.0)
    model.constrain({power: flux}, upper=1.5e9)
    model.constrain({power: totals(channel, len(channels))}, upper=6.5e-6 * volume * layers)
    return model.finish()


def lithography_source(random: Random, scale: float) -> Lp:
    """The illumination of a 193 nm immersion scanner that prints contact holes most surely.

    By Abbe's method the image is a sum over the source's pixels. In focus and 50 nm out of it, the
    intensity must clear a threshold just inside each edge and stay under it just outside. The
    objective is the least margin.
    """
    ticks = np.linspace(-1, 1, scaled(30, math.sqrt(scale), 8))
    source = np.add.outer(1j * ticks, ticks).ravel()
    source = source[abs(source) < 0.98]
    period, cutoff, holes = 780.0, 1.35 / 193, 14
    steps = np.arange(-11, 12) / period
    orders = np.add.outer(1j * steps, steps).ravel()
    rays = abs(orders[:, None] + cutoff * source)
    axial = np.sqrt((1.44 / 193) ** 2 - np.minimum(rays, cutoff) ** 2)
    pupils = [(rays < cutoff) * np.exp(2j * math.pi * focus * axial) for focus in (0, 50)]
    normals = np.array([1, 1j, -1, -1j])

    def waves(places: Array) -> Array:
        return np.asarray(np.exp(2j * math.pi * (places.reshape(-1, 1).conj() * orders).real))

    inside: list[Array] = []
    outside: list[Array] = []
    for _ in range(scaled(18, scale)):
        sites = random.choice(36, holes, replace=False)
        centres = 130 * (sites % 6 + 1j * (sites // 6))
        sizes = random.uniform(72, 78, (holes, 1))
        shapes = np.sinc(sizes * orders.real) * np.sinc(sizes * orders.imag) * (sizes / period) ** 2
        spectrum = (shapes * waves(centres).conj()).sum(axis=0)
        for pupil in pupils:
            for images, distance in (inside, 18), (outside, 52):
                fields = (waves(centres[:, None] + distance * normals) * spectrum) @ pupil
                images.append(abs(fields) ** 2)

    model = Builder()
    pixels = model.variables(len(source), upper=10 / len(source))  # fills a tenth of the pupil
    threshold, margin = model.variables(1), model.free(1, -1.0)
    ones = np.ones((sum(map(len, inside)), 1))
    model.constrain({pixels: np.vstack(inside), threshold: -ones, margin: -ones}, lower=0.0)
    model.constrain({pixels: np.vstack(outside), threshold: -ones, margin: ones}, upper=0.0)
    model.sum_to_one(pixels)
    return model.finish()
