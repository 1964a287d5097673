"""An answer with its certificate."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arrays

VECTORS = ("values", "activities", "duals", "reduced_costs", "row_ray", "column_ray")


class Basis(NamedTuple):
    """Where each column and row stands in a solution. Pass it as `basis=` to start from there.

    An entry is "lower" or "upper" for a variable that is held at that bound, "free" for one that is
    held at zero, and "basic" for one that follows from the others. As many are basic as there are
    rows. A quadratic objective may hold further ones between their bounds, as "superbasic".

    Attributes:
        columns: An entry for each column.
        rows: An entry for each row, which speaks of the row's activity.
    """

    columns: list[str]
    rows: list[str]

    def __repr__(self) -> str:
        return f"Basis(columns={reprlib.repr(self.columns)}, rows={reprlib.repr(self.rows)})"


class Stage(NamedTuple):
    """One method's uninterrupted part in a solve, in the words of the solution file.

    Attributes:
        method: The method, such as "dual", "barrier" or "crossover".
        form: Its variant, such as "plain" or "working_set".
        on_dual: Whether the method was given the dual program.
        iterations: The iterations of this stage.
        seconds: The time of this stage.
        end: Why it ended: "finished", "too_slow", "not_converged", "not_proved" or "stopped".
    """

    method: str
    form: str
    on_dual: bool
    iterations: int
    seconds: float
    end: str


@dataclass(frozen=True)
class Verification:
    """What is certain of an answer. The object is true where the answer is proved.

    The residuals are relative, and are measured against the model as given. One that does not apply
    to the status is zero.

    Attributes:
        proved: Whether the status, and any optimum, is proved.
        primal: The residual of the point: how far it lies outside its bounds.
        dual: The residual of the duals and reduced costs: how far their signs are wrong.
        gap: The distance from the objective to the bound that the duals give.
        complementarity: The largest product of a multiplier and the distance to its bound.
        ray: The residual of `row_ray` or `column_ray`.
        reason: Why the answer is not proved. It is empty if it is proved.
        grade: What is certain. "exact" and "enclosed" prove the status and the optimum of the model
            as given, in fractions or with every rounding error bounded. "nearby" proves them for a
            model whose numbers differ by at most `change`. "residual" says only that the residuals
            are small, and "none" that nothing is proved.
        optimum_lower: A number that the optimum cannot be below, or minus infinity.
        optimum_upper: A number that the optimum cannot be above, or infinity.
        change: For "nearby", the relative change of the data, which is at most 1e-14.
    """

    proved: bool = False
    primal: float = 0
    dual: float = 0
    gap: float = 0
    complementarity: float = 0
    ray: float = 0
    reason: str = "it has not been verified"
    grade: str = "none"
    optimum_lower: float = float("-inf")
    optimum_upper: float = float("inf")
    change: float = 0

    def __bool__(self) -> bool:
        return self.proved


@dataclass(frozen=True, eq=False)
class Result:
    """An answer with its certificate.

    A vector that the status has no use for is None. After an exact solve, the objective and the
    vectors hold Fractions. You may also construct one, as a claim for `verify`.

    Attributes:
        status: From a solve, "optimal", "infeasible" or "unbounded" only where that is proved.
            Otherwise "time_limit", "iteration_limit", "interrupted" or "numerical_failure".
        objective: The objective at `values`, or None for an infeasible model. It is the optimum
            only if the status is "optimal".
        values: The value of each column. An unbounded model gives a feasible point, and a stopped
            solve the point that it reached, which need not be feasible.
        activities: The value of each row, `A @ values`.
        duals: The rate at which the optimum changes with each row's bound, in either sense.
        reduced_costs: The same for each column's bound: `c + Q @ values - A.T @ duals`.
        row_ray: The proof of infeasibility, a Farkas vector. It weighs the rows so that their sum
            is a contradiction, and is positive on a row's lower bound and negative on its upper.
        column_ray: The proof of unboundedness: a direction from `values` that stays feasible and
            improves the objective without end.
        basis: The last `Basis`, or None where there is none, as for an interior point.
        verification: The `Verification`, which says what is certain.
        method: The method that was asked for. For "auto", the first that took an iteration.
        iterations: The iterations of all methods together.
        iterations_by_method: The iterations of each method.
        seconds: The wall time of the solve and its proof.
        details: Further facts from some solves. A classical simplex gives "phase_one_pivots",
            "redundant_rows" and "cycle_length", and the ellipsoid "cuts", "pivots", "precision",
            "gap", "bound" and "centre". An oracle and `solve_by_generation` give "model".
        stages: Each `Stage` of the solve, in order.
        row_names: The model's row names or labels, or None.
        col_names: The model's column names or labels, or None.
    """

    status: str
    objective: float | Fraction | None = None
    values: NDArray[Any] | None = None
    activities: NDArray[Any] | None = None
    duals: NDArray[Any] | None = None
    reduced_costs: NDArray[Any] | None = None
    row_ray: NDArray[Any] | None = None
    column_ray: NDArray[Any] | None = None
    basis: Basis | None = field(default=None, repr=False)
    verification: Verification = Verification()
    method: str = ""
    iterations: int = 0
    iterations_by_method: dict[str, int] = field(default_factory=dict)
    seconds: float = 0
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    stages: tuple[Stage, ...] = field(default=(), repr=False)
    row_names: Sequence[Any] | None = field(default=None, repr=False)
    col_names: Sequence[Any] | None = field(default=None, repr=False)

    def by_name(self, vector: str = "values") -> dict[Any, Any]:
        """Returns a vector as a dict by the model's names, or by x0, x1, ... and r0, r1, ...

        `vector` is "values", "activities", "duals", "reduced_costs", "row_ray" or "column_ray". It
        raises ValueError if the result lacks that vector, or if two names are the same.
        """
        if vector not in VECTORS:
            raise ValueError(f"vector must be one of {', '.join(VECTORS)}, not {vector!r}")
        entries = getattr(self, vector)
        if entries is None:
            raise ValueError(f"this {self.status} result has no {vector}")
        of_rows = vector in ("activities", "duals", "row_ray")
        names = self.row_names if of_rows else self.col_names
        if names is None:
            names = [f"{'r' if of_rows else 'x'}{k}" for k in range(len(entries))]
        named = dict(zip(names, np.asarray(entries).tolist(), strict=True))
        if len(named) < len(entries):
            raise ValueError(f"the model's {'rows' if of_rows else 'columns'} repeat a name")
        return named

    def __repr__(self) -> str:
        proof = self.verification.grade if self.verification else "not proved"
        objective = self.objective if self.status != "unbounded" else None
        shown = "" if objective is None else f", objective {_short(objective)}"
        return f"<denselp.Result: {self.status}{shown}, {proof}, {self.iterations} iterations>"


def _short(number: float | Fraction) -> str:
    if isinstance(number, Fraction) and max(abs(number.numerator), number.denominator) > 10**20:
        return f"about {Decimal(number.numerator) / Decimal(number.denominator):.12g}"
    return str(number)


def is_exact(result: Result) -> bool:
    given = (np.ravel(v) for v in map(result.__getattribute__, VECTORS) if v is not None)
    return any(entries.size > 0 and isinstance(entries[0], Fraction) for entries in given)


def claim_of(result: Result, exact: bool) -> dict[str, Any]:
    """As the solver reads a solution."""
    claim: dict[str, Any] = {"status": result.status, "objective": result.objective}
    for key in VECTORS:
        entries = getattr(result, key)
        if entries is None:
            claim[key] = None
        elif exact:
            claim[key] = [_arrays.exact_number(key, entry) for entry in entries]
        else:
            claim[key] = _arrays.doubles(key, entries).ravel()
    return claim


def result_from(fields: dict[str, Any]) -> Result:
    used = {"infeasible": ("row_ray",), "unbounded": ("values", "activities", "column_ray")}
    for key in VECTORS:
        entries = fields[key]
        array = np.array(entries, dtype=object) if isinstance(entries, list) else entries
        fields[key] = array if key in used.get(fields["status"], VECTORS[:4]) else None
    fields["basis"] = fields["basis"] and Basis(*fields["basis"])
    fields["verification"] = Verification(**fields["verification"])
    fields["stages"] = tuple(Stage(*stage) for stage in fields["stages"])
    return Result(**fields)
