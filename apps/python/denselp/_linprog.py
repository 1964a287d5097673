"""scipy.optimize.linprog, on denselp."""

import math
import numbers
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _arrays, _native
from ._arrays import Doubles, Matrix
from ._model import Model, Prepared
from ._request import request
from ._result import Result, result_from

_ENDLESS = 1e20  # as in HiGHS and in model files
_SCIPY_METHODS = {
    "highs": "auto",
    "highs-ds": "dual",
    "highs-ipm": "barrier",
    "interior-point": "barrier",
    "simplex": "auto",
    "revised simplex": "auto",
}
_OWN_METHODS = [
    "auto",
    "dual",
    "primal",
    "barrier",
    "pdhg",
    "ellipsoid",
    "tableau",
    "revised",
    "exterior",
    "q-simplex",
]
_OWN_OPTIONS = [
    "threads",
    "crossover",
    "trace",
    "pricing",
    "start",
    "update",
    "reinversion",
    "scheme",
    "cut",
    "cut_row",
    "blow_up",
    "radius",
    "gap",
    "precision",
]
# They tune scipy's own methods. A proof's tolerance is fixed.
_IDLE_TOLERANCES = [
    "tol",
    "dual_feasibility_tolerance",
    "primal_feasibility_tolerance",
    "ipm_optimality_tolerance",
    "mip_rel_gap",
]
_IDLE_OPTIONS = [
    "autoscale",
    "rr",
    "bland",
    "alpha0",
    "beta",
    "sparse",
    "lstsq",
    "sym_pos",
    "cholesky",
    "pc",
    "ip",
    "permc_spec",
    "maxupdate",
    "mast",
    "pivot",
    "mip_max_nodes",
]
_EDGE_WEIGHTS = (None, "dantzig", "devex", "steepest", "steepest-devex")
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "Iteration limit reached."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


class _Fields(dict[str, Any]):
    """Stands in for OptimizeResult where scipy.optimize is not in use."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


def _fields(**entries: Any) -> Any:
    return getattr(sys.modules.get("scipy.optimize"), "OptimizeResult", _Fields)(entries)


def _warn(text: str, depth: int = 3) -> None:
    warnings.warn(
        text,
        getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning),
        stacklevel=depth,
    )


def _is_valid(name: str, value: Any) -> bool:
    if name in ("disp", "presolve"):
        return value in (True, False)
    if name == "simplex_dual_edge_weight_strategy":
        return value in _EDGE_WEIGHTS
    return value is None or (isinstance(value, numbers.Real) and float(value) >= 0)


def _options(method: str, options: Mapping[str, Any]) -> tuple[dict[str, Any], bool]:
    """Returns the solver's options, and whether to print."""
    if method not in _SCIPY_METHODS and method not in _OWN_METHODS:
        raise ValueError(
            f"Unknown solver '{method}'; method is one of {[*_SCIPY_METHODS, *_OWN_METHODS]}"
        )
    checked = [
        "maxiter",
        "time_limit",
        "disp",
        "presolve",
        "simplex_dual_edge_weight_strategy",
        *_IDLE_TOLERANCES,
    ]
    known = {
        name: value
        for name, value in options.items()
        if name in checked + _OWN_OPTIONS + _IDLE_OPTIONS
    }
    if unknown := {name: value for name, value in options.items() if name not in known}:
        _warn(f"Unrecognized options detected: {unknown}", 4)
    for name in checked:
        if name in known and not _is_valid(name, known[name]):
            _warn(
                f"Invalid value {known.pop(name)!r} for the option {name}; the default is used", 4
            )
    chosen = {
        name: known[name] for name in [*_OWN_OPTIONS, "time_limit", "presolve"] if name in known
    }
    if known.get("maxiter") is not None and known["maxiter"] < 2**62:
        chosen["iteration_limit"] = int(known["maxiter"])
    return chosen | {"method": _SCIPY_METHODS.get(method, method)}, bool(known.get("disp"))


def _bounds(bounds: Any, columns: int) -> tuple[Doubles, Doubles]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.atleast_2d(_arrays.doubles("bounds", [] if bounds is None else bounds))
    if pairs.size == 0:
        pairs = np.array([[0, math.inf]])
    if pairs.shape not in ((columns, 2), (1, 2), (2, 1)):
        raise ValueError(
            f"bounds has the shape {pairs.shape}, but needs ({columns}, 2) or one pair"
        )
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (columns, 2)).T
    # NaN, from None, fails both comparisons.
    return np.where(lower > -_ENDLESS, lower, -math.inf), np.where(
        upper < _ENDLESS, upper, math.inf
    )


