"""Explaining a model's answer."""

import json
from typing import Any

from . import _native
from ._model import Model, Prepared


class Explanation(dict[str, Any]):
    """The keys of `denselp explain`'s JSON, with None for an endless range. It prints as text."""

    _text = ""

    def __repr__(self) -> str:
        return f"<denselp.Explanation with {', '.join(self)}; print it for the text>"

    def __str__(self) -> str:
        return f"{self['status']}\n{self._text}"


def explain(
    model: Model, *, perturb: str | None = None, trials: int = 5, seed: int = 1
) -> Explanation:
    """Gives ranging and uniqueness, an irreducible infeasible subset, or the ray.

    `perturb`, "costs" or "rhs", also solves again under growing random errors in those.
    """
    if perturb not in (None, "costs", "rhs"):
        raise ValueError(f'perturb must be None, "costs" or "rhs", not {perturb!r}')
    if trials < 1 or seed < 0:
        raise ValueError("trials must be positive, and seed not negative")
    with Prepared(model) as fields:
        facts, text = _native.explain(
            fields, None if perturb is None else perturb == "costs", trials, seed
        )
    explanation = Explanation(json.loads(facts))
    explanation._text = text
    return explanation
