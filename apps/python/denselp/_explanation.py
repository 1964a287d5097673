"""What `explain` returns."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Source(NamedTuple):
    """The user's own constraint or variable, and the index of an entry in it.

    `entry` is None for a row or a column that CVXPY added on behalf of that object.
    """

    object: Any
    entry: tuple[int, ...] | None


class Explanation(dict[str, Any]):
    """The keys of `denselp explain`'s JSON, with None for an endless range. It prints as text.

    For a CVXPY problem, `sources` gives the `(object, entry)` behind each name.
    """

    sources: Mapping[str, Source] = {}
    _text = ""

    def __repr__(self) -> str:
        return f"<denselp.Explanation with {', '.join(self)}; print it for the text>"

    def __str__(self) -> str:
        return f"{self['status']}\n{self._text}"
