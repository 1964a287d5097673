"""Bridge design, fatigue testing and flight dynamics."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..model import Array, Builder, Lp, Random, scaled

SIDEREAL_RATE = 7.2921e-5  # radians a second


def bridge_stays(random: Random, scale: float) -> Lp:
    """The prestress of a cable-stayed viaduct's stays that takes the least steel, in tonnes.

    Influence matrices come from a beam on piers and elastic stays, with pylons that sway. Plates
    add to a segment's capacity, which must cover the dead moment and the envelope of traffic.
    The deck keeps its profile, the pylons stay plumb, and neighbouring stays carry like forces.
    Forces are in meganewtons, lengths in metres and displacements in millimetres.
    """
    pylons, half = scaled(8, math.sqrt(scale)), scaled(150, math.sqrt(scale), least=27)
    nodes, step = 2 * half * pylons + 1, 171 / half
    piers = half * (1 + 2 * np.arange(pylons))
    fan = np.rint(13 * np.r_[-12.5:-1, 1.5:13] / step).astype(int)
    pylon, reach = np.repeat(np.arange(pylons), len(fan)), np.tile(fan, pylons)
    stays = len(pylon)
    rise = 55 + 0.2 * step * np.abs(reach)
    length = np.hypot(rise, step * reach)

    # The freedoms are the sag of each node of the deck, then the sway of each pylon's top.
    freedoms = nodes + pylons
    stretch = np.zeros((stays, freedoms))
    stretch[np.arange(stays), piers[pylon] + reach] = rise / length
    stretch[np.arange(stays), nodes + pylon] = -step * reach / length
    stay_stiffness = 195e3 * np.round(0.005 * length / rise, 4) / length
    tension = sparse.csr_matrix(stay_stiffness[:, None] * stretch)
    curvature = sparse.diags([-1.0, 2.0, -1.0], [0, 1, 2], (nodes - 2, freedoms)) / step**2
    bending = 1.1e6 * curvature
    springs = np.zeros(freedoms)
    springs[np.r_[0, piers, nodes - 1]] = 2e4
    springs[nodes:] = random.uniform(25, 70, pylons)  # the piers differ in height
    stiffness = step * curvature.T @ bending + sparse.csr_matrix(stretch.T) @ tension
    flexibility = splu((stiffness + sparse.diags(springs)).tocsc()).solve(np.identity(freedoms))
    segment = np.arange(nodes) * 27 * pylons // nodes
    weight = step * np.round(random.normal(0.21, 0.008, 27 * pylons), 3)[segment]
    dead, pulled = flexibility[:, :nodes] @ weight, -flexibility @ stretch.T
    traffic = 0.055 * step * (bending @ flexibility[:, :nodes])
    sagging = bending @ dead + np.maximum(traffic, 0).sum(axis=1)
    hogging = bending @ dead + np.minimum(traffic, 0).sum(axis=1)
    plated = sparse.identity(27 * pylons, format="csr")[segment[1:-1]]
    surveyed = np.arange(2, nodes, 4)
    neighbours = sparse.kron(sparse.identity(2 * pylons), np.diff(np.identity(12), axis=0))

    model = Builder()
    prestress = model.free(stays)
    forces = model.variables(stays, cost=0.0125 * length, lower=1.0, upper=12.0)
    plates = model.variables(27 * pylons, cost=0.2)
    model.equate({prestress: np.identity(stays) + tension @ pulled, forces: -1}, -tension @ dead)
    model.constrain({prestress: bending @ pulled, plates: -plated}, upper=45 - sagging)
    model.constrain({prestress: bending @ pulled, plates: plated}, lower=-55 - hogging)
    for places, limit in ((surveyed, 60), (np.arange(nodes, freedoms), 30)):
        moved = 1000 * dead[places]
        model.constrain({prestress: 1000 * pulled[places]}, -limit - moved, limit - moved)
    model.constrain({forces: neighbours}, -0.6, 0.6)
    return model.finish()


def blade_fatigue(random: Random, scale: float) -> Lp:
    """The millions of cycles of each test block that prove a wind turbine's blade most cheaply.

    A block is a layout of tuning masses and an ellipse of flapwise and edgewise bending. By Miner's
    rule, with a Woehler exponent of ten, each spot on the skin must take its lifetime's damage,
    which is the unit. The cost is days on the rig, plus a penalty on the worst overtesting.
    """
    root = math.sqrt(scale)
    stations, around = scaled(40, root), scaled(36, root, least=8)
    layouts, directions = scaled(30, root, least=4), scaled(18, root, least=6)
    span = np.repeat(np.linspace(0, 0.7, stations), around)[:, None]
    angle = np.tile(2 * math.pi * np.arange(around) / around, stations)[:, None]
    angle = angle + 0.25 * (1 - span) ** 2  # the blade's twist
    flap = np.sin(angle) * (1 + 0.15 * np.sin(angle))
    edge = np.cos(angle) * (0.8 - 0.2 * np.cos(angle)) * (1 - 0.5 * span)

    # Strains are relative to the design's, and the service loads cover eleven speeds of wind.
    wind = np.arange(4.0, 26.0, 2.0)
    cycles = 8 * wind * np.exp(-((wind / 9.6) ** 2))
    gusts = (0.35 + 0.035 * wind) * (1 + 0.2 * span)
    service = np.abs(flap * gusts + 0.8 * edge * np.exp(1j * random.uniform(1, 2, len(wind))))
    lifetime = np.round(1.1 * service, 3) ** 10 @ cycles

    masses, places = random.uniform(0, 1.2, (layouts, 3)), random.uniform(0.25, 0.9, (layouts, 3))
    inertia = (masses * places**2 * np.maximum(places - span[:, :, None], 0)).sum(axis=2)
    moment = ((1 - span) ** 1.6 + inertia) / (1 - span) ** 2
    moment /= moment.mean(axis=0)
    hertz = np.round(0.62 / np.sqrt(1 + (masses * places**4).sum(axis=1)), 2)
    heading = np.repeat(math.pi * np.arange(directions) / directions, 3)
    major = flap * np.sin(heading) + edge * np.cos(heading)
    minor = (flap * np.cos(heading) - edge * np.sin(heading)) * np.tile([0, 0.35, 0.7], directions)
    sagged = 1 - 0.04 * flap * masses.sum(axis=1) * (1 - span)  # Goodman's factor for mean strain
    strain = 1.2 * (moment / sagged)[:, :, None] * np.hypot(major, minor)[:, None]
    damage = strain.reshape(len(span), -1) ** 10 / lifetime[:, None]

    model = Builder()
    blocks = model.variables(damage.shape[1], cost=np.repeat(1e6 / 86400 / hertz, len(heading)))
    reached = model.variables(len(span), lower=1.0)
    worst = model.variables(1, cost=20.0)
    model.equate({blocks: damage, reached: -1}, 0.0)
    model.constrain({reached: 1, worst: -np.ones((len(span), 1))}, upper=0.0)
    return model.finish()


def _hill_responses(seconds: Array, push: Array) -> tuple[Array, Array]:
    """Kilometres east and north, some seconds after a push of (up, east, north) metres a second."""
    turn = SIDEREAL_RATE * np.maximum(seconds, 0)
    east = 2 * push[0] * (np.cos(turn) - 1) + push[1] * (4 * np.sin(turn) - 3 * turn)
    return east / (1000 * SIDEREAL_RATE), push[2] * np.sin(turn) / (1000 * SIDEREAL_RATE)


def station_keeping(random: Random, scale: float) -> Lp:
    """The hourly firings, in seconds, that hold a geostationary satellite with the least xenon.

    Four canted ion thrusters act through Hill's equations against the Sun, the Moon, the Earth's
    shape and sunlight. Longitude and latitude stay within 0.05 degrees, and within 0.02 on the last
    day. One thruster fires at a time, for at most six hours a day, and none in the midnight hours.
    """
    days = scaled(32, math.sqrt(scale), least=4)
    hours = np.arange(24 * days)
    middle = 3600.0 * (hours + 0.5)
    elapsed = 3600.0 * (hours[:, None] + 1) - middle
    sun, orbit = 2 * math.pi * middle / 86400, SIDEREAL_RATE * middle + random.uniform(0, 6)
    tide = 1 + 0.6 * np.cos(2 * math.pi * middle / (13.66 * 86400))
    forces = [9e-8 * np.cos(sun), 5e-8 - 9e-8 * np.sin(sun), 3.1e-6 * tide * np.sin(orbit)]
    drift = [response.sum(axis=1) for response in _hill_responses(elapsed, 3600 * np.array(forces))]
    drift[0] += 6 + 8 * np.sin(orbit + 1)
    drift[1] += 9 * np.cos(orbit)
    nominal = [[-0.69, -0.69, -0.69, -0.69], [0.17, -0.17, 0.17, -0.17], [0.7, 0.7, -0.7, -0.7]]
    pointing = np.round(nominal + random.normal(0, 0.004, (3, 4)), 4)
    thrust = np.tile(0.08 / 2300 * pointing, len(hours))
    responses = _hill_responses(np.repeat(elapsed, 4, axis=1), thrust)
    degrees = 180 / (math.pi * 42164)
    box = np.where(hours < len(hours) - 24, 0.05, 0.02)
    sunlit = np.repeat((hours + 1) % 24 > 1, 4)

    model = Builder()
    firings = model.variables(4 * len(hours), cost=5.3e-3, upper=3600.0 * sunlit)  # grams a second
    for response, natural in zip(responses, drift, strict=True):
        offset = degrees * natural
        model.constrain({firings: degrees * response}, -box - offset, box - offset)
    hourly = sparse.kron(sparse.identity(len(hours)), np.ones((1, 4)))
    daily = sparse.kron(sparse.identity(days), np.ones((1, 96)))
    model.constrain({firings: hourly}, upper=3600.0)
    model.constrain({firings: daily}, upper=6 * 3600.0)
    return model.finish()
