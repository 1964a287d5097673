"""Choosing weights for records: few dense rows, and a boxed column for each record."""

import numpy as np

from . import data
from .model import Builder, Lp, Random, scaled
from .regression import pairwise_products


def survey(random: Random, scale: float, widest: float = 5.0) -> Lp:
    """Calibrates a sample that has too many old graduates, with the least change of its weights.

    Each answer's mean, and each product's, must come within 1% of a standard deviation of the whole
    study's. No weight may change by over `widest` times. The answers are from the Cooperative
    Congressional Election Study of 2016, through stevedata. Next: the means of those who voted.
    """
    import pandas

    table = data.r_table("stevedata", "TV16").drop(columns=["uid", "lrelig", "lcograc", "lemprac"])
    has_voted = table.pop("votetrump").notna()
    table = table.dropna()
    labels = pandas.get_dummies(table[["state", "racef"]], dtype=float).to_numpy()
    answers = table.drop(columns=["state", "racef"]).to_numpy(float)
    features = np.hstack([labels, answers, pairwise_products(answers)])
    keenness = (table["age"] * (1 + table["collegeed"])).to_numpy(float)
    count = scaled(12000, scale)
    drawn = features[
        random.choice(len(table), count, count > len(table), keenness / keenness.sum())
    ]
    present = drawn.any(axis=0)
    features, drawn = features[:, present], drawn[:, present]

    model = Builder()
    raised = model.variables(count, cost=1.0, upper=widest - 1)
    lowered = model.variables(count, cost=1.0, upper=1 - 1 / widest)
    model.equate({raised: np.ones((1, count)), lowered: -np.ones((1, count))}, 0.0)
    gap, slack = (
        count * features.mean(axis=0) - drawn.sum(axis=0),
        count * features.std(axis=0) / 100,
    )
    rows = model.constrain({raised: drawn.T, lowered: -drawn.T}, gap - slack, gap + slack)
    of_voters = features[has_voted[table.index].to_numpy()].mean(axis=0)
    model.next_sides(rows, count * (of_voters - features.mean(axis=0)))
    return model.finish()


def loans(random: Random, scale: float, purity: float = 0.03) -> Lp:
    """Fills a pool with a third of the dollars on offer, for the most interest.

    No state, grade or purpose may have over 1.2 times its share. Each measure of the borrowers,
    also within each grade, stays within `purity` standard deviations of the safer side of its mean.
    The loans are Lending Club's, through openintro. Next: the most principal repaid so far.
    """
    import pandas

    table = data.r_table("openintro", "loans_full_schema")
    table = table.iloc[data.sample(random, len(table), scaled(9000, scale))]
    amount, rate = table[["loan_amount", "interest_rate"]].to_numpy(float).T
    groups = pandas.get_dummies(table[["state", "grade", "loan_purpose"]], dtype=float).to_numpy()
    measures = table.loc[:, "emp_length":"public_record_bankrupt"].select_dtypes("number")
    measures = measures.fillna(measures.median()).to_numpy(float)
    measures = measures[:, measures.std(axis=0) > 0]
    risks = measures - measures.mean(axis=0)
    risks = risks * np.sign(rate @ risks) - purity * measures.std(axis=0)
    by_grade = [risks * (table["grade"] == grade).to_numpy()[:, None] for grade in "ABCD"]
    pool = amount.sum() / 3

    model = Builder()
    shares = model.variables(len(table), cost=-amount * rate / 100, upper=1.0)
    model.equate({shares: amount[None]}, pool)
    model.constrain({shares: groups.T * amount}, upper=1.2 * (amount @ groups) / 3)
    model.constrain({shares: np.hstack([risks, *by_grade]).T * amount}, upper=0.0)
    model.next_cost(shares, -table["paid_principal"].to_numpy(float))
    return model.finish()
