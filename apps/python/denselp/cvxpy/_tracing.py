"""A problem as a Model, with each row and column traced to what the user wrote.

A solve's own compilation is of no use here. It shares the rows of an atom among all constraints
that have it, and hides a variable's bounds in rows or in the bounds of new variables.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import cvxpy
import numpy as np
from cvxpy.constraints import Equality, FiniteSet, Inequality, NonNeg, Zero
from cvxpy.reductions.complex2real import complex2real
from cvxpy.reductions.dcp2cone.cone_matrix_stuffing import ConeMatrixStuffing
from cvxpy.reductions.dcp2cone.dcp2cone import Dcp2Cone
from cvxpy.reductions.eval_params import EvalParams
from scipy import sparse

from .._arrays import Doubles
from .._explanation import Source
from .._layers import distinct, infinite_beyond_1e20, refuse_infinite_demands
from .._model import Model
from ._refusal import faults_of, refusal
from ._solver import DENSELP
from ._words import subscript, title_of


@dataclass
class Traced:
    """A row or a column that the compilation added has the source that needs it, and no index."""

    model: Model
    rows: list[Source]
    columns: list[Source]


class _Origin(NamedTuple):
    """The user's objective, constraint or variable, and its name on either side of an index."""

    part: Any
    name: str
    text: str = ""


class _Block(NamedTuple):
    """An affine expression that is compared with zero."""

    expression: Any
    is_equation: bool
    is_floor: bool  # or an equation that is turned round like one
    origin: _Origin
    id: int


def to_model(problem: Any) -> Model:
    """The `cvxpy.Problem` as a `denselp.Model`, with its parameters at their present values.

    The user's constraints and variables come first, under their own names. Those that stand for
    atoms such as `abs` follow. A problem that denselp cannot take raises `cvxpy.SolverError`.
    """
    return traced(problem).model


def traced(given: Any, *, with_sides_of_a_solve: bool = False) -> Traced:
    if not isinstance(given, cvxpy.Problem):
        raise TypeError(f"problem must be a cvxpy.Problem, not {type(given).__name__}")
    if not given.is_dcp():
        raise cvxpy.DCPError("Problem does not follow DCP rules.")
    if faults := faults_of(given):
        raise refusal(faults)
    problem, origins = _real_and_constant(given)
    sign = -1 if isinstance(given.objective, cvxpy.Maximize) else 1
    goal = problem.objective.expr if sign > 0 else -problem.objective.expr
    is_quadratic = goal.has_quadratic_term()
    goal, own, added = _linearised(goal, is_quadratic, problem.constraints, origins, given)
    program, P, c, offset, A, b = _stuffed(goal, is_quadratic, own + added)

    makers = [(goal, _objective_of(given))] + [(one.expression, one.origin) for one in own + added]
    spread, col_lower, col_upper, columns = _columns(program, problem.variables(), origins, makers)
    rows = [line for block in own for line in _entries(block.origin, block.expression.shape)]
    rows += _added("row", [(block.origin, block.expression.size) for block in added])
    sizes = [block.expression.size for block in own + added]
    is_equation = np.repeat([block.is_equation for block in own + added], sizes).astype(bool)
    is_floor = np.repeat([block.is_floor for block in own + added], sizes).astype(bool)
    sides = 0 - b
    if with_sides_of_a_solve and given.variables():
        _take_sides_of_a_solve(given, own, sides)
    sides = infinite_beyond_1e20(sides)
    model = Model(
        0 + sign * (spread.T @ c),
        A @ spread,
        np.where(is_equation | is_floor, sides, -np.inf),
        np.where(is_equation | ~is_floor, sides, np.inf),
        col_lower,
        col_upper,
        Q=None if P is None else sign * (spread.T @ (P + P.T) @ spread) / 2,
        offset=0 + sign * float(offset),
        maximize=sign < 0,
    )
    names = distinct([name for name, _ in rows + columns])
    model.row_names, model.col_names = names[: len(rows)], names[len(rows) :]
    refuse_infinite_demands(model)
    return Traced(model, [source for _, source in rows], [source for _, source in columns])


