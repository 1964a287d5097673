"""Writes an LP as free MPS and as NumPy arrays.

No library writes the MPS: HiGHS drops the tiny coefficients that these models are meant to have,
and `denselp convert` would need the identity blocks as dense arrays.
"""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .model import Lp


def deserves_a_dense_twin(rows: int, columns: int, nonzeros: int) -> bool:
    return 10 * nonzeros >= rows * columns


def write(lp: Lp, path: Path) -> None:
    """Writes MPS to the path, and an .npz beside it if a tenth of the matrix is nonzero."""
    write_mps(lp, path)
    rows, columns = lp.matrix.shape
    if deserves_a_dense_twin(rows, columns, lp.matrix.nnz):
        np.savez(
            path.with_suffix(".npz"),
            A=lp.matrix.toarray(),
            c=lp.cost,
            row_lower=lp.row_lower,
            row_upper=lp.row_upper,
            col_lower=lp.column_lower,
            col_upper=lp.column_upper,
        )


def write_mps(lp: Lp, path: Path) -> None:
    senses, sides, ranges = _row_sections(lp)
    sections = {
        "ROWS": [" N cost\n", *senses],
        "COLUMNS": _column_section(lp),
        "RHS": sides,
        "RANGES": ranges,
        "BOUNDS": _bound_section(lp),
    }
    with path.open("w") as file:
        print("NAME", path.stem, "FREE", file=file)  # Clp needs the last word
        for title, lines in sections.items():
            print(title, file=file)
            file.writelines(lines)
        print("ENDATA", file=file)


def _row_sections(lp: Lp) -> tuple[list[str], list[str], list[str]]:
    senses, sides, ranges = [], [], []
    for i, (lower, upper) in enumerate(np.column_stack([lp.row_lower, lp.row_upper]).tolist()):
        sense, side = ("L", upper) if upper < math.inf else ("G", lower)
        senses.append(f" {'E' if lower == upper else sense} r{i}\n")
        sides.append(f" side r{i} {side}\n")
        if 0 < upper - lower < math.inf:
            ranges.append(f" width r{i} {upper - lower}\n")
    return senses, sides, ranges


def _column_section(lp: Lp) -> Iterator[str]:
    rows, values = (
        np.split(a, lp.matrix.indptr[1:-1]) for a in (lp.matrix.indices, lp.matrix.data)
    )
    for j, cost in enumerate(lp.cost.tolist()):
        yield f" x{j} cost {cost}\n"
        yield "".join(map(f" x{j} r{{}} {{}}\n".format, rows[j].tolist(), values[j].tolist()))


def _bound_section(lp: Lp) -> Iterator[str]:
    bounds = np.column_stack([lp.column_lower, lp.column_upper]).tolist()
    for j, (lower, upper) in enumerate(bounds):
        if (lower, upper) == (-math.inf, math.inf):
            yield f" FR bound x{j}\n"
            continue
        if lower != 0:
            yield f" LO bound x{j} {lower}\n" if lower > -math.inf else f" MI bound x{j}\n"
        if upper < math.inf:
            yield f" UP bound x{j} {upper}\n"
