"""The classical methods of continuous optimisation, on Python callables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _native
from ._arrays import Doubles
from ._request import option_words

OfPoint = Callable[[Doubles], Any]
Function = OfPoint | tuple[OfPoint | None, ...]


class Evaluations(NamedTuple):
    """How often a method called a function and its derivatives.

    Attributes:
        values: The calls of the function, those for differences included.
        gradients: The calls of its gradient.
        hessians: The calls of its Hessian.
    """

    values: int
    gradients: int
    hessians: int


@dataclass
class Minimum:
    """Where `minimize` ended.

    Attributes:
        status: "local_minimum" if the point passed a numerical test of optimality. Otherwise
            "not_a_minimum", "stalled", "infeasible", "infeasible_start", "not_a_number",
            "diverged", "iteration_limit", "time_limit" or "interrupted".
        reason: More about the status, or an empty string.
        x: The last point.
        objective: The function's value there.
        multipliers: The Lagrange multipliers of the inequalities, and then of the equalities.
        stationarity: The relative size of the Lagrangian's gradient.
        feasibility: The relative violation of the constraints.
        complementarity: The relative product of the multipliers and their constraints' slack.
        method: The method that gave the point.
        iterations: The method's iterations.
        evaluations: The `Evaluations` of the objective.
        constraint_evaluations: The `Evaluations` of the constraints.
        path: With `record_path=True`, the points on the way. A long path is thinned out.
    """

    status: str
    reason: str
    x: Doubles
    objective: float
    multipliers: Doubles
    stationarity: float
    feasibility: float
    complementarity: float
    method: str
    iterations: int
    evaluations: Evaluations
    constraint_evaluations: Evaluations
    path: list[Doubles] = field(repr=False)

    @property
    def success(self) -> bool:
        """Whether the status is "local_minimum"."""
        return self.status == "local_minimum"


def _returning(name: str, function: OfPoint, size: int) -> Callable[[Doubles], Doubles]:
    def call(x: Doubles) -> Doubles:
        answer = function(x)
        entries = np.asarray(answer.toarray() if hasattr(answer, "toarray") else answer)
        if entries.size != size or entries.dtype.kind not in "fiub":
            wanted = "a real number" if size == 1 else f"{size} real numbers"
            raise ValueError(f"{name} must return {wanted}, not {answer!r:.80}")
        return np.ascontiguousarray(entries, dtype=np.float64).reshape(size)

    return call


def _callables(name: str, function: Function, n: int) -> tuple[OfPoint | None, ...]:
    parts = function if isinstance(function, tuple) else (function,)
    value, gradient, hessian, *more = (*parts, None, None, None)
    if not callable(value) or any(more) or not all(p is None or callable(p) for p in parts):
        raise ValueError(f"{name} needs a callable, with callables or None as its derivatives")
    as_array = _returning(name, value, 1)
    return (
        lambda x: float(as_array(x)[0]),
        None if gradient is None else _returning(f"the gradient of {name}", gradient, n),
        None if hessian is None else _returning(f"the Hessian of {name}", hessian, n * n),
    )


def minimize(
    fun: OfPoint,
    x0: Any,
    *,
    jac: OfPoint | None = None,
    hess: OfPoint | None = None,
    inequalities: Iterable[Function] = (),
    equalities: Iterable[Function] = (),
    interval: tuple[float, float] | None = None,
    **options: Any,
) -> Minimum:
    """Seeks a local minimum of a nonlinear function.

    A derivative that is left out is taken by differences.

    Args:
        fun: The objective, which takes a vector and returns a number.
        x0: The start.
        jac: The objective's gradient.
        hess: The objective's Hessian.
        inequalities: Functions that must be at most zero, which is the opposite of scipy's sign.
            Each is a callable, or a tuple of it, its gradient and perhaps its Hessian.
        equalities: Functions that must be zero, in the same form.
        interval: `(lower, upper)`, within which a method for one variable stays.
        options: `method`, `line_search`, `penalty`, `weight`, `weight_growth`, `step`, `tolerance`,
            `iteration_limit`, `time_limit`, `threads` and `trace`, as for the command
            `denselp minimize`; and `record_path`.

    Returns:
        A `Minimum`, whatever the status.

    Raises:
        ValueError: An argument or a function's answer is malformed. An exception from one of the
            functions is passed on.
    """
    start = np.array(_arrays.doubles("x0", x0)).ravel()
    if start.size == 0 or not np.isfinite(start).all():
        raise ValueError("x0 must hold one or more finite numbers")
    if interval is not None and np.shape(interval) != (2,):
        raise ValueError("interval must be (lower, upper)")
    if callable(inequalities) or callable(equalities):
        raise ValueError("inequalities and equalities each need a list of constraints")
    n = start.size
    found = _native.minimize(
        _callables("fun", (fun, jac, hess), n),
        [_callables(f"inequalities[{k}]", one, n) for k, one in enumerate(inequalities)],
        [_callables(f"equalities[{k}]", one, n) for k, one in enumerate(equalities)],
        start,
        None if interval is None else (float(interval[0]), float(interval[1])),
        option_words(options),
    )
    for key in ("evaluations", "constraint_evaluations"):
        found[key] = Evaluations(*found[key])
    return Minimum(**found)
