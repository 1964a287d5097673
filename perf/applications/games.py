"""Game theory: optimal mixed strategies."""

import math

import numpy as np

from .model import Array, Builder, Lp, Random, scaled


def deployments(troops: int) -> Array:
    """Every way to divide the troops among three fields, one to a row."""
    first_cut, second_cut = np.triu_indices(troops + 1)
    return np.column_stack([first_cut, second_cut - first_cut, troops - second_cut])


def blotto(random: Random, scale: float) -> Lp:
    """Borel's Colonel Blotto game for the side with three more troops. Its payoffs tie widely.

    The larger force on a field wins that field's worth. Next: each enemy plan carries a toll.
    """
    troops = scaled(45, math.sqrt(scale), least=4)
    ours, enemy = deployments(troops), deployments(troops - 3)
    payoff = np.zeros((len(enemy), len(ours)))
    for field, worth in enumerate(random.randint(3, 6, size=3)):
        payoff -= worth * np.sign(np.subtract.outer(enemy[:, field], ours[:, field]))
    model = Builder()
    mixture, value = model.variables(len(ours)), model.free(1, cost=-1.0)
    replies = model.constrain({mixture: payoff, value: -np.ones((len(enemy), 1))}, lower=0.0)
    model.sum_to_one(mixture)
    model.next_sides(replies, random.uniform(0, 2, len(enemy)))
    return model.finish()
