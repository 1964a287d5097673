"""Reads the columns of arrays, mappings and data frames, and finds their missing values."""

import dataclasses
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Doubles, is_sparse


@dataclasses.dataclass(frozen=True)
class Column:
    name: str
    values: NDArray[Any]
    is_missing: NDArray[np.bool_]
    categories: list[Any] | None = None
    index: Any = None

    def take(self, rows: Any) -> "Column":
        index = None if self.index is None else self.index[rows]
        return Column(self.name, self.values[rows], self.is_missing[rows], self.categories, index)

    def place(self, row: int) -> str:
        label = row if self.index is None else self.index[row : row + 1].tolist()[0]
        return f"row {label!r}"

    def has_text(self) -> bool:
        if self.values.dtype.kind == "O":
            return any(isinstance(value, str) for value in self.values)
        return self.values.dtype.kind in "UT"

    def as_numbers(self) -> Doubles:
        """They must be finite."""
        if self.values.dtype.kind not in "biuf":
            for row, value in enumerate(self.values):
                is_number = isinstance(value, numbers.Number | np.bool_)
                if not is_number or isinstance(value, complex | np.timedelta64):
                    raise ValueError(
                        f"{self.name!r} needs real numbers, but {self.place(row)} has '{value}'"
                    )
        values = self.values.astype(float, copy=False)
        if not (is_finite := np.isfinite(values)).all():
            row = int(is_finite.argmin())
            raise ValueError(f"{self.name!r} is {values[row]} in {self.place(row)}")
        return values


def _is_pandas(value: Any) -> bool:
    return hasattr(value, "iloc")


def is_frame(value: Any) -> bool:
    return isinstance(value, Mapping) or hasattr(value, "columns")


def _array(value: Any) -> NDArray[Any]:
    if np.ma.isMaskedArray(value):
        return np.where(np.ma.getmaskarray(value), np.array(None), value.data)
    array = np.asarray(value)
    # NumPy would turn the numbers and the NaNs among a list's strings into strings.
    return np.array(value, object) if array.dtype.kind == "U" else array


def column(name: str, value: Any) -> Column:
    if _is_pandas(value) and value.ndim == 2 and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if _is_pandas(value) and value.ndim == 1:
        categories = list(value.cat.categories) if value.dtype.name == "category" else None
        return Column(name, value.to_numpy(), value.isna().to_numpy(), categories, value.index)
    values = _array(value)
    if values.ndim == 0 or values.shape[1:] not in ((), (1,)):
        raise ValueError(f"{name!r} must be one column, but has the shape {values.shape}")
    values = values.reshape(-1)
    if values.dtype.kind == "O":
        return Column(name, values, np.array([v is None or v != v for v in values], bool))
    return Column(name, values, values != values)


def columns_of(table: Any) -> list[Column]:
    """An array's columns are named x1, x2 and so on."""
    if _is_pandas(table) and table.ndim == 1:
        return [column("x1" if table.name is None else str(table.name), table)]
    if _is_pandas(table) or isinstance(table, Mapping):
        return [column(str(name), values) for name, values in table.items()]
    if is_frame(table):
        return [column(str(name), table[name]) for name in table.columns]
    array = _array(table.toarray() if is_sparse(table) else table)
    if array.ndim not in (1, 2):
        raise ValueError(f"X must have a row for each sample, but has the shape {array.shape}")
    by_columns = array.T if array.ndim == 2 else [array]
    return [column(f"x{number}", values) for number, values in enumerate(by_columns, 1)]


def named_or_given(role: str, value: Any, table: Any) -> Column:
    """`value` is a column, or the name of one in the table."""
    if not isinstance(value, str):
        name = getattr(value, "name", None)
        return column(name if isinstance(name, str) and name else role, value)
    if not is_frame(table) or value not in getattr(table, "columns", table):
        raise ValueError(f"{role} is {value!r}, but the data have no column of that name")
    return column(value, table[value])


def complete_rows(columns: list[Column], missing: str) -> NDArray[np.bool_]:
    """Checks that the columns line up, and refuses a missing value unless asked to drop its row."""
    first = columns[0]
    labelled = next((one for one in columns if one.index is not None), first)
    is_complete = np.ones(len(first.values), bool)
    for one in columns:
        if len(one.values) != len(first.values):
            raise ValueError(
                f"{one.name!r} has {len(one.values)} rows, "
                f"but {first.name!r} has {len(first.values)}"
            )
        if one.index is not None and not one.index.equals(labelled.index):
            raise ValueError(
                f"{one.name!r} and {labelled.name!r} have different indexes: "
                "align them, or pass an array to match rows by position"
            )
        if one.is_missing.any():
            if missing != "drop":
                raise ValueError(
                    f"{one.name!r} is missing in {one.place(int(one.is_missing.argmax()))} "
                    f"({one.is_missing.sum()} in all); a fit with missing='drop' omits such rows"
                )
            is_complete &= ~one.is_missing
    return is_complete
