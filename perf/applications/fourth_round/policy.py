"""Air pollution, public finance and nutrition."""

import math

import numpy as np
from scipy import sparse

from ..model import Array, Builder, Lp, Random, scaled


def air_quality(random: Random, scale: float) -> Lp:
    """The cheapest controls on emissions that close 60% of the feasible gap in fine particles.

    Each district's six sectors choose shares of three measures. Source-receptor matrices turn
    kilotonnes of dust, SO2, NOx and ammonia into micrograms a cubic metre. The people's mean
    exposure must close 70% of its gap, and each district's bill, in millions of euros, is capped.
    """
    districts, side = scaled(300, math.sqrt(scale)), scaled(40, scale**0.25)
    cities = random.uniform(100, 1100, (25, 2)) @ [1, 1j]
    sources = random.choice(cities, districts) + random.normal(0, 70, (districts, 2)) @ [1, 1j]
    axis = np.linspace(0, 1200, side)
    offset = (axis[:, None] + 1j * axis).reshape(-1, 1) - sources
    distance = np.abs(offset) + 15
    plume = (1 + 0.55 * np.cos(np.angle(offset) - 0.4)) / distance
    plume *= random.lognormal(0, 0.2, (len(offset), 1))  # the depth of the mixed layer varies
    species = [(3.0, 350, 1), (1.0, 700, 120), (0.5, 500, 90), (1.1, 300, 30)]
    transfer = np.hstack(
        [
            np.round(potency * plume * np.exp(-distance / reach) * -np.expm1(-distance / onset), 6)
            for potency, reach, onset in species
        ]
    )
    size = random.lognormal(0, 0.7, districts)
    people = np.exp(-distance / 40) @ size
    # Power, industry, homes, roads, cattle and crops.
    profile = np.array(
        [
            [0.2, 0.6, 1.6, 0.5, 0.1, 0.2],
            [3.5, 1.8, 0.6, 0.02, 0, 0],
            [2.2, 1.7, 0.8, 5.0, 0, 0.6],
            [0, 0.05, 0.05, 0.1, 4.0, 1.6],
        ]
    )
    emitted = profile[:, None] * size[:, None] * random.lognormal(0, 0.5, (districts, 6))
    efficiency = np.round(random.uniform(0.6, 1.15, (4, 1, 6, 1)) * [0.25, 0.5, 0.8], 2)
    removed = emitted[..., None] * efficiency
    price = np.round(random.lognormal(0, 0.4, (6, 3)) * [0.6, 1.5, 4.2], 2)
    bills = removed.sum(axis=0) * price * np.round(random.uniform(0.8, 1.2, (districts, 1, 1)), 2)
    baseline = emitted.sum(axis=2).ravel()
    today, gap = transfer @ baseline, transfer @ removed[..., -1].sum(axis=2).ravel()
    exposure = people / people.sum()
    by_district = sparse.kron(sparse.identity(districts), np.ones((1, 18)))
    abatement = sparse.vstack([by_district @ sparse.diags(cut.ravel()) for cut in removed])

    model = Builder()
    shares = model.variables(bills.size, cost=bills.ravel(), upper=1.0)
    emissions = model.variables(len(baseline))
    model.equate({emissions: 1, shares: abatement}, baseline)
    model.constrain({shares: sparse.kron(sparse.identity(6 * districts), [[1, 1, 1]])}, upper=1.0)
    model.constrain({emissions: transfer}, upper=np.maximum(today - 0.6 * gap, 3.0))
    model.constrain({emissions: exposure[None] @ transfer}, upper=exposure @ (today - 0.7 * gap))
    spending = by_district @ sparse.diags(bills.ravel())
    model.constrain({shares: spending}, upper=0.75 * bills[..., -1].sum(axis=1))
    return model.finish()


