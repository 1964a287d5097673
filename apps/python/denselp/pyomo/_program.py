"""A Pyomo model as a `Model`, for both of Pyomo's solver interfaces."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.visitor import identify_variables
from pyomo.network import Port
from pyomo.repn import generate_standard_repn

from .._arrays import Doubles, Matrix
from .._folding import solve_folded
from .._layers import infinite_beyond_1e20, matrix_of
from .._model import Model
from .._result import Result

_ROUNDING = 2.0**-51  # two last bits
# Any other kind of component may restrict the model in a way that would go unseen.
_KNOWN_KINDS = (
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix),
    *(pyo.RangeSet, pyo.SetOf, pyo.BooleanVar, pyo.ExternalFunction, Port),
    *(pyo.BuildAction, pyo.BuildCheck),
)


class Program:
    """A block's active part as a `Model`.

    Fixed variables are fixed columns, and the rows' constants are a last column that is fixed at 1.
    Moved to the bounds they would be rounded, and the proof would take that error for data: with
    the variables fixed at 0.1, 0.2 and 0.3, x + y == z would be infeasible.
    """

    def __init__(self, block: Any) -> None:
        _check_components(block)
        self.name = block.name
        self.objective = _objective_of(block)
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        bodies = [constraint.body for constraint in self.constraints]
        goal = 0 if self.objective is None else self.objective.expr
        expressions = [*bodies, goal]
        self.variables = list(
            {id(v): v for one in expressions for v in identify_variables(one)}.values()
        )
        self._bounds = np.array([*map(_bounds_of, self.variables), (1, 1)], float)
        is_free_to_move = np.array([*(not v.fixed for v in self.variables), False])
        self._bounds[is_free_to_move] = infinite_beyond_1e20(self._bounds[is_free_to_move])
        _check_room("variable", self.variables, *self._bounds.T)
        *rows, cost = _forms([*self.constraints, self.objective], expressions, self.variables)
        place = {id(variable): j for j, variable in enumerate(self.variables)}

        self._terms = [
            ([place[id(variable)] for variable in form.linear_vars], form.linear_coefs)
            for form in rows
        ]
        self._costs = np.zeros(len(self._bounds))
        self._costs[[place[id(variable)] for variable in cost.linear_vars]] = cost.linear_coefs
        self._costs[-1] = cost.constant
        self._squares = _squares_of(cost, place)
        sides = infinite_beyond_1e20([*map(_sides_of, self.constraints)]).reshape(-1, 2).T
        _check_room("constraint", self.constraints, *sides)
        self.constants = np.array([*sides, [form.constant for form in rows]], float)
        self.model = self._model_with(self.constants)

    def model_with(self, constants: Doubles) -> Model:
        """Takes the rows' lower bounds, upper bounds and constant terms."""
        return self.model if constants is self.constants else self._model_with(constants)

    def _model_with(self, constants: Doubles) -> Model:
        last = len(self.variables)
        rows = (
            (terms if constant == 0 else ([*terms[0], last], [*terms[1], constant]))
            for terms, constant in zip(self._terms, constants[2], strict=True)
        )
        return Model(
            self._costs,
            matrix_of(rows, last + 1),
            constants[0],
            constants[1],
            self._bounds[:, 0],
            self._bounds[:, 1],
            Q=_hessian_of(self._squares, last + 1),
            maximize=self.objective is not None and not self.objective.is_minimizing(),
        )

    def solve(self, **options: Any) -> Result:
        try:
            return solve_folded(self.model_with, self.constants, **options)
        except ValueError as error:
            if hasattr(error, "direction"):  # of an objective that is not convex
                named = re.sub(r"\bx(\d+)\b", lambda x: self.variables[int(x[1])].name, str(error))
                error.args = (named,)
            raise

    def as_written(self) -> Model:
        """With names, and without the column of constants."""
        size = len(self.variables)
        lower, upper, constants = self.constants.tolist()
        return Model(
            self._costs[:size],
            matrix_of(self._terms, size),
            np.array([*map(_difference, lower, constants)]),
            np.array([*map(_difference, upper, constants)]),
            self._bounds[:size, 0],
            self._bounds[:size, 1],
            Q=_hessian_of(self._squares, size),
            offset=float(self._costs[size]),
            maximize=self.model.maximize,
            row_names=[constraint.name for constraint in self.constraints],
            col_names=[variable.name for variable in self.variables],
        )


def to_model(model: Any) -> Model:
    """The active part of a Pyomo model or block as a `denselp.Model`, with its sense and constant.

    The rows and columns have the names of the constraints and variables, and a fixed variable is a
    fixed column. What is no linear or quadratic program raises a ValueError that names it.
    """
    return Program(model).as_written()