class _Problem:
    def __init__(self, c: Any, blocks: dict[str, tuple[Any, Any]], bounds: Any) -> None:
        if c is None:
            raise TypeError("c must hold real numbers, not None")
        columns = _arrays.doubles("c", c).size
        if columns == 0:
            raise ValueError("c is empty")
        self.c = _arrays.vector("c", c, columns)
        self.matrices = {}
        self.sides = []
        for kind, (a, b) in blocks.items():
            matrix = self.matrices[f"A_{kind}"] = _arrays.as_matrix(
                f"A_{kind}", [] if a is None else a, columns
            )
            self.sides.append(
                _arrays.vector(
                    f"b_{kind}", [] if b is None else b, matrix.shape[0], broadcast=False
                )
            )
        self.lower, self.upper = _bounds(bounds, columns)

    def model(self) -> Model:
        """It borrows from this object."""
        b_ub, b_eq = self.sides
        matrix = _arrays.native_matrix(list(self.matrices.values()), len(self.c), may_borrow=True)
        # No number lies at an infinity, so such a bound is as good as crossed.
        absurd = (self.lower == math.inf) | (self.upper == -math.inf)
        return Model(
            self.c,
            Matrix(matrix),
            np.concatenate([np.full(len(b_ub), -math.inf), b_eq]),
            np.concatenate([np.where(b_ub < _ENDLESS, b_ub, math.inf), b_eq]),
            np.where(absurd, 1, self.lower),
            np.where(absurd, 0, self.upper),
        )

    def progress(self, x: Doubles, iteration: int, status: int = 0, message: str = "") -> Any:
        slack, con = (
            b - (np.asarray(a) if isinstance(a, Matrix) else a) @ x
            for a, b in zip(self.matrices.values(), self.sides, strict=True)
        )
        worst = max(
            np.max(gap, initial=0) for gap in (-slack, abs(con), self.lower - x, x - self.upper)
        )
        return _fields(
            x=x,
            fun=float(self.c @ x),
            slack=slack,
            con=con,
            nit=iteration,
            phase=1 if worst > 1e-7 else 2,
            status=status,
            message=message,
            complete=bool(message),
            success=bool(message) and status == 0,
        )

    def answer(self, result: Result) -> Any:
        status, message = _OUTCOMES.get(
            result.status, (4, f"Numerical difficulties encountered: {result.verification.reason}.")
        )
        parts: dict[str, tuple[Any, Any]] = dict.fromkeys(
            ("ineqlin", "eqlin", "lower", "upper"), (None, None)
        )
        x = result.values if result.status == "optimal" or status == 1 else None
        if x is not None and result.duals is not None and result.reduced_costs is not None:
            count = len(self.sides[0])
            residuals = np.concatenate(self.sides) - np.asarray(result.activities)
            reduced = result.reduced_costs
            parts = {
                "ineqlin": (residuals[:count], result.duals[:count]),
                "eqlin": (residuals[count:], result.duals[count:]),
                "lower": (
                    x - self.lower,
                    np.where(np.isinf(self.lower), 0, np.maximum(reduced, 0)),
                ),
                "upper": (
                    self.upper - x,
                    np.where(np.isinf(self.upper), 0, np.minimum(reduced, 0)),
                ),
            }
        crossover = result.iterations_by_method.get("crossover", 0)
        return _fields(
            x=x,
            fun=None if x is None else result.objective,
            slack=parts["ineqlin"][0],
            con=parts["eqlin"][0],
            success=status == 0,
            status=status,
            message=message,
            nit=result.iterations - crossover,
            crossover_nit=crossover,
            **{
                key: _fields(residual=gap, marginals=prices) for key, (gap, prices) in parts.items()
            },
            mip_node_count=0,
            mip_dual_bound=0.0,
            mip_gap=0.0,
            certificate=result,
        )


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Callable[[Any], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> Any:
    """Minimises `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the bounds.

    The arguments are those of `scipy.optimize.linprog`. `method` and `options` also take denselp's
    own, such as `method="pdhg"` and `options={"threads": 4}`. `x0` and the tolerances have no
    effect.

    Returns:
        scipy's fields: `x`, `fun`, `status`, `success`, `message`, `nit`, `slack`, `con`,
        `ineqlin`, `eqlin`, `lower` and `upper`. The statuses 0 (optimal), 2 (infeasible) and 3
        (unbounded) are proved; 1 is a limit and 4 a failure. The further field `certificate` is the
        `Result` that holds the proof. Its rows are those of `A_ub` and then those of `A_eq`.

    Raises:
        ValueError: An argument is malformed, or `integrality` marks integer variables.
    """
    method = method.lower()
    chosen, verbose = _options(method, options or {})
    problem = _Problem(c, {"ub": (A_ub, b_ub), "eq": (A_eq, b_eq)}, bounds)
    if x0 is not None:
        _arrays.vector("x0", x0, len(problem.c), broadcast=False)
        if method != "revised simplex":
            _warn("x0 is not used; denselp.Solver starts warm from a basis")
    if integrality is not None and np.any(integrality):
        if method == "highs" or method in _OWN_METHODS:
            raise ValueError(
                "integrality marks integer variables, and denselp solves linear programs only"
            )
        _warn(f"The method {method!r} has no integer constraints. Ignoring `integrality`.")

    def watch(x: Doubles, iteration: int) -> object:
        return callback and callback(problem.progress(x, iteration))

    asked = request(chosen, None, verbose, None if callback is None else watch)
    try:
        fields = Prepared(problem.model()).fields
        result = result_from(
            _native.solve(fields, asked, False)
            if callback or verbose
            else _native.solve_with_least_setup(fields, asked)
        )
    except ValueError:
        for name, matrix in problem.matrices.items():
            _arrays.check_finite(name, matrix)
        raise
    answer = problem.answer(result)
    if verbose:
        print(answer.message)
    if callback is not None and answer.x is not None:
        callback(problem.progress(answer.x, result.iterations, answer.status, answer.message))
    return answer