def _objective_of(problem: Any) -> _Origin:
    return _Origin(problem.objective, "objective")


def _real_and_constant(given: Any) -> tuple[Any, dict[int, _Origin]]:
    """The problem without parameters and complex numbers, and the origin of each id in it."""
    origins = {variable.id: _Origin(variable, variable.name()) for variable in given.variables()}
    for place, constraint in enumerate(given.constraints):
        origins.setdefault(constraint.id, _Origin(constraint, *title_of(constraint, place)))
    problem = EvalParams().apply(given)[0]
    if complex2real.accepts(problem):
        reduction = complex2real.Complex2Real()
        problem, inverse = reduction.apply(problem)
        parts = {key: (key, imaginary) for key, imaginary in inverse.real2imag.items()}
        # From 1.9 on both parts of a variable have new ids. An imaginary one has only the last.
        parts |= getattr(reduction, "var_id_map", {})
        for key, ids in parts.items():
            whole = origins[key]
            origins[ids[0]] = whole._replace(name=f"real({whole.name})")
            if len(ids) > 1 or whole.part.is_imag():
                origins[ids[-1]] = whole._replace(name=f"imag({whole.name})")
    return problem, origins


def _linearised(
    goal: Any, is_quadratic: bool, constraints: list[Any], origins: dict[int, _Origin], given: Any
) -> tuple[Any, list[_Block], list[_Block]]:
    """The objective, the user's constraints, and those that define the atoms in either."""
    compiler = Dcp2Cone(quad_obj=is_quadratic)
    goal, definitions = compiler.canonicalize_tree(goal, True)
    own, added = [], [_block_of(one, _objective_of(given)) for one in definitions]
    for key, constraint in {one.id: one for one in constraints}.items():
        if isinstance(constraint, FiniteSet):  # of one number
            constraint = constraint.expre == constraint.vec
        linear, definitions = compiler.canonicalize_tree(constraint, False)
        own.append(_block_of(linear, origins[key]))
        added += [_block_of(one, origins[key]) for one in definitions]
    own, added = ([one for one in blocks if one.expression.size > 0] for blocks in (own, added))
    return goal, own, added


def _block_of(constraint: Any, origin: _Origin) -> _Block:
    is_equation = isinstance(constraint, Equality | Zero)
    # Python has turned x >= 1 into 1 <= x.
    if isinstance(constraint, Equality | Inequality) and constraint.args[0].is_constant():
        return _Block(-constraint.expr, is_equation, True, origin, constraint.id)
    return _Block(
        constraint.expr, is_equation, isinstance(constraint, NonNeg), origin, constraint.id
    )


def _take_sides_of_a_solve(given: Any, own: list[_Block], sides: Doubles) -> None:
    """A solve may add up a constraint's constants in another order, and round them otherwise."""
    data = cvxpy.Problem(given.objective, given.constraints).get_problem_data(DENSELP())[0]
    compiled = data[cvxpy.settings.PARAM_PROB].constraints
    parts = np.split(data[cvxpy.settings.B], np.cumsum([one.size for one in compiled], dtype=int))
    by_id = {constraint.id: part for constraint, part in zip(compiled, parts, strict=False)}
    start = 0
    for block in own:
        end = start + block.expression.size
        if block.id in by_id:
            sides[start:end] = 0 - by_id[block.id] if block.is_floor else by_id[block.id]
        start = end


def _stuffed(goal: Any, is_quadratic: bool, blocks: list[_Block]) -> tuple[Any, ...]:
    """The objective is `x P x / 2 + c x + offset`, and the blocks in their order are `A x + b`."""
    # As equations they keep their order. The first is there since CVXPY needs a row and a column.
    equations = [Zero(cvxpy.Variable()), *(Zero(block.expression) for block in blocks)]
    stuffing = ConeMatrixStuffing(quad_obj=is_quadratic, canon_backend=cvxpy.SCIPY_CANON_BACKEND)
    program = stuffing.apply(cvxpy.Problem(cvxpy.Minimize(goal), equations))[0]
    *P, c, offset, A, b = program.apply_parameters(quad_obj=is_quadratic)
    return program, P[0] if P else None, c, offset, A[1:], b[1:]


