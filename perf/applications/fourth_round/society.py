"""Educational measurement, statistical disclosure control and sortition."""

import math

import numpy as np
from scipy import sparse, special

from ..model import Builder, Lp, Random, scaled


def exam_forms(random: Random, scale: float) -> Lp:
    """Parallel exams of 60 items with the most information, as the relaxation of a 0-1 model.

    Items follow the three-parameter logistic model, with ability in logits. Each form's information
    exceeds a common multiple of a target curve, and its expected score is within a point of the
    bank's. Forms meet a blueprint of topics and a time limit in seconds. An item serves at most two
    forms, and items that give one another away never meet.
    """
    forms, items = scaled(12, math.sqrt(scale)), scaled(2700, math.sqrt(scale), least=300)
    topic = random.choice(10, items, p=random.dirichlet(np.full(10, 12.0)))
    difficulty = np.round(random.normal(0, 0.4, 10)[topic] + random.randn(items), 2)
    slope = 1.7 * np.round(random.lognormal(-0.1 + 0.08 * difficulty, 0.3), 2)
    guessing = np.round(random.beta(6, 24, items), 2) * (random.rand(items) < 0.8)
    seconds = np.round(random.lognormal(4.2 + 0.15 * difficulty, 0.35))
    ability = np.linspace(-3, 3, 31)[:, None]
    knows = special.expit(slope * (ability - difficulty))
    correct = guessing + (1 - guessing) * knows
    information = (slope * knows) ** 2 * (1 - correct) / correct
    target = np.round(0.1 + np.exp(-((ability - 0.4) ** 2) / 3), 2)
    scores = correct[::3]
    expected = 60 * scores.mean(axis=1)
    topics = sparse.csr_matrix(topic == np.arange(10)[:, None])
    blueprint = 60 * np.bincount(topic, minlength=10) / items
    alike = np.argsort(topic, kind="stable")[: items // 3 * 3].reshape(-1, 3)[::4]
    enemies = sparse.csr_matrix((alike[:, :, None] == np.arange(items)).any(axis=1))

    model = Builder()
    height = model.variables(1, cost=-1.0)
    choices = [model.variables(items, upper=1.0) for _ in range(forms)]
    for chosen in choices:
        model.constrain({chosen: information, height: -target}, lower=0.0)
        model.constrain({chosen: scores}, expected - 1, expected + 1)
        model.equate({chosen: np.ones((1, items))}, 60.0)
        model.constrain({chosen: seconds[None]}, upper=60 * math.ceil(seconds.mean()))
        model.constrain({chosen: topics}, np.floor(blueprint), np.ceil(blueprint))
        model.constrain({chosen: enemies}, upper=1.0)
    model.constrain(dict.fromkeys(choices, 1), upper=2.0)
    return model.finish()


def disclosure_audit(random: Random, scale: float) -> Lp:
    """The answers to a confidential census question that best explain a table builder's counts.

    A statistics office tests its own protection. Each count covers the residents who pass filters
    on three public traits, and is published with noise and rounded to a multiple of three. The
    unknowns lie between zero and one, and the sum of absolute errors, in people, is minimised.
    """
    residents, queries = (scaled(n, math.sqrt(scale), least=30) for n in (1800, 3000))
    # Age, income, schooling, occupation, street, birthplace, household size and month of birth.
    levels = np.array([80, 20, 8, 40, 60, 25, 6, 12])
    ordered = np.array([True, True, True, False, False, False, True, False])
    standing = random.randn(residents, 1)
    link = np.array([0.3, 0.8, 0.7, 0.7, 0.5, 0.3, -0.2, 0])
    latent = link * standing + np.sqrt(1 - link**2) * random.randn(residents, len(levels))
    traits = (levels * special.ndtr(latent) ** 1.3).astype(int)
    secret = random.rand(residents) < special.expit(-1 + 0.7 * latent[:, 0] - 0.6 * standing[:, 0])
    covered = np.ones((queries, residents), dtype=bool)
    for members in covered:
        for trait in random.choice(len(levels), 3, replace=False):
            kept = round(levels[trait] * random.uniform(0.45, 0.85))
            if ordered[trait]:
                ticked = random.randint(levels[trait] - kept + 1) + np.arange(kept)
            else:
                ticked = random.choice(levels[trait], kept, replace=False)
            members &= np.isin(traits[:, trait], ticked)
    counts = covered[:, secret].sum(axis=1)
    published = 3 * np.round((counts + random.laplace(0, 1.2, queries)) / 3)
    shown = published >= 6  # smaller cells are suppressed

    model = Builder()
    answers = model.variables(residents, upper=1.0)
    over, under = (model.variables(int(shown.sum()), cost=1.0) for _ in range(2))
    model.equate({answers: covered[shown].astype(float), over: -1, under: 1}, published[shown])
    model.equate({answers: np.ones((1, residents))}, float(secret.sum()))
    return model.finish()


def citizens_assembly(random: Random, scale: float) -> Lp:
    """The lottery over panels that gives the least likely volunteer the best chance of a seat.

    Every candidate panel meets exact quotas of gender, age, schooling and town or country. The
    old and the well schooled volunteer more often. Nobody's chance may exceed a half.
    """
    seats, panels = scaled(110, math.sqrt(scale), least=20), scaled(14000, math.sqrt(scale), 200)
    census = [[0.51, 0.49], [0.2, 0.26, 0.3, 0.24], [0.3, 0.42, 0.28], [0.62, 0.38]]
    keenness = [[0.95, 1.05], [0.6, 0.8, 1.2, 1.35], [0.55, 0.9, 1.65], [1.1, 0.85]]
    expected = np.array([7.0 * seats])
    profile = np.zeros((3 * panels, seats), dtype=int)
    for shares, keen in zip(census, keenness, strict=True):
        expected = np.outer(expected, np.multiply(shares, keen)).ravel()
        quota = np.searchsorted(np.cumsum(shares), (np.arange(seats) + 0.5) / seats)
        profile = profile * len(shares) + quota[random.rand(*profile.shape).argsort(axis=1)]
    volunteers = 2 + random.poisson(expected)
    wanted = np.array([np.bincount(panel, minlength=len(volunteers)) for panel in profile])
    wanted = wanted[(wanted <= volunteers).all(axis=1)][:panels]
    seated = np.vstack(
        [
            random.rand(count, len(wanted)).argsort(axis=0) < places
            for count, places in zip(volunteers, wanted.T, strict=True)
        ]
    )

    model = Builder()
    lottery = model.variables(len(wanted))
    chances = model.variables(len(seated), upper=0.5)
    least = model.variables(1, cost=-1.0)
    model.equate({lottery: seated.astype(float), chances: -1}, 0.0)
    model.constrain({chances: 1, least: -np.ones((len(seated), 1))}, lower=0.0)
    model.sum_to_one(lottery)
    return model.finish()
