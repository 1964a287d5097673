"""Constants that a modelling layer has added up before denselp sees them.

Amounts that add up to a budget of 1000 leave 1e-13 of either sign, and the solver cannot know that
this is a rounding of 1000. But such a difference is a whole multiple of the last bit of what
cancelled, so its own last nonzero bit, its *grain*, shows their size.
"""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._model import Model
from ._result import Result
from ._solve import solve

_GRAINS_OF_A_SUM = 32  # how far its roundings may add up
_COARSEST_GRAIN = 2.0**-27  # a plain binary fraction has a coarser one
_RARITY = 1e3  # of a decimal that lies so near by chance


def _grains(numbers: Doubles) -> Doubles:
    mantissas, exponents = np.frexp(numbers)
    bits = np.ldexp(np.abs(mantissas), 53).astype(np.int64)
    return np.asarray(np.ldexp(bits & -bits, exponents - 53))


def _meant(constants: Doubles) -> tuple[Doubles, float]:
    """Each as the short decimal that it misses by a few grains, if any, and the largest change."""
    shape, constants = constants.shape, constants.ravel()
    meant, change = constants.copy(), 0.0
    grains = _grains(np.where(np.isfinite(constants), constants, 0))
    for k in np.flatnonzero((grains > 0) & (grains <= _COARSEST_GRAIN)):
        reach = _GRAINS_OF_A_SUM * grains[k]
        decimal = round(float(constants[k]), int(-np.log10(_RARITY * reach)))
        if abs(decimal - constants[k]) <= reach:
            meant[k] = decimal
            change = max(change, abs(decimal - constants[k]) / (grains[k] * 2.0**52))
    return meant.reshape(shape), change


def solve_folded(
    model_with: Callable[[Doubles], Model], constants: Doubles, **options: Any
) -> Result:
    """Where those constants conflict, the decimals that they mean are tried, as a nearby model."""
    result = solve(model_with(constants), **options)
    if result.status != "infeasible" or options.get("exact"):
        return result
    meant, change = _meant(constants)
    if change == 0:
        return result
    mended = solve(model_with(meant), **options)
    proof = mended.verification
    if mended.status == "infeasible":
        return result
    if proof.grade not in ("exact", "enclosed", "nearby"):
        return mended
    proof = dataclasses.replace(proof, grade="nearby", change=max(proof.change, change))
    return dataclasses.replace(mended, verification=proof)


def constants_to_explain(model_with: Callable[[Doubles], Model], constants: Doubles) -> Doubles:
    """Those, or where they conflict the ones that `solve_folded` tries in their place."""
    meant, change = _meant(constants)
    is_kept = change == 0 or solve(model_with(constants)).status != "infeasible"
    return constants if is_kept else meant


def as_meant(model: Model) -> Model:
    """The model to explain, where the constants are in the rows' bounds, which are arrays."""

    def model_with(sides: Doubles) -> Model:
        return dataclasses.replace(model, row_lower=sides[0], row_upper=sides[1])

    return model_with(
        constants_to_explain(model_with, np.array([model.row_lower, model.row_upper], float))
    )
