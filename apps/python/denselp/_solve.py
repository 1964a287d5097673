"""Solving and verifying a Model."""

import math
import os
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from . import _arrays, _native
from ._arrays import Doubles
from ._explanation import Explanation  # noqa: F401  (stored pickles look for it here)
from ._model import Model, Path, Prepared, model_from
from ._request import request
from ._result import Basis, Result, Verification, claim_of, is_exact, result_from
from ._result_files import write_as

Oracle = Callable[[Doubles], tuple[Any, float | None, float | None] | None]


def solve(
    model: Model,
    *,
    exact: bool = False,
    basis: Basis | None = None,
    oracle: Oracle | None = None,
    report: Path | None = None,
    vipr: Path | None = None,
    verbose: bool = False,
    **options: Any,
) -> Result:
    """Solves a model and proves the answer.

    Args:
        model: A `Model`.
        exact: Whether to solve in rational numbers. The data may then be ints, Fractions, Decimals
            or strings such as "1/3", and a float is the binary fraction that it is.
        basis: A `Basis` to start from. The barrier and PDHG ignore it.
        oracle: A function that stands for further rows. It takes a point, and returns None or a row
            that the point violates, as `(coefficients, lower, upper)`. The ellipsoid method then
            runs, and the result's `details["model"]` holds the rows that the proof refers to.
        report: An HTML file to write, with figures of the solve.
        vipr: A file for the exact proof in the VIPR format. It implies `exact`.
        verbose: Whether to print the log.
        options: Any of the keywords below.

    Options:
        method: "auto" (the default), "dual", "primal", "barrier", "pdhg", "q-simplex", "tableau",
            "revised", "exterior" or "ellipsoid".
        threads: The most threads to use. The default is all that the process may use.
        time_limit: The seconds after which to stop.
        iteration_limit: The iterations, of all methods together, after which to stop.
        presolve: False works on every row and column as given.
        crossover: False returns the barrier's interior point, with no basis and the grade
            "residual".
        proof: "rigorous" (the default), or "residual" to accept small residuals as the proof.
        tolerance: The largest residual that the grade "residual" allows. The default is 1e-7.
        progress: A function that gets a `Progress` about ten times a second. If it raises
            StopIteration, the solve ends as "interrupted".
        trace: True prints each step of "q-simplex" or of a classical method.
        pricing, start, update, reinversion: As on the command line, for a classical simplex.
        scheme, cut, cut_row, blow_up, radius, gap, precision: Likewise, for the ellipsoid.

    Returns:
        A `Result`, whatever the status.

    Raises:
        ValueError: The model, the basis or an option is malformed, or a file cannot be written. If
            the objective is not convex, the error's `direction` is a vector that shows it.
        TypeError: `model` is no `Model`, or holds something other than real numbers.
    """
    asked = request(options, basis, verbose)
    exact = exact or vipr is not None
    if oracle is not None and (exact or report is not None):
        raise ValueError("an oracle cannot be solved with exact=True, nor with a report")
    for path in (report, vipr):
        if path is not None:
            _native.check_writable(os.fsencode(path))
    if report is not None:
        asked.keep_history()
    prepared = Prepared(model, exact=exact)
    if vipr is not None and prepared.is_quadratic:
        raise ValueError("VIPR needs a linear objective, and this model's is quadratic")
    with prepared as fields:
        if oracle is not None:
            found, rows = _native.solve_with_oracle(fields, _checked(oracle), asked)
            found["details"]["model"] = model_from(rows)
            return result_from(found | {"col_names": prepared.columns.keys})
        result = result_from(_native.solve(fields, asked, exact) | prepared.keys)
        if report is not None:
            write_as("HTML", report, fields, result, exact, asked)
        if vipr is not None and result.status in ("optimal", "infeasible"):
            write_as("VIPR", vipr, fields, result, exact)
        elif vipr is not None:
            warnings.warn(f"VIPR has no proof for the status {result.status}", stacklevel=2)
        return result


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
    """Solves several models: small ones side by side, and large ones in turn on all threads.

    It takes `exact` and the options of `solve`, and returns a `Result` for each model, in order. A
    malformed model raises ValueError with its index.
    """
    asked = request(options)
    prepared = []
    for number, model in enumerate(models):
        try:
            prepared.append(Prepared(model, exact=exact, may_borrow=False))
        except ValueError as error:
            raise ValueError(f"models[{number}]: {error}") from None
    found = _native.solve_many([one.fields for one in prepared], asked, exact)
    return [result_from(fields | one.keys) for fields, one in zip(found, prepared, strict=True)]


def verify(model: Model, result: Result, *, tolerance: float = 1e-7) -> Verification:
    """Checks a claim from any solver against the model.

    Args:
        model: A `Model`.
        result: The claim, such as `Result("optimal", values=x)`. It needs no duals and no ray. One
            that holds Fractions is checked exactly.
        tolerance: The largest relative residual, and error of the objective, that may pass.

    Returns:
        A `Verification`. If the claim does not hold, it is false and its `reason` says why.

    Raises:
        ValueError: The model is malformed, or the status is unknown.
    """
    exact = is_exact(result)
    claim = claim_of(result, exact)
    with Prepared(model, exact=exact) as fields:
        return Verification(**_native.verify(fields, claim, tolerance, exact))
