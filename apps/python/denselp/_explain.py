"""Explaining the answer to a Model, or to a model of a package that has an adapter."""

import functools
import importlib
import json
from typing import Any

from . import _native
from ._explanation import Explanation
from ._folding import as_meant
from ._model import Model, Prepared

_PACKAGES = ("cvxpy", "linopy", "pulp", "pyomo")
_EXPLAIN_THEMSELVES = ("cvxpy", "pyomo")  # since a solve's rows or columns are not the user's


def explain(
    model: Any, *, perturb: str | None = None, trials: int = 5, seed: int = 1
) -> Explanation:
    """Gives ranging and uniqueness, an irreducible infeasible subset, or the ray.

    The model is a `Model`, or one of CVXPY, PuLP, Pyomo or linopy, whose own names are then used.
    `perturb`, "costs" or "rhs", also solves again under growing random errors in those.
    It raises ValueError for a malformed model, and at the optimum of a quadratic objective.
    """
    if perturb not in (None, "costs", "rhs"):
        raise ValueError(f'perturb must be None, "costs" or "rhs", not {perturb!r}')
    if trials < 1 or seed < 0:
        raise ValueError("trials must be positive, and seed not negative")
    explained = functools.partial(_explained, perturb=perturb, trials=trials, seed=seed)
    if isinstance(model, Model):
        return explained(model)
    package = _package_of(model)
    if package in _EXPLAIN_THEMSELVES:
        own = importlib.import_module(f".{package}._explaining", __package__)
        explanation: Explanation = own.explain_model(model, explained)
        return explanation
    adapter = importlib.import_module(f".{package}", __package__)
    return explained(as_meant(adapter.to_model(model)))


def _package_of(model: object) -> str:
    for kind in type(model).__mro__:
        if (package := kind.__module__.partition(".")[0]) in _PACKAGES:
            return package
    raise TypeError(
        "model must be a denselp.Model, or a model of CVXPY, PuLP, Pyomo or linopy, "
        f"not {type(model).__name__}"
    )


def _explained(model: Model, perturb: str | None, trials: int, seed: int) -> Explanation:
    with Prepared(model) as fields:
        facts, text = _native.explain(
            fields, None if perturb is None else perturb == "costs", trials, seed
        )
    explanation = Explanation(json.loads(facts))
    explanation._text = text
    return explanation
