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
    """Each entry is "basic", "lower", "upper", "free" or "superbasic".

    The last is nonbasic between its bounds, where a quadratic objective holds it.
    """

    columns: list[str]
    rows: list[str]

    def __repr__(self) -> str:
        return f"Basis(columns={reprlib.repr(self.columns)}, rows={reprlib.repr(self.rows)})"


class Stage(NamedTuple):
    """One method's uninterrupted part in a solve, in the words of the solution file."""

    method: str
    form: str
    on_dual: bool
    iterations: int
    seconds: float
    end: str


@dataclass(frozen=True)
class Verification:
    """The certificate's relative residuals against the model as given. True where it is proved.

    `grade` says what is certain: "exact" and "enclosed" speak of the model as given, "nearby" of
    one whose numbers differ by at most `change`, and "residual" of the residuals alone.
    The optimum lies between `optimum_lower` and `optimum_upper`.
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
    """The status is "optimal", "infeasible" or "unbounded" only where that is proved.

    A vector that the status has no use for is None. The vectors of an exact solve hold Fractions.
    `duals` is the objective's rate of change with each row's bound, and `reduced_costs` is
    `c + Q @ values - A.T @ duals`. `row_ray` proves infeasibility, and is positive on a row's lower
    bound. `column_ray` improves the objective for ever from `values`.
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
        """That vector by the model's names or labels, or by x0, x1, ... and r0, r1, ..."""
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