def tax_reform(random: Random, scale: float) -> Lp:
    """The rates of income tax and VAT, and the benefits, that leave the least mean poverty gap.

    Households come from a weighted survey and do not change their behaviour. The reform raises as
    much as the present law, costs no household over 2% of its net income, and keeps the marginal
    rates rising. Money is in euros a year, and rates are fractions.
    """
    homes, goods = scaled(16000, scale, least=100), 90
    couple, retired = random.rand(homes) < 0.55, random.rand(homes) < 0.25
    children = random.poisson(0.13 * ((1 + couple) * ~retired)[:, None], (homes, 4))
    adults = np.column_stack([np.ones(homes), couple])
    skill = random.randn(homes, 1) * 0.5 + random.randn(homes, 2) * 0.5
    pay = np.round(np.exp(10.3 + skill - 0.6 * retired[:, None]), -1) * adults
    pay *= retired[:, None] | (random.rand(homes, 2) < [0.92, 0.7])
    edges = np.r_[0:40000:2500, 40000:100000:5000, 100000:200001:25000]
    slices = np.clip(pay[:, :, None] - edges, 0, np.diff(edges, append=math.inf)).sum(axis=1)
    renting = random.rand(homes) < 1 / (1 + pay.sum(axis=1) / 25000)
    jobless = ((pay == 0) * adults).sum(axis=1)
    lone_parent = ~couple & children.any(axis=1)
    claims = np.column_stack([children, retired * (1 + couple), jobless, renting, lone_parent])
    old_rates = np.array([0, 0.2, 0.32, 0.45])[np.digitize(edges, [10000, 30000, 70000])]
    old_benefits = np.array([2200, 1800, 1800, 2000, 3000, 7000, 1500, 1600.0])
    old_vat = random.choice([0, 0.07, 0.21], goods, p=[0.1, 0.25, 0.65])
    gross = pay.sum(axis=1)
    disposable = gross - slices @ old_rates + claims @ old_benefits

    # Engel curves set the budget shares, and a diary misses the goods that are seldom bought.
    basket = (disposable[:, None] / 35000) ** random.normal(0, 0.4, goods)
    basket *= random.lognormal(0, 1, goods) * random.gamma(2, 1, (homes, goods))
    basket *= random.rand(homes, goods) < random.beta(3, 1, goods)
    outlay = disposable * np.minimum(1, 0.85 * (disposable / 35000) ** -0.2)
    spent = np.round(basket * (outlay / basket.sum(axis=1))[:, None] / (1 + old_vat))
    net = disposable - spent @ old_vat
    equivalence = 1 + 0.5 * couple + 0.3 * children.sum(axis=1)
    line = 0.6 * np.median(net / equivalence) * equivalence
    poor = 0.98 * net < line
    weights = np.round(random.lognormal(6, 0.4, homes), 1)

    model = Builder()
    rates = model.variables(len(edges), upper=0.6)
    vat = model.variables(goods, lower=np.maximum(old_vat - 0.07, 0), upper=old_vat + 0.05)
    benefits = model.variables(len(old_benefits), lower=0.5 * old_benefits)
    gaps = model.variables(int(poor.sum()), cost=weights[poor] / weights.sum())
    taxes = {rates: slices, vat: spent, benefits: -claims}
    model.constrain(taxes, upper=gross - 0.98 * net)
    of_poor = {group: block[poor] for group, block in taxes.items()}
    model.constrain({**of_poor, gaps: -1}, upper=(gross - line)[poor])
    revenue = {group: weights[None] @ block for group, block in taxes.items()}
    model.constrain(revenue, lower=weights @ (gross - net))
    model.constrain({rates: sparse.csr_matrix(np.diff(np.identity(len(edges)), axis=0))}, 0.0, 0.2)
    return model.finish()


def _food_table(random: Random, category: Array) -> Array:
    """Protein, fat, starch, sugar and fibre in grams, then 27 vitamins and minerals, per 100 g."""
    kinds, foods = category.max() + 1, len(category)
    makeup = random.dirichlet([1.5, 1, 1.8, 1, 0.5], kinds)[category]
    makeup *= random.lognormal(0, 0.4, makeup.shape)
    solids = np.minimum(
        random.uniform(8, 60, kinds)[category] * random.lognormal(0, 0.3, foods), 98
    )
    macros = solids[:, None] * makeup / makeup.sum(axis=1, keepdims=True)
    micros = macros @ random.gamma(0.5, 1, (5, 27)) * np.geomspace(1e-3, 8, 27)
    micros *= random.lognormal(0, 0.7, (kinds, 27))[category]
    micros *= random.lognormal(0, 0.5, micros.shape) * (random.rand(kinds, 27) < 0.85)[category]
    return np.vstack([np.round(macros.T, 1), np.round(micros.T, 2)])


def diet(random: Random, scale: float, energy_unit: float = 4.184) -> Lp:
    """The least change to each population group's diet that meets the reference intakes.

    Rises and cuts are in 100 g a day, and cost their size relative to the habit. Categories of
    food have upper limits, and the groups share a cap on greenhouse gas. The mistake: the food
    table gives energy in kilojoules, and the requirement is in kilocalories. An `energy_unit` of
    one mends it.
    """
    groups, foods = scaled(16, math.sqrt(scale)), scaled(2000, math.sqrt(scale), least=200)
    category = np.arange(foods) % 25
    table = _food_table(random, category)
    calories = np.array([4, 9, 4, 4, 2]) @ table[:5]
    energy = np.round(energy_unit * calories)[None]
    footprint = np.round((0.05 + 0.02 * table[0]) * random.lognormal(0, 0.5, foods), 3)[None]
    popularity = random.lognormal(0, 1.2, foods)
    usual = table @ popularity * 2200 / (calories @ popularity)
    floors = usual * random.uniform(0.7, 1.25, len(table))
    floors[1:4] = 0.5 * usual[1:4]
    ceilings = 3 * usual
    ceilings[[1, 3, -1]] = 0.9 * usual[[1, 3, -1]]  # fat, sugar and sodium must fall
    floors[-1] = 0.4 * usual[-1]
    categories = sparse.csr_matrix(category == np.arange(25)[:, None], dtype=float)

    model = Builder()
    greenhouse: dict[range, Array] = {}
    emitted = 0.0
    for need in np.round(np.linspace(1600, 2900, groups), -1):
        habit = popularity * random.lognormal(0, 0.4, foods)
        habit = np.maximum(np.round(habit * need / (calories @ habit), 4), 1e-4)
        rises = model.variables(foods, cost=1 / habit, upper=4 * habit)
        cuts = model.variables(foods, cost=1 / habit, upper=habit)
        appetite = need / 2200
        limits = [
            (energy, 0.97 * need, 1.03 * need),
            (table, np.round(floors * appetite**0.7, 2), np.round(ceilings * appetite, 2)),
            (categories, -math.inf, 2.5 * (categories @ habit)),
        ]
        for block, lower, upper in limits:
            eaten = block @ habit
            model.constrain({rises: block, cuts: -block}, lower - eaten, upper - eaten)
        greenhouse |= {rises: footprint, cuts: -footprint}
        emitted += footprint[0] @ habit
    model.constrain(greenhouse, upper=-0.2 * emitted)
    return model.finish()
