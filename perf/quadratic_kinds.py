"""Eight convex quadratic programs from eight fields, written without sight of the solver.

All data are simulated. Each model keeps the variables and units that are usual in its field.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from applications.model import Array, Random, scaled
from scipy import signal, special
from scipy.spatial.distance import cdist


@dataclass(frozen=True)
class Qp:
    """Minimises cost'x + x'hessian x / 2, with matrix x and x between their bounds."""

    hessian: Array  # dense, exactly symmetric, positive semidefinite
    cost: Array
    matrix: Array  # dense; may have zero rows
    row_lower: Array
    row_upper: Array
    column_lower: Array
    column_upper: Array


Bound = Array | float  # one number stands for all
Rows = tuple[Array, Bound, Bound]  # a block of the matrix, with its lower and upper bounds


def _assembled(
    hessian: Array, cost: Array, rows: list[Rows], lower: Bound = -math.inf, upper: Bound = math.inf
) -> Qp:
    """Stacks the rows. The Hessian and each block are zero in the last columns that they omit."""
    columns = len(cost)
    blocks = [np.pad(block, ((0, 0), (0, columns - block.shape[1]))) for block, _, _ in rows]
    floors = [np.full(len(block), floor) for block, floor, _ in rows]
    ceilings = [np.full(len(block), ceiling) for block, _, ceiling in rows]
    return Qp(
        hessian=np.pad((hessian + hessian.T) / 2, (0, columns - len(hessian))),
        cost=cost,
        matrix=np.vstack([np.empty((0, columns)), *blocks]),
        row_lower=np.concatenate([np.empty(0), *floors]),
        row_upper=np.concatenate([np.empty(0), *ceilings]),
        column_lower=np.full(columns, lower, dtype=float),
        column_upper=np.full(columns, upper, dtype=float),
    )


def _grid(*axes: Array) -> Array:
    """Every combination of the axes' values, one to a row. The last axis changes fastest."""
    return np.column_stack([axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")])


def _differences(shape: tuple[int, ...], axis: int, order: int = 1) -> Array:
    """The matrix that takes differences along one axis of a flattened table."""
    count = math.prod(shape)
    return np.diff(np.identity(count).reshape(*shape, count), order, axis).reshape(-1, count)


def _totals(group: Array) -> Array:
    """The matrix that adds up the members of each group."""
    return np.asarray(np.unique(group)[:, None] == group, dtype=float)


def methane_inversion(random: Random, scale: float) -> Qp:
    """Atmospheric science: the most probable methane emissions, given readings from towers.

    The variables are each map cell's emission, in tonnes an hour, and each week's error in the
    background, in parts per billion. The objective is the Bayesian one: the weighted misfit of the
    readings plus the distance from an inventory whose errors are correlated in space. Emissions
    cannot be negative, and there is no other constraint.
    """
    side, towers, weeks = scaled(46, math.sqrt(scale), 4), scaled(28, scale, 3), 16
    width, days = 900 / side, 7 * weeks  # kilometres; one reading each afternoon
    centres = (np.arange(side) + 0.5) * width
    cells = _grid(centres, centres)
    # Farms emit everywhere, and gas fields and cities stand out from them.
    basins = np.exp(-((cdist(cells, random.uniform(100, 800, (12, 2))) / 45) ** 2))
    inventory = 0.15 + basins @ random.lognormal(0.8, 0.7, 12)
    inventory *= 1e-3 * width**2 * random.lognormal(0, 0.6, len(cells))
    correlation = np.exp(-cdist(cells, cells) / 70)
    truth = inventory * np.exp(0.8 * np.linalg.cholesky(correlation) @ random.randn(len(cells)))
    truth *= 1 - basins[:, :3].max(axis=1) ** 0.25  # three fields have closed since the inventory

    heading = signal.lfilter([0.9], [1, -0.7], random.randn(days))
    wind = random.lognormal(2.9, 0.35, (days, 1))  # kilometres an hour
    mixing_height = random.lognormal(0.1, 0.3, (days, 1))  # kilometres
    footprints = []
    for tower in random.uniform(100, 850, (towers, 2)):
        turn = np.exp(-1j * (heading + random.normal(0, 0.25, days)))[:, None]
        offset = turn * ((tower - cells) @ np.array([1, 1j]))
        spread = width / 2 + 0.2 * np.abs(offset)
        plume = np.exp(-((offset.imag / spread) ** 2) / 2) / (math.sqrt(2 * math.pi) * spread)
        plume *= special.expit(4 * offset.real / width) * np.exp(-np.abs(offset) / (48 * wind))
        # A tonne of methane in a cubic kilometre of air is 1,500 parts per billion.
        footprints.append(1500 * plume / (wind * mixing_height))
    enhancement = np.vstack(footprints)
    jacobian = np.hstack([enhancement, _totals(np.tile(np.arange(days) // 7, towers)).T])
    error = np.hypot(8, 0.3 * enhancement @ inventory)
    readings = jacobian @ np.r_[truth, random.normal(0, 10, weeks)] + random.normal(0, error)

    precision = np.diag(np.full(len(cells) + weeks, 1 / 10**2))
    precision[:-weeks, :-weeks] = np.linalg.inv(correlation) / np.outer(inventory, inventory)
    weighted = jacobian / error[:, None]
    cost = -weighted.T @ (readings / error) - precision @ np.r_[inventory, np.zeros(weeks)]
    lower = np.r_[np.zeros(len(cells)), np.full(weeks, -math.inf)]
    return _assembled(weighted.T @ weighted + precision, cost, [], lower)


def _cylinder(radius: float, length: float, around: int, along: int) -> tuple[Array, Array, Array]:
    """A mesh's edges: their midpoints, their vectors, and their currents per unit of cell loop."""
    angles = 2 * math.pi * np.arange(around + 1) / around
    angle, z = _grid(angles, np.linspace(-length / 2, length / 2, along + 1)).T
    nodes = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])
    nodes = nodes.reshape(around + 1, along + 1, 3)
    tails = np.vstack([nodes[:-1].reshape(-1, 3), nodes[:-1, :-1].reshape(-1, 3)])
    heads = np.vstack([nodes[1:].reshape(-1, 3), nodes[:-1, 1:].reshape(-1, 3)])
    hoops = np.kron(np.identity(around), np.eye(along + 1, along) - np.eye(along + 1, along, -1))
    rungs = np.kron(np.roll(np.identity(around), 1, 0) - np.identity(around), np.identity(along))
    return (heads + tails) / 2, heads - tails, np.vstack([hoops, rungs])


def gradient_coil(random: Random, scale: float) -> Qp:
    """Magnetic resonance imaging: a shielded transverse gradient coil of least stored energy.

    The variables are the stream function, in amperes, on the cells of two coaxial cylinders. The
    Hessian is the inductance matrix, in henries. The axial field, in millitesla, must follow the
    wanted gradient within 5% over the imaging sphere and be small at the cryostat. The wires need
    room, which limits the current in each edge, and the main magnet must exert no net torque.
    """
    around, along = scaled(32, math.sqrt(scale), 12), scaled(22, math.sqrt(scale), 8)
    radius, length = random.uniform(0.33, 0.35), random.uniform(1.25, 1.35)  # metres
    primary = _cylinder(radius, length, around, along)
    shield = _cylinder(radius + 0.09, length + 0.2, around, along)
    midpoints, edges = np.vstack([primary[0], shield[0]]), np.vstack([primary[1], shield[1]])
    currents = np.kron(np.identity(2), primary[2])
    # Neumann's formula, softened by the width of the strip that an edge stands for.
    pitch = math.sqrt(2 * math.pi * radius / around * length / along)
    partial = 1e-7 * (edges @ edges.T) / np.hypot(cdist(midpoints, midpoints), 0.28 * pitch)
    inductance = currents.T @ partial @ currents

    def axial_field(points: Array) -> Array:
        x, y = points[:, [0]] - midpoints[:, 0], points[:, [1]] - midpoints[:, 1]
        biot_savart = 1e-4 * (edges[:, 0] * y - edges[:, 1] * x) / cdist(points, midpoints) ** 3
        return np.asarray(biot_savart @ currents)

    height = np.linspace(-0.995, 0.995, scaled(500, scale, 30))
    spiral = np.sqrt(1 - height**2) * np.exp(2.39996j * np.arange(len(height)))
    sphere = 0.2 * np.column_stack([spiral.real, spiral.imag, height])
    angle, z = _grid(
        2 * math.pi * (np.arange(around) + 0.5) / around, np.linspace(-0.9, 0.9, along)
    ).T
    cryostat = np.column_stack([0.53 * np.cos(angle), 0.53 * np.sin(angle), z])
    gradient = 40.0  # millitesla a metre
    wanted, slack = gradient * sphere[:, 0], 0.05 * gradient * 0.2
    # A wire carries 600 A and needs 6 mm. The first edges of a cylinder run around it.
    hoop = np.arange(len(primary[0])) < around * (along + 1)
    room = 600 / 0.006 * np.tile(np.where(hoop, length / along, 2 * math.pi * radius / around), 2)
    moment = np.cross(midpoints, edges)[:, :2].T @ currents / 2
    rows: list[Rows] = [
        (axial_field(sphere), wanted - slack, wanted + slack),
        (axial_field(cryostat), -0.1, 0.1),
        (currents, -room, room),
        (moment, 0.0, 0.0),
    ]
    return _assembled(inductance, np.zeros(len(inductance)), rows)


def galaxy_orbits(random: Random, scale: float) -> Qp:
    """Astronomy: Schwarzschild's superposition of orbits, fitted to a galaxy's spectra.

    The variables are the shares of the light on each orbit in a flattened logarithmic potential,
    with lengths in kiloparsecs and speeds in kilometres a second. The objective is half the
    chi-squared of the velocity histograms in apertures on the sky. There are fewer data than
    orbits, so the Hessian is singular. The light in each cell of space is met exactly, and the
    light in each aperture within 2%.
    """
    orbits, steps, bins = scaled(2800, scale, 60), 1200, 15
    rings, sectors = scaled(12, math.sqrt(scale), 3), scaled(5, math.sqrt(scale))
    speed, core, inclination = 220.0, 0.2, math.radians(65)
    axes = np.array([[1.0], [1.0], [0.8]])
    start = np.geomspace(0.15, 12, orbits)
    latitude, circularity = np.arcsin(random.rand(orbits)), random.uniform(-1, 1, orbits)
    circular = speed * start / np.hypot(start, core)
    position = start * np.array([np.cos(latitude), np.zeros(orbits), np.sin(latitude)])
    velocity = np.outer([0, 1, 0], circularity * circular)
    step = 2 * math.pi * start / circular / 80
    path = np.empty((4, steps, orbits))
    for moment in range(steps):  # leapfrog
        position += step / 2 * velocity
        velocity -= (
            step * speed**2 * position / axes**2 / (core**2 + ((position / axes) ** 2).sum(0))
        )
        position += step / 2 * velocity
        # The galaxy is axisymmetric, so each sample may be seen from any azimuth.
        turn = np.exp(2j * math.pi * random.rand(orbits))
        plane = turn * (position[0] + 1j * position[1])
        toward = (turn * (velocity[0] + 1j * velocity[1])).imag
        sight = toward * math.sin(inclination) + velocity[2] * math.cos(inclination)
        path[:, moment] = plane.real, plane.imag, position[2], sight
    x, y, z, sight = path

    def polar_cell(major: Array, minor: Array) -> Array:
        ring = np.digitize(np.hypot(major, minor), np.geomspace(0.2, 7, rings - 1))
        angle = np.arctan2(np.abs(minor), np.abs(major))
        return np.asarray(
            ring * sectors + np.minimum(angle * 2 / math.pi * sectors, sectors - 1), int
        )

    def occupancy(cell: Array, count: int) -> Array:
        visits = np.bincount((cell * orbits + np.arange(orbits)).ravel(), minlength=count * orbits)
        return visits.reshape(count, orbits) / steps

    cells = rings * sectors
    aperture = polar_cell(x, z * math.sin(inclination) - y * math.cos(inclination))
    channel = np.digitize(np.sign(x) * sight, np.linspace(-325, 325, bins - 1))
    histograms = occupancy(aperture * bins + channel, cells * bins)
    on_sky, in_space = occupancy(aperture, cells), occupancy(polar_cell(np.hypot(x, y), z), cells)
    # The true galaxy is a slowly rotating bulge inside a disc.
    bulge = start**1.5 / (start + 1) ** 3 * (1 + 0.3 * circularity)
    disc = start**2 * np.exp(-start / 2.5 - (latitude / 0.3) ** 2 - (1 - circularity) / 0.15)
    truth = 0.6 * bulge / bulge.sum() + 0.4 * disc / disc.sum()
    brightness, light = on_sky @ truth, in_space @ truth
    error = np.repeat(0.01 * np.sqrt(brightness * brightness.mean()) + 1e-6, bins)
    observed = histograms @ truth + random.normal(0, error)

    weighted = histograms / error[:, None]
    rows: list[Rows] = [(in_space, light, light), (on_sky, 0.98 * brightness, 1.02 * brightness)]
    return _assembled(weighted.T @ weighted, -weighted.T @ (observed / error), rows, lower=0.0)


def well_field(random: Random, scale: float) -> Qp:
    """Hydrogeology: two years of pumping from a confined aquifer at least cost, in dollars.

    The variables are each well's rate and each district's imports in each month, in cubic metres a
    day. Energy is rate times lift, and the lift grows with all earlier pumping by Theis's solution,
    so the cost is quadratic. Imports have a fixed price. Demand must be met, each well has a yearly
    licence, and the drawdown, in metres, is limited at the pumps and under wetlands.
    """
    wells, wetlands, districts = scaled(72, scale, 4), scaled(24, scale), scaled(6, scale)
    months, days, extent = 24, 30.4, 30000 * math.sqrt(scale)
    transmissivity, storativity = 900.0, 2e-3  # square metres a day; a pure number
    district = np.arange(wells) % districts
    sites = random.uniform(0, extent, (districts, 2))[district] + random.normal(0, 1800, (wells, 2))

    def response(points: Array) -> Array:
        """The drawdown at the end of each month, per unit of each month's rate in each well."""
        squared = cdist(points, sites, "sqeuclidean") + 0.25**2  # the radius of a bore
        elapsed = days * np.arange(1, months + 1)[:, None, None]
        theis = special.exp1(squared * storativity / (4 * transmissivity * elapsed))
        pulse = np.diff(theis, axis=0, prepend=0) / (4 * math.pi * transmissivity)
        lag = np.arange(months)[:, None] - np.arange(months)
        table = pulse[np.abs(lag)] * (lag >= 0)[:, :, None, None]
        return np.asarray(table.transpose(0, 2, 1, 3).reshape(-1, months * wells))

    at_wells, at_wetlands = response(sites), response(random.uniform(0, extent, (wetlands, 2)))
    capacity = random.lognormal(7.9, 0.4, wells)
    static_lift = 25 + 30 * sites[:, 0] / extent + random.uniform(0, 12, wells)
    season = 1 + 0.4 * np.sin(2 * math.pi * (np.arange(months) - 3) / 12)
    demand = np.outer(season, 0.55 * _totals(district) @ capacity).ravel()
    demand *= random.lognormal(0, 0.05, len(demand))
    # Lifting a cubic metre by a metre takes 0.002725 kWh, at 14 cents and 68% efficiency.
    energy = days * 0.002725 * 0.14 / 0.68
    treatment = days * random.uniform(0.03, 0.12, wells)
    cost = np.r_[
        np.tile(energy * static_lift + treatment, months), np.full(len(demand), days * 0.45)
    ]
    supply = np.hstack([np.kron(np.identity(months), _totals(district)), np.identity(len(demand))])
    yearly = days * np.kron(_totals(np.arange(months) // 12), np.identity(wells))
    rows: list[Rows] = [
        (supply, demand, demand),
        (yearly, -math.inf, np.tile(365 * capacity * random.uniform(0.55, 0.9, wells), 2)),
        (at_wells, -math.inf, np.tile(random.uniform(18, 40, wells), months)),
        (at_wetlands, -math.inf, np.tile(random.uniform(9, 18, wetlands), months)),
    ]
    upper = np.r_[np.tile(capacity, months), np.full(len(demand), math.inf)]
    return _assembled(2 * energy * at_wells, cost, rows, 0.0, upper)


def forecast_reconciliation(random: Random, scale: float) -> Qp:
    """Retail planning: next week's sales forecasts, in units, made to add up across a chain.

    There is a variable for each product in each store and for each total over stores, regions,
    products and categories. They move as little as possible from separately made forecasts, in the
    metric of the inverse of the shrunk covariance of three years of errors. None may be negative,
    the chain's total is fixed, and some products are in short supply.
    """
    stores, products = scaled(30, math.sqrt(scale), 4), scaled(48, math.sqrt(scale), 4)
    regions, categories = scaled(5, math.sqrt(scale)), scaled(6, math.sqrt(scale))
    store, product = _grid(np.arange(stores), np.arange(products)).T
    region, category = store % regions, product % categories
    levels = [
        region * products + product,
        store * categories + category,
        region * categories + category,
        store,
        region,
        category,
        product,
        np.zeros_like(store),
    ]
    sums = np.vstack([_totals(level) for level in levels])
    summing = np.vstack([np.identity(len(store)), sums])
    mean = random.lognormal(0, 0.5, stores)[store] * random.lognormal(1.5, 1.6, products)[product]
    weeks = 156
    # Weather, promotions and local events move many series at once.
    shocks = sum(
        size * random.randn(weeks, group.max() + 1)[:, group]
        for size, group in ((0.08, region), (0.1, category), (0.22, product), (0.07, store))
    )
    errors = (random.poisson(mean * np.exp(shocks)) - mean) @ summing.T
    # Each series has a forecasting model of its own, whose errors do not add up.
    own = 0.45 * errors.std(axis=0)
    errors += own * random.randn(*errors.shape)
    base = np.maximum(summing @ mean + own * random.randn(len(own)), 0)
    sample = errors.T @ errors / weeks
    precision = np.linalg.inv(0.7 * sample + 0.3 * np.diag(np.diag(sample)))

    lower, upper = np.zeros(len(base)), np.full(len(base), math.inf)
    lower[-1] = upper[-1] = base[-1]
    # The totals by product come just before the chain's total.
    scarce = len(base) - 1 - products + random.choice(products, products // 4, replace=False)
    upper[scarce] = base[scarce] * random.uniform(0.5, 1, len(scarce))
    coherence = np.hstack([sums, -np.identity(len(sums))])
    return _assembled(precision, -precision @ base, [(coherence, 0.0, 0.0)], lower, upper)


def battery_map(random: Random, scale: float) -> Qp:
    """Battery engineering: a cell's table of resistance, in milliohms, from noisy pulse tests.

    The variables are the table's entries by state of charge, temperature and age, read by linear
    interpolation. The objective is the negative log posterior of a Gaussian process with a Matern
    kernel. Resistance must be convex in the charge, fall with temperature and rise with age.
    """
    shape = tuple(scaled(knots, scale ** (1 / 3), 3) for knots in (15, 11, 8))
    tests = scaled(700, scale, 20)
    # Each axis runs from 0 to 1: empty to full, -20 to 50 Celsius, and new to 2,000 cycles.
    axes = [np.linspace(0, 1, knots) for knots in shape]
    # The climate chamber has six settings, and fewer cells reach old age.
    chamber = (random.choice([-20, -10, 0, 10, 25, 45], tests) + 20) / 70
    warmth = chamber + random.uniform(0, 0.03, tests)
    charge, age = random.uniform(0.03, 1, tests), random.beta(1, 2, tests)
    arrhenius = np.exp(2600 * (1 / (253 + 70 * warmth) - 1 / 298))
    transfer = 9 * arrhenius * (1 + 1.2 * np.exp(-charge / 0.12) + 0.3 * charge**4)
    resistance = (16 + transfer) * (1 + 0.45 * np.sqrt(age))
    error = 0.3 + 0.04 * resistance
    measured = resistance + random.normal(0, error)

    reading, covariance = np.ones((tests, 1)), np.full((1, 1), 30.0**2)
    for knots, value, reach in zip(axes, (charge, warmth, age), (0.3, 0.45, 0.8), strict=True):
        hats = np.maximum(1 - np.abs(value[:, None] - knots) / knots[1], 0)
        reading = (reading[:, :, None] * hats[:, None]).reshape(tests, -1)
        distance = math.sqrt(3) * np.abs(knots[:, None] - knots) / reach
        covariance = np.kron(covariance, (1 + distance) * np.exp(-distance))
    nugget = 0.03**2 * np.identity(len(covariance))
    precision = np.linalg.inv(covariance + nugget)
    weighted = reading / error[:, None]
    cost = -weighted.T @ (measured / error) - measured.mean() * precision.sum(axis=1)
    rows: list[Rows] = [
        (_differences(shape, 0, order=2), 0.0, math.inf),
        (_differences(shape, 1), -math.inf, 0.0),
        (_differences(shape, 2), 0.0, math.inf),
    ]
    return _assembled(weighted.T @ weighted + precision, cost, rows, lower=0.0)


def _downwash(points: Array, left: Array, right: Array) -> Array:
    """The downwash of unit horseshoe vortices in a plane, at places given as aft + i outboard."""
    first, second = points[:, None] - left, points[:, None] - right
    bound = (np.conj(right - left) * (first / np.abs(first) - second / np.abs(second))).real
    bound /= (np.conj(first) * second).imag
    inner, outer = ((1 + arm.real / np.abs(arm)) / arm.imag for arm in (first, second))
    return np.asarray((inner - outer - bound) / (4 * math.pi))


def wing_camber(random: Random, scale: float) -> Qp:
    """Aerodynamics: the loading of a swept wing with the least induced drag, by a vortex lattice.

    The variables are the jumps in the pressure coefficient across the panels of half the wing.
    Drag, in counts, depends only on each strip's total, so the Hessian has low rank. The lift and
    the pitching moment are fixed, and the root's bending moment and each section's lift are capped.
    The surface that carries the load must have limited slope, curvature and twist, in degrees.
    """
    shape = strips, panels = scaled(48, math.sqrt(scale), 6), scaled(14, math.sqrt(scale), 4)
    semispan, root, lift = 17.0, 6.0, 0.5  # metres, metres and a coefficient
    taper, sweep = random.uniform(0.25, 0.32), math.radians(random.uniform(24, 30))
    width = semispan / strips
    strip, panel = _grid(np.arange(strips), np.arange(panels)).T

    def chord(y: Array) -> Array:
        return root * (1 - (1 - taper) * y / semispan)

    def place(across: float, aft: float) -> Array:
        y = (strip + across) * width
        return np.asarray(y * math.tan(sweep) + chord(y) * (panel + aft) / panels + 1j * y)

    left, right, control = place(0, 0.25), place(1, 0.25), place(0.5, 0.75)
    centre = (left + right) / 2
    circulation = chord(centre.imag) / panels / 2  # per unit of load and of airspeed
    influence = _downwash(control, left, right) + _downwash(control, right.conj(), left.conj())
    slope = np.degrees(influence * circulation)
    area = 2 * width * circulation.sum()  # of half the wing
    share = 2 * width * circulation / area
    # The drag is the energy of the shed vortices and their mirror images in the Trefftz plane.
    shed = (np.identity(strips) - np.eye(strips, k=1)) @ (_totals(strip) * circulation)
    y, core = width * np.arange(1, strips + 1), width / (2 * math.pi)
    energy = np.log(np.hypot(y[:, None] + y, core) / np.hypot(y[:, None] - y, core))
    hessian = 1e4 / (math.pi * area) * shed.T @ energy @ shed

    mean_chord = share @ chord(centre.imag)
    balance = share @ centre.real - 0.12 * mean_chord  # the centre of gravity
    section = _totals(strip) / panels
    twist_rate = np.diff(section @ slope, axis=0) / width
    rows: list[Rows] = [
        (share[None], lift, lift),
        ((share * (balance - centre.real) / mean_chord)[None], 0.0, 0.0),
        ((share * centre.imag / semispan)[None], -math.inf, 0.405 * lift),
        (section, -math.inf, 0.58),
        (slope, -6.0, 12.0),
        (_differences(shape, 1) @ slope * panels, 0.0, 25.0),  # per chord
        (twist_rate, -0.6, 0.6),  # per metre
    ]
    # The allowed load falls towards the trailing edge, to keep the flow attached.
    upper = 1.3 * np.minimum(1, 2 * (1 - (panel + 0.25) / panels))
    return _assembled(hessian, np.zeros(len(strip)), rows, 0.0, upper)


def spectral_matching(random: Random, scale: float) -> Qp:
    """Earthquake engineering: the least change that fits an accelerogram to a design spectrum.

    The variables are the change to each sample, in g, and each oscillator's relative misfit, which
    has a linear price. The squared change is weighted to keep the record's envelope, so the Hessian
    is diagonal. Each oscillator's highest peak must reach the spectrum, and none of its main peaks
    may pass it by over 10%. The ground must end at rest where it began.
    """
    samples, oscillators, peaks = scaled(2400, scale, 100), scaled(130, scale, 5), 12
    duration, damping = 24.0, 0.05
    step = duration / samples  # seconds
    time = step * np.arange(1, samples + 1)
    periods = np.geomspace(6 * step, 4, oscillators)
    target = np.minimum(np.minimum(0.4 + 5 * periods, 1.0), 0.6 / periods)
    envelope = (time / 5) ** 2 * np.exp(2 - 2 * time / 5) + 0.02
    # Noise filtered by the soil, after Kanai and Tajimi, and cleared of its longest periods.
    frequency = np.fft.rfftfreq(samples, step)
    soil = (1 + 1.2j * frequency / 2.5) / (1 - (frequency / 2.5) ** 2 + 1.2j * frequency / 2.5)
    soil *= frequency**2 / (frequency**2 + 0.2**2)
    record = envelope * np.fft.irfft(soil * np.fft.rfft(random.randn(samples)), samples)
    # Duhamel's integral gives each oscillator's pseudo-acceleration.
    omega, damped = 2 * math.pi / periods[:, None], math.sqrt(1 - damping**2)
    phase = omega * (time - step)
    impulses = step * omega / damped * np.exp(-damping * phase) * np.sin(damped * phase)
    responses = signal.fftconvolve(impulses, record[None], axes=1)[:, :samples]
    gain = np.exp(np.log(target / np.abs(responses).max(axis=1)).mean())
    record, responses = gain * record, gain * responses

    rows: list[Rows] = []
    for impulse, response, wanted, misfit in zip(
        impulses, responses, target, np.identity(oscillators), strict=True
    ):
        size = np.abs(response)
        crests = signal.find_peaks(np.r_[size, 0])[0]
        crests = crests[np.argsort(-size[crests])[:peaks]]
        lag = crests[:, None] - np.arange(samples)
        effect = np.sign(response[crests, None]) * impulse[np.maximum(lag, 0)]
        relief = np.tile(wanted * misfit, (len(crests), 1))
        rows.append((np.hstack([effect, relief])[:1], wanted - size[crests[0]], math.inf))
        rows.append((np.hstack([effect, -relief]), -math.inf, 1.1 * wanted - size[crests]))
    drift = 9.81 * step * np.array([np.ones(samples), duration - time])  # in m/s and in metres
    rows.append((drift, -drift @ record, -drift @ record))
    cost = np.r_[np.zeros(samples), np.full(oscillators, 1 / oscillators)]
    lower = np.r_[np.full(samples, -math.inf), np.zeros(oscillators)]
    return _assembled(np.diag(2 * step / envelope), cost, rows, lower)


KINDS: dict[str, Callable[[Random, float], Qp]] = {
    kind.__name__: kind
    for kind in (
        methane_inversion,
        gradient_coil,
        galaxy_orbits,
        well_field,
        forecast_reconciliation,
        battery_map,
        wing_camber,
        spectral_matching,
    )
}