def _difference(side: float, constant: float) -> float:
    """Of the decimals, since in binary 1000.3 - 1000.1 misses 0.2 by 1600 of its last bits."""
    if constant == 0 or math.isinf(side):
        return side
    if math.isclose(side, constant, rel_tol=_ROUNDING):
        return 0.0
    return float(Fraction(repr(side)) - Fraction(repr(constant)))


def _check_components(model: Any) -> None:
    if not (hasattr(model, "component_data_objects") and hasattr(model, "is_constructed")):
        raise TypeError(f"denselp solves a ConcreteModel or a Block, not {type(model).__name__}")
    if not model.is_constructed():
        raise ValueError(f"the model {model.name} is abstract; solve its create_instance()")
    if not model.active:
        raise ValueError(f"the block {model.name} is deactivated")
    for block in model.block_data_objects(active=True):
        for component in block.component_objects(active=True, descend_into=False):
            kind = component.ctype
            if kind is pyo.Suffix and component.local_name == "sosno" and len(component) > 0:
                raise ValueError(f"denselp cannot solve the SOS sets in the suffix {component}")
            if kind in _KNOWN_KINDS or issubclass(kind, pyo.Set):
                continue
            parts = component.values() if hasattr(component, "values") else [component]
            if any(getattr(part, "active", True) for part in parts):
                raise ValueError(
                    f"denselp cannot solve the {kind.__name__} {component.name}; "
                    "transform or deactivate it"
                )


def _objective_of(block: Any) -> Any:
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        names = ", ".join(objective.name for objective in objectives)
        raise ValueError(f"denselp takes one objective, but these are active: {names}")
    return objectives[0] if objectives else None


def _bounds_of(variable: Any) -> tuple[Any, Any]:
    if variable.fixed:
        if variable.value is None:
            raise ValueError(f"the variable {variable.name} is fixed, but has no value")
        return variable.value, variable.value
    if not variable.is_continuous():
        raise ValueError(
            f"the variable {variable.name} is not continuous, and denselp takes no others; "
            "the transformation core.relax_integer_vars gives the relaxation"
        )
    return _sides_of(variable)


def _sides_of(component: Any) -> tuple[Any, Any]:
    lower, upper = component.lb, component.ub
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _check_room(kind: str, components: list[Any], lower: Doubles, upper: Doubles) -> None:
    for k in np.flatnonzero(~((lower < np.inf) & (upper > -np.inf))):
        raise ValueError(
            f"the {kind} {components[k].name} has a bound that is NaN, or infinite on the wrong "
            "side; a magnitude of 1e20 or more is infinite"
        )


@contextmanager
def _unfixed(variables: list[Any]) -> Iterator[None]:
    fixed = [variable for variable in variables if variable.fixed]
    try:
        for variable in fixed:
            variable.fixed = False
        yield
    finally:
        for variable in fixed:
            variable.fixed = True


def _forms(owners: list[Any], expressions: list[Any], variables: list[Any]) -> list[Any]:
    """The last is the objective, which alone may be quadratic."""
    with _unfixed(variables):
        forms = [generate_standard_repn(one, quadratic=False) for one in expressions]
    for k, owner in enumerate(owners):
        is_goal = k == len(owners) - 1
        # Fixed variables now count as numbers. In Q, a product with one would not be convex.
        if not forms[k].is_linear():
            forms[k] = generate_standard_repn(expressions[k], quadratic=is_goal)
        form = forms[k]
        if form.nonlinear_expr is not None:
            raise ValueError(
                f"{owner.name} is neither linear nor quadratic, as denselp needs an objective to be"
                if is_goal
                else f"{owner.name} is not linear, and denselp takes linear constraints only"
            )
        if not all(map(math.isfinite, [form.constant, *form.linear_coefs, *form.quadratic_coefs])):
            raise ValueError(f"{owner.name} has NaN or an infinity among its terms")
    return forms


def _squares_of(form: Any, place: dict[int, int]) -> list[tuple[int, int, float]]:
    terms = zip(form.quadratic_vars, form.quadratic_coefs, strict=True)
    return [(place[id(x)], place[id(y)], coefficient) for (x, y), coefficient in terms]


def _hessian_of(squares: list[tuple[int, int, float]], size: int) -> Matrix | None:
    if not squares:
        return None
    rows: list[dict[int, float]] = [{} for _ in range(size)]
    for i, j, coefficient in squares:
        # A square lands twice on the diagonal, as x'Qx / 2 needs.
        rows[i][j] = rows[i].get(j, 0) + coefficient
        rows[j][i] = rows[j].get(i, 0) + coefficient
    return matrix_of(((row.keys(), row.values()) for row in rows), size)
