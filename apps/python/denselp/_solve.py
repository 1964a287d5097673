"""Solving, verifying and explaining a Model."""

import json
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from . import _arrays, _native
from ._arrays import Doubles
from ._model import Model, Prepared, model_from
from ._result import VECTORS, Basis, Result, Verification, result_from

Oracle = Callable[[Doubles], tuple[Any, float | None, float | None] | None]


def option_words(options: dict[str, Any]) -> dict[str, str]:
    return {name: str(value).lower() for name, value in options.items() if value is not None}


def request(
    options: dict[str, Any],
    basis: Basis | None = None,
    verbose: bool = False,
    callback: Callable[[Doubles, int], object] | None = None,
) -> _native.Request:
    return _native.Request(
        option_words(options), basis, print if verbose or options.get("trace") else None, callback
    )


def solve(
    model: Model,
    *,
    exact: bool = False,
    basis: Basis | None = None,
    oracle: Oracle | None = None,
    verbose: bool = False,
    **options: Any,
) -> Result:
    """Solves a model and proves the answer.

    The options are those of the command line: `method`, `threads`, `time_limit`, `iteration_limit`,
    `crossover`, `presolve`, `trace`, and those of the classical methods.

    With `exact`, the data may be ints, Fractions, Decimals or strings such as "1/3", and the answer
    is in Fractions. An `oracle` takes a point and returns None, or a row that the point violates as
    `(coefficients, lower, upper)`; the ellipsoid method then runs, and `details["model"]` holds the
    rows that the certificate refers to.
    """
    asked = request(options, basis, verbose)
    with Prepared(model, exact=exact) as fields:
        if oracle is None:
            return result_from(_native.solve(fields, asked, exact))
        if exact:
            raise ValueError("an oracle cannot be solved with exact=True")
        found, rows = _native.solve_with_oracle(fields, _checked(oracle), asked)
        found["details"]["model"] = model_from(rows)
        return result_from(found)


def _checked(oracle: Oracle) -> Callable[[Doubles], object]:
    def ask(point: Doubles) -> tuple[Doubles, float, float] | None:
        row = oracle(point)
        if row is None:
            return None
        if not isinstance(row, tuple | list) or len(row) != 3:
            raise ValueError("the oracle must return None or (coefficients, lower, upper)")
        return (
            _arrays.vector("the oracle's row", row[0], len(point), broadcast=False),
            -math.inf if row[1] is None else float(row[1]),
            math.inf if row[2] is None else float(row[2]),
        )

    return ask


def solve_many(models: Iterable[Model], *, exact: bool = False, **options: Any) -> list[Result]:
    """Solves small models side by side, and large ones in turn on all threads."""
    asked = request(options)
    prepared = []
    for number, model in enumerate(models):
        try:
            prepared.append(Prepared(model, exact=exact, may_borrow=False))
        except ValueError as error:
            raise ValueError(f"models[{number}]: {error}") from None
    found = _native.solve_many([one.fields for one in prepared], asked, exact)
    return [result_from(fields) for fields in found]


def verify(model: Model, result: Result, *, tolerance: float = 1e-7) -> Verification:
    """Checks a claim from anywhere against the model. One in Fractions is checked exactly."""
    vectors = {key: getattr(result, key) for key in VECTORS}
    given = [np.ravel(entries) for entries in vectors.values() if entries is not None]
    exact = any(entries.size > 0 and isinstance(entries[0], Fraction) for entries in given)
    claim: dict[str, Any] = {"status": result.status, "objective": result.objective}
    for key, entries in vectors.items():
        if entries is None:
            claim[key] = None
        elif exact:
            claim[key] = [_arrays.exact_number(key, entry) for entry in entries]
        else:
            claim[key] = _arrays.doubles(key, entries).ravel()
    with Prepared(model, exact=exact) as fields:
        return Verification(**_native.verify(fields, claim, tolerance, exact))


class Explanation(dict[str, Any]):
    """The keys of `denselp explain`'s JSON, with None for an endless range. It prints as text."""

    _text = ""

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
