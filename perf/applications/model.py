"""A linear program, and a builder that assembles one from groups of variables."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[Any]
Values = Array | float  # one number stands for all
Random = np.random.RandomState  # NumPy promises that this generator's streams never change


@dataclass(frozen=True)
class Lp:
    """Minimises cost'x with matrix x between the row bounds and x between the column bounds.

    The two steps lead to the next problem that a user might pose on the same matrix.
    """

    matrix: Any  # sparse, by columns
    cost: Array
    row_lower: Array
    row_upper: Array
    column_lower: Array
    column_upper: Array
    dense_blocks: list[tuple[range, range]]
    cost_step: Array
    side_step: Array

    @property
    def size(self) -> str:
        return "{} x {}".format(*self.matrix.shape)

    @property
    def is_full(self) -> bool:
        covered = sum(len(rows) * len(columns) for rows, columns in self.dense_blocks)
        return covered > 0.9 * len(self.row_lower) * len(self.cost)

    def moved(self, fraction: float) -> "Lp":
        """Goes part of the way to the next problem. By convexity it still has an optimum."""
        return replace(
            self,
            cost=self.cost + fraction * self.cost_step,
            row_lower=self.row_lower + fraction * self.side_step,
            row_upper=self.row_upper + fraction * self.side_step,
        )


class Builder:
    """Names each group of variables or constraints by its range of indices."""

    def __init__(self) -> None:
        self._columns = np.empty((4, 0))  # cost, lower bound, upper bound, step
        self._rows = np.empty((3, 0))  # lower bound, upper bound, step
        self._blocks: list[tuple[range, range, Any]] = []

    def variables(
        self, count: int, cost: Values = 0.0, lower: Values = 0.0, upper: Values = math.inf
    ) -> range:
        first = self._columns.shape[1]
        self._columns = _extended(self._columns, count, cost, lower, upper, 0.0)
        return range(first, first + count)

    def free(self, count: int, cost: Values = 0.0) -> range:
        return self.variables(count, cost, lower=-math.inf)

    def constrain(
        self, terms: dict[range, Any], lower: Values = -math.inf, upper: Values = math.inf
    ) -> range:
        """Bounds the sum of the terms, each a group of variables and its matrix.

        A NumPy array is a dense block, and a number is that multiple of the identity.
        """
        group, block = next(iter(terms.items()))
        count = len(group) if np.isscalar(block) else block.shape[0]
        rows = range(self._rows.shape[1], self._rows.shape[1] + count)
        self._rows = _extended(self._rows, count, lower, upper, 0.0)
        for group, block in terms.items():
            matrix = block * sparse.identity(count) if np.isscalar(block) else block
            if matrix.shape != (count, len(group)):
                raise ValueError(f"a block of {matrix.shape} in place of {count, len(group)}")
            self._blocks.append((rows, group, matrix))
        return rows

    def equate(self, terms: dict[range, Any], side: Values) -> range:
        return self.constrain(terms, side, side)

    def sum_to_one(self, group: range) -> range:
        return self.equate({group: np.ones((1, len(group)))}, 1.0)

    def set_cost(self, group: range, cost: Values) -> None:
        self._columns[0, group] = cost

    def next_cost(self, group: range, cost: Values) -> None:
        self._columns[3, group] = cost - self._columns[0, group]

    def next_sides(self, rows: range, shift: Values) -> None:
        """Both bounds of each row move by the shift in the next problem."""
        self._rows[2, rows] = shift

    def finish(self) -> Lp:
        values, row_indices, column_indices = [], [], []
        for rows, columns, block in self._blocks:
            entries = sparse.coo_matrix(block, dtype=float)
            values.append(entries.data)
            row_indices.append(entries.row + rows.start)
            column_indices.append(entries.col + columns.start)
        places = np.concatenate(row_indices), np.concatenate(column_indices)
        shape = self._rows.shape[1], self._columns.shape[1]
        matrix = sparse.csc_matrix((np.concatenate(values), places), shape)
        matrix.eliminate_zeros()
        return Lp(
            matrix,
            cost=self._columns[0],
            row_lower=self._rows[0],
            row_upper=self._rows[1],
            column_lower=self._columns[1],
            column_upper=self._columns[2],
            dense_blocks=[(r, c) for r, c, block in self._blocks if isinstance(block, np.ndarray)],
            cost_step=self._columns[3],
            side_step=self._rows[2],
        )


def _extended(table: Array, count: int, *lines: Values) -> Array:
    return np.hstack([table, [np.broadcast_to(line, count) for line in lines]])


def scaled(size: int, scale: float, least: int = 2) -> int:
    return max(least, round(size * scale))