def _entries(origin: _Origin, shape: tuple[int, ...], at: Any = None) -> list[tuple[str, Source]]:
    """The names and sources of those entries, or of all. CVXPY counts down the columns."""
    at = np.arange(np.prod(shape, dtype=int)) if at is None else at
    indices = np.transpose(np.unravel_index(at, shape, order="F")).tolist() if shape else [[]]
    return [
        (f"{origin.name}{subscript(index)}{origin.text}", Source(origin.part, tuple(index)))
        for index in indices
    ]


def _added(kind: str, counts: list[tuple[_Origin, int]]) -> list[tuple[str, Source]]:
    lines, numbered = [], dict.fromkeys((origin.name for origin, _ in counts), 0)
    for origin, count in counts:
        first = numbered[origin.name]
        numbered[origin.name] += count
        source = Source(origin.part, None)
        lines += [(f"added {kind} {first + k} of {origin.name}", source) for k in range(count)]
    return lines


def _columns(
    program: Any, own: list[Any], origins: dict[int, _Origin], makers: list[tuple[Any, _Origin]]
) -> tuple[Any, Doubles, Doubles, list[tuple[str, Source]]]:
    """The matrix that spreads the model's columns over CVXPY's, their bounds, and their names."""
    # A Hermitian matrix's imaginary part has another shape, so it counts as added.
    own = [one for one in own if one.shape == origins[one.id].part.shape and one.size > 0]
    variables = {one.id: one for one in own if one.id in program.var_id_to_col}
    added, lines = [], []
    for variable in variables.values():
        lines += _entries(origins[variable.id], variable.shape, _free_entries(variable)[0])
    for expression, origin in makers:
        for variable in expression.variables():
            if variable.id not in variables and variable.size > 0:
                variables[variable.id] = variable
                added.append((origin, len(_free_entries(variable)[0])))
    lines += _added("column", added)

    lower, upper = np.empty((2, len(lines)))
    column_of = np.full(program.x.size, -1)
    start = 0
    for variable in variables.values():
        entries, mirrors = _free_entries(variable)
        columns = np.arange(start, start + len(entries))
        start += len(entries)
        first = program.var_id_to_col[variable.id]
        column_of[first + entries] = column_of[first + mirrors] = columns
        least, most = _bounds_of(variable)
        lower[columns] = np.maximum(least[entries], least[mirrors])
        upper[columns] = np.minimum(most[entries], most[mirrors])
    used = np.flatnonzero(column_of >= 0)
    shape = (len(column_of), len(lines))
    spread = sparse.csc_matrix((np.ones(len(used)), (used, column_of[used])), shape)
    return spread, infinite_beyond_1e20(lower), infinite_beyond_1e20(upper), lines


def _free_entries(variable: Any) -> tuple[Any, Any]:
    """Those that the variable's structure leaves to choose, and for each one that equals it."""
    places = np.arange(variable.size).reshape(variable.shape, order="F")
    if variable.attributes["symmetric"]:
        mirrored = np.swapaxes(places, -1, -2)
        return places[places >= mirrored], mirrored[places >= mirrored]
    if variable.attributes["diag"]:
        places = places.diagonal()
    elif getattr(variable, "sparse_idx", None) is not None:
        places = np.unique(places[tuple(variable.sparse_idx)])
    return places.ravel(order="F"), places.ravel(order="F")


def _bounds_of(variable: Any) -> tuple[Doubles, Doubles]:
    def entries(bound: Any, missing: float) -> Doubles:
        bound = bound.value if isinstance(bound, cvxpy.Expression) else bound
        bound = bound.toarray() if sparse.issparse(bound) else missing if bound is None else bound
        return np.broadcast_to(np.asarray(bound, float), variable.shape).ravel(order="F")

    has = variable.attributes
    least, most = getattr(variable, "bounds", None) or (None, None)
    return (
        np.maximum(entries(least, -np.inf), 0 if has["nonneg"] or has["pos"] else -np.inf),
        np.minimum(entries(most, np.inf), 0 if has["nonpos"] or has["neg"] else np.inf),
    )
