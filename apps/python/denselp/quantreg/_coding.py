"""Turns a table's columns into the terms of a regression, and new data into the same terms."""

import dataclasses
from typing import Any

import numpy as np

from .._arrays import Doubles
from ._columns import Column, column, columns_of, complete_rows, is_frame

INTERCEPT = "Intercept"


def _reads_as_a_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def checked_levels(one: Column) -> list[Any] | None:
    """Those that occur, or None for a column of numbers."""
    if one.categories is None and not one.has_text():
        return None
    found = set(one.values.tolist())
    if one.categories is not None:
        levels = [level for level in one.categories if level in found]
    else:
        for row, value in enumerate(one.values):
            if not isinstance(value, str):
                text = next(at for at, other in enumerate(one.values) if isinstance(other, str))
                raise ValueError(
                    f"{one.name!r} mixes text, such as '{one.values[text]}' in {one.place(text)}, "
                    f"with other values, such as {value} in {one.place(row)}"
                )
        levels = sorted(found)
        if 2 * sum(map(_reads_as_a_number, levels)) > len(levels):
            raise ValueError(
                f"{one.name!r} holds numbers as text: convert it to numbers, or to a categorical"
            )
    if len(levels) == 1:
        raise ValueError(f"{one.name!r} has only the level '{levels[0]}'")
    if 2 * len(levels) > len(one.values):
        raise ValueError(
            f"{one.name!r} has {len(levels)} levels in {len(one.values)} rows, "
            "which is too many to give each a coefficient"
        )
    return levels


@dataclasses.dataclass(frozen=True)
class _Variable:
    name: str
    levels: list[Any] | None
    has_baseline: bool

    @property
    def names(self) -> list[str]:
        if self.levels is None:
            return [self.name]
        return [f"{self.name}[{level}]" for level in self.levels[self.has_baseline :]]

    def terms(self, one: Column) -> Any:
        if self.levels is None:
            return one.as_numbers()[:, None]
        number_of = {level: number for number, level in enumerate(self.levels)}
        codes = np.array([number_of.get(value, -1) for value in one.values.tolist()], int)
        if (codes < 0).any():
            row = int(codes.argmin())
            raise ValueError(
                f"{self.name!r} has '{one.values[row]}' in {one.place(row)}, "
                "a level that the fit has not seen"
            )
        return codes[:, None] == np.arange(self.has_baseline, len(self.levels))


class Coding:
    """Each level of a categorical column but the first gets a dummy.

    Without an intercept, the first such column has one for every level.
    """

    def __init__(self, columns: list[Column], has_intercept: bool) -> None:
        self._has_intercept = has_intercept
        self._variables = []
        has_constant = has_intercept
        for one in columns:
            levels = checked_levels(one)
            self._variables.append(_Variable(one.name, levels, has_constant))
            has_constant |= levels is not None
        self.names = [INTERCEPT] * has_intercept
        self.names += [name for variable in self._variables for name in variable.names]

    def matrix(self, columns: list[Column], rows: int) -> Doubles:
        matrix = np.ones((rows, len(self.names)))
        start = int(self._has_intercept)
        for variable, one in zip(self._variables, columns, strict=True):
            end = start + len(variable.names)
            matrix[:, start:end] = variable.terms(one)
            start = end
        return matrix

    def __call__(self, table: Any) -> Doubles:
        """A frame's columns are found by name, and an array's by position."""
        if not self._variables:
            return self.matrix([], len(table))
        if is_frame(table):
            keys = {str(key): key for key in getattr(table, "columns", table)}
            if absent := [one.name for one in self._variables if one.name not in keys]:
                raise ValueError(f"the data lack the column {absent[0]!r}")
            columns = [column(one.name, table[keys[one.name]]) for one in self._variables]
        else:
            columns = columns_of(table)
            if len(columns) != len(self._variables):
                raise ValueError(
                    f"X has the shape {np.shape(table)}, "
                    f"but needs a row of {len(self._variables)} for each sample"
                )
        return self.matrix(columns, len(complete_rows(columns, "refuse")))
