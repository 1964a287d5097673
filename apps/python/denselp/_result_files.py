"""A result's files."""

import dataclasses
import math
import os
import warnings
from typing import Any

from . import _native
from ._labels import name_of
from ._model import Model, Path, Prepared
from ._result import VECTORS, Result, Verification, claim_of, is_exact, result_from

_FORMS = ("CSV", "TXT", "BAS", "HTML", "VIPR")


def write_as(
    form: str,
    path: Path,
    model: dict[str, Any],
    result: Result,
    exact: bool,
    request: _native.Request | None = None,
) -> None:
    record = ("basis", "verification", "iterations", "iterations_by_method", "seconds", "stages")
    fields = claim_of(result, exact) | {key: getattr(result, key) for key in record}
    fields["method"] = result.method or "auto"
    if remark := _native.write_result(model, fields, exact, os.fsencode(path), form, request):
        warnings.warn(remark, stacklevel=3)


def write_result(path: Path, model: Model, result: Result) -> None:
    """Writes a result in one of the command line's formats.

    Args:
        path: The file. The ending .csv gives CSV, .txt a table, .bas the basis, .html a report,
            .vipr an exact result's proof, and any other JSON.
        model: The `Model` that was solved.
        result: Its `Result`. A proved one is first checked against the model.

    Raises:
        ValueError: The result is of another model or lacks what the format needs, or the file
            cannot be written.
    """
    ending = os.fsdecode(path).removesuffix(".gz").rpartition(".")[2].upper()
    exact = is_exact(result)
    with Prepared(model, exact=exact) as fields:
        for key in ("row_names", "col_names"):
            own = getattr(result, key)
            if own is not None and fields[key] and list(map(name_of, own)) != fields[key]:
                raise ValueError(f"the result is not of this model: their {key} differ")
        if result.verification:
            found = Verification(**_native.verify(fields, claim_of(result, exact), 1e-7, exact))
            if not found:
                raise ValueError(f"the result is not of this model: {found.reason}")
        write_as(ending if ending in _FORMS else "JSON", path, fields, result, exact)


def read_result(
    path: Path, model: Model, *, exact: bool = False, tolerance: float = 1e-7
) -> Result:
    """Reads a solution by denselp or by another solver, and checks it against the model.

    Args:
        path: The solution file. Its format is told from its content.
        model: The `Model` that it claims to solve.
        exact: Whether to keep the file's fractions and check them exactly.
        tolerance: As in `verify`.

    Returns:
        A `Result`. Its status is only the file's claim, and `verification` says whether it holds.

    Raises:
        OSError: The file is not there.
        ValueError: The file has a fault, or is of another model.
    """
    if not 0 <= tolerance < math.inf:
        raise ValueError("the tolerance must be a finite number, zero or more")
    os.stat(path)
    prepared = Prepared(model, exact=exact)
    with prepared as fields:
        found = _native.read_result(fields, exact, os.fsencode(path), tolerance)
        rows, columns = fields["A"].shape
    absent: dict[str, Any] = {
        key: None for key in VECTORS if len(found[key]) == 0 and rows * columns > 0
    }
    return dataclasses.replace(result_from(found | prepared.keys), method="", **absent)
