"""pandas's labels. A labelled argument is put in the model's order, or refused."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any


def _dimensions(value: Any) -> int:
    """Zero for anything but a Series or a DataFrame."""
    pandas = sys.modules.get("pandas")
    return value.ndim if pandas and isinstance(value, pandas.Series | pandas.DataFrame) else 0


def unmixed(value: Any) -> Any:
    """Across a DataFrame's columns, pandas would round whole numbers to the others' floats."""
    return value.astype(object) if _dimensions(value) == 2 and value.dtypes.nunique() > 1 else value


def _as_series(value: Any) -> Any:
    """A DataFrame of one column or one row counts. None for anything else."""
    if _dimensions(value) == 2 and value.shape.count(1) == 1:
        return value.iloc[:, 0] if value.shape[1] == 1 else unmixed(value).iloc[0]
    return value if _dimensions(value) == 1 else None


def framed(value: Any) -> Any:
    """A list of Series as the DataFrame that has them as rows, and anything else as it is."""
    if isinstance(value, list | tuple) and value and all(_dimensions(row) == 1 for row in value):
        is_mixed = len({row.dtype for row in value}) > 1
        rows = [row.astype(object) if is_mixed else row for row in value]
        return sys.modules["pandas"].DataFrame(rows, dtype=object if is_mixed else None)
    return value


def by_column(value: Any) -> Any:
    """What `Axis.adopt` takes a matrix's column labels from. Anything else stays as it is."""
    if _dimensions(value) != 2:
        return value
    return value.iloc[0] if len(value) > 0 else None


def _only_counts(labels: Sequence[Any]) -> bool:
    return all(type(label) is int and label == k for k, label in enumerate(labels))


def has_labels(value: Any) -> bool:
    return _dimensions(value) == 2 and not all(_only_counts(axis.tolist()) for axis in value.axes)


def name_of(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)


class Axis:
    """The labels of a model's rows or columns, if it has any, and the names that it was given.

    pandas's default 0, 1, 2, ... says nothing against any other labels, so it goes by position.
    """

    def __init__(
        self, kind: str, labels: Sequence[Any] | None = None, names: Sequence[Any] | None = None
    ) -> None:
        self._kind = kind
        self._labels = labels
        self._names = names
        self._is_labelled = labels is not None and not _only_counts(labels)

    def part(self, at: Sequence[int]) -> "Axis":
        labels, names = (
            None if known is None else [known[k] for k in at]
            for known in (self._labels if self._is_labelled else None, self._names)
        )
        return Axis(self._kind, labels, names)

    def without(self, at: Sequence[int], count: int) -> "Axis":
        if self.keys is None:
            return Axis(self._kind)
        return self.part(sorted(set(range(count)).difference(at)))

    def grown(self, count: int, names: Callable[[], Sequence[str]]) -> "Axis":
        """`names` gives those of all the lines, the new ones among them."""
        if self.keys is not None:
            return Axis(self._kind, names=[*self.keys, *names()[len(self.keys) :]])
        return Axis(self._kind, None if self._labels is None else list(range(count)))

    @property
    def keys(self) -> Sequence[Any] | None:
        """By which a result is looked up."""
        return self._labels if self._names is None and self._is_labelled else self._names

    def adopt(self, values: Iterable[Any]) -> None:
        """Takes the labels of the first that has some, where the model has none of its own."""
        for series in map(_as_series, values):
            if series is None or self._is_labelled:
                continue
            own = series.index.tolist()
            if self._names and not set(map(name_of, own)).isdisjoint(map(name_of, self._names)):
                continue
            if self._labels is None or (
                len(own) == len(self._labels) and set(own) != set(self._labels)
            ):
                self._labels, self._is_labelled = own, not _only_counts(own)

    def vector(self, name: str, value: Any) -> Any:
        series = _as_series(value)
        if series is None:
            return value
        entries = series.to_numpy()[self._places(name, series.index)]
        return entries.tolist() if entries.dtype == object else entries  # which may hold None

    def table(self, name: str, value: Any, axis: int) -> Any:
        """That axis of a DataFrame is this one. A Series is one line."""
        value = framed(value)
        if _dimensions(value) != 2:
            return self.vector(name, value)
        places = self._places(name, value.axes[axis])
        return value.iloc[places] if axis == 0 else value.iloc[:, places]

    def _places(self, name: str, index: Any) -> Any:
        given = index.tolist()
        known = [labels for labels in (self._labels, self._names) if labels is not None]
        if not known or any(given == list(labels) for labels in known):
            return slice(None)
        texts = [name_of(label) for label in given]
        place = {text: at for at, text in enumerate(texts)}
        for labels in known:
            wanted = [name_of(label) for label in labels]
            if wanted == texts:
                return slice(None)
            if len(place) == len(texts) == len(wanted) and set(wanted) == place.keys():
                return [place[text] for text in wanted]
        if _only_counts(given) or self.keys is None:
            return slice(None)
        wanted = [name_of(label) for label in known[0]]
        missing = next((text for text in wanted if text not in place), None)
        foreign = next(iter(sorted(place.keys() - set(wanted))), None)
        fault = (
            f"lacks the {self._kind} {missing!r}"
            if missing is not None
            else f"has the label {foreign!r}, which is no {self._kind} of the model"
            if foreign is not None
            else "repeats a label, and is in another order than the model"
        )
        raise ValueError(f"{name} {fault}; to go by position, pass its .to_numpy()")


def axes_of(matrix: Any, row_names: Any, col_names: Any) -> tuple[Axis, Axis]:
    rows, columns = (
        (axis.tolist() for axis in matrix.axes) if _dimensions(matrix) == 2 else (None, None)
    )
    return (
        Axis("row", rows, None if row_names is None else list(row_names)),
        Axis("column", columns, None if col_names is None else list(col_names)),
    )
