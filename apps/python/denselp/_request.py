"""A solve's options, and the functions that hear of its course."""

import functools
import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _native
from ._arrays import Doubles
from ._result import Basis


class Progress(NamedTuple):
    """The state of a running solve, as a `progress=` function gets it.

    Attributes:
        phase: What is running, in the words of the log, such as "dual", "barrier" or "proof".
        iterations: The iterations so far. In the phase "cases", the finished cases.
        seconds: The time since the solve began.
        objective: An estimate of the objective, or NaN in a phase that has none.
        infeasibility: What the phase drives to zero, in the solver's own scaling.
        bound: The ellipsoid method's bound on the optimum, or None.
    """

    phase: str
    iterations: int
    seconds: float
    objective: float
    infeasibility: float
    bound: float | None


def option_words(options: dict[str, Any]) -> dict[str, str]:
    return {name: str(value).lower() for name, value in options.items() if value is not None}


@functools.cache
def _warn_of_the_blas_once() -> None:
    depth, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    for text in _native.blas_warnings():
        warnings.warn(text, RuntimeWarning, stacklevel=depth)


def request(
    options: dict[str, Any],
    basis: Basis | None = None,
    verbose: bool = False,
    callback: Callable[[Doubles, int], object] | None = None,
) -> _native.Request:
    _warn_of_the_blas_once()
    progress = options.get("progress")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {type(progress).__name__}")

    def asks_to_stop(*fields: Any) -> bool:
        try:
            if progress is not None:
                progress(Progress(*fields))
        except StopIteration:
            return True
        return False

    return _native.Request(
        option_words(options | {"progress": None}),
        basis,
        print if verbose or options.get("trace") else None,
        callback,
        None if progress is None else asks_to_stop,
    )
