"""What the parts of a problem are called."""

import re
from collections.abc import Iterable
from typing import Any

_LONGEST_TEXT = 60
_MOST_NUMBERS = 3  # of an array that is spelt out
_BROADCAST = re.compile(r"Promote\(([^()]*), \([\d, ]*\)\)")


def text_of(part: Any) -> str:
    """A constraint or an expression in one short line, with an array's shape in its place."""
    text = str(part).replace(", None, False)", ")")  # which are the defaults of axis and keepdims
    arrays = [one for one in part.constants() if one.size > _MOST_NUMBERS]
    for array in sorted(arrays, key=lambda one: -one.size):
        if (spelt := array.name()).lstrip().startswith(("[", "(", "<")):
            text = text.replace(spelt, f"<{'x'.join(map(str, array.shape))}>")
    text = _BROADCAST.sub(r"\1", " ".join(text.split()))
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]} ... {text[-half:]}"


def title_of(constraint: Any, place: int) -> tuple[str, str]:
    """What stands before an entry's index, and what stands after it."""
    label = getattr(constraint, "label", None)
    return (label, "") if label else (f"constraints[{place}]", f": {text_of(constraint)}")


def subscript(index: Iterable[int]) -> str:
    inside = ",".join(map(str, index))
    return f"[{inside}]" if inside else ""
