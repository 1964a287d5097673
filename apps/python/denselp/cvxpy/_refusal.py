"""Says what in a problem denselp cannot take."""

from collections.abc import Iterator
from typing import Any

import cvxpy
from cvxpy.constraints import Equality, FiniteSet, Inequality, NonNeg, NonPos, Zero
from cvxpy.reductions.complex2real import complex2real
from cvxpy.reductions.dcp2cone.dcp2cone import Dcp2Cone

from .._layers import listed
from ._words import text_of, title_of

_LINEAR = (Equality, Inequality, NonNeg, NonPos, Zero)
_CONES = {
    "SOC": "a second-order cone",
    "ExpCone": "an exponential cone",
    "PSD": "a semidefinite cone",
    "SvecPSD": "a semidefinite cone",
    "PowCone3D": "a power cone",
    "PowConeND": "a power cone",
}


def refusal(faults: list[str], advice: str = "") -> Exception:
    error: Exception = cvxpy.SolverError(
        "denselp takes continuous variables, linear constraints, and a linear or quadratic "
        f"objective, but {listed(faults)}.{advice}"
    )
    return error


def is_a_choice(constraint: Any) -> bool:
    return isinstance(constraint, FiniteSet) and constraint.vec.size > 1


def faults_of(problem: Any) -> list[str]:
    """Of the problem as the user wrote it, which must follow the DCP rules."""
    faults = list(_variable_faults(problem.variables()))
    goal = problem.objective.expr
    if fault := _cone_fault(goal, may_be_quadratic=goal.has_quadratic_term()):
        faults.append(f"the objective {fault}")
    for place, constraint in enumerate(problem.constraints):
        if is_a_choice(constraint):
            fault = "needs integer variables"
        elif isinstance(constraint, (*_LINEAR, FiniteSet)):
            fault = next(filter(None, map(_cone_fault, constraint.args)), None)
        else:
            fault = f"is {_cone_among([constraint])}"
        if fault:
            name, text = title_of(constraint, place)
            faults.append(f"{name} ({text[2:]}) {fault}" if text else f"{name!r} {fault}")
    return faults


def faults_of_compiled(program: Any) -> list[str]:
    """A compiled problem has lost its atoms, and has variables of CVXPY's own."""
    faults = list(_variable_faults(program.variables))
    if cones := set(filter(None, (_cone_among([one]) for one in program.constraints))):
        faults.append(f"this problem was compiled to {' and '.join(sorted(cones))}")
    return faults


def _variable_faults(variables: list[Any]) -> Iterator[str]:
    for variable in variables:
        for attribute in ("boolean", "integer", "PSD", "NSD"):
            if variable.attributes[attribute]:
                yield f"the variable {variable.name()} is {attribute}"


def _cone_among(constraints: list[Any]) -> str | None:
    kinds = (type(one).__name__ for one in constraints if not isinstance(one, _LINEAR))
    return next((_CONES.get(kind, f"a cone of the kind {kind}") for kind in kinds), None)


def _cone_fault(expression: Any, may_be_quadratic: bool = False) -> str | None:
    """It names the innermost atom that CVXPY compiles to a cone."""
    if expression.is_affine():
        return None
    compiler = Dcp2Cone(quad_obj=may_be_quadratic)
    compiled = expression
    if any(leaf.is_complex() for leaf in expression.variables() + expression.constants()):
        holder = cvxpy.Problem(cvxpy.Minimize(0), [cvxpy.real(expression) <= 0])
        compiled = complex2real.Complex2Real().apply(holder)[0].constraints[0].args[0]
    cone = _cone_among(compiler.canonicalize_tree(compiled, may_be_quadratic)[1])
    if cone is None:
        return None
    may_be_quadratic &= type(expression) not in compiler.cone_canon_methods
    parts = (part for part in expression.args if isinstance(part, cvxpy.Expression))
    inner = (_cone_fault(part, may_be_quadratic) for part in parts)
    return next(filter(None, inner), f"needs {cone} for {text_of(expression)}")
