"""A model's explanation, with the status that its solve has."""

import copy
import dataclasses
from collections.abc import Callable
from typing import Any

from .._explanation import Explanation
from .._folding import constants_to_explain
from .._model import Model
from .._solve import solve
from ._program import Program


def explain_model(model: Any, explained: Callable[[Model], Explanation]) -> Explanation:
    """A solve keeps a row's constant apart from its bound, and so can see the rounding of each."""
    program = Program(model)
    # Their difference hides that, so it is taken of the decimals that they mean.
    meant = copy.copy(program)
    meant.constants = constants_to_explain(lambda _: program.as_written(), program.constants)
    written: Any = meant.as_written()
    explanation = explained(written)
    if explanation["status"] != "infeasible":
        return explanation
    solved = program.model_with(constants_to_explain(program.model_with, program.constants))
    if solve(solved).status == "infeasible":
        return explanation
    names = [*written.col_names, "(constant terms)"]
    return explained(dataclasses.replace(solved, row_names=written.row_names, col_names=names))
