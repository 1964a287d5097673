"""A problem's explanation, without the rows and columns that CVXPY's compilation added."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import cvxpy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .._explanation import Explanation
from .._folding import as_meant
from .._model import Model
from .._solve import solve, verify
from .._solver import Solver
from ._text import text_of_optimum, text_of_ray, text_of_subset
from ._tracing import Traced, traced

Explain = Callable[[Model], Explanation]
Member = dict[str, Any]

_MOST_TRIALS = 1000  # of a subset without one of its members
# As in core/analysis/uniqueness.cpp.
_ZERO_MULTIPLIER = 1e-10
_REAL_MOVE = 1e-7


def explain_model(problem: Any, explained: Explain) -> Explanation:
    trace = traced(problem, with_sides_of_a_solve=True)
    model = trace.model = as_meant(trace.model)
    facts = explained(model)
    names = [*(model.row_names or ()), *(model.col_names or ())]
    facts.sources = dict(zip(names, trace.rows + trace.columns, strict=True))
    rows, columns = (
        sum(source.entry is not None for source in sources)
        for sources in (trace.rows, trace.columns)
    )
    if facts["status"] == "infeasible":
        facts._text = text_of_subset(facts["subset"], *_restate_subset(facts, trace, explained))
    elif facts["status"] == "unbounded":
        gain = float(model.c @ facts["columns"]["ray"])
        _cut(facts["columns"], columns)
        facts._text = text_of_ray(facts["columns"], gain)
    elif facts["status"] == "optimal":
        if facts["unique"] is False:
            _restate_uniqueness(facts, model, columns)
        _cut(facts["rows"], rows)
        _cut(facts["columns"], columns)
        # The study of errors names nothing, and is the last passage with its table.
        study = "\n\n".join(facts._text.split("\n\n")[-2:])
        facts._text = text_of_optimum(facts) + (f"\n{study}" if "perturbation" in facts else "")
    return facts


def _cut(table: dict[str, list[Any]], count: int) -> None:
    for entries in table.values():
        del entries[count:]


def _differ(point: Any, other: Any) -> bool:
    return not np.allclose(other, point, rtol=_REAL_MOVE, atol=_REAL_MOVE)


def _restate_uniqueness(facts: Explanation, model: Model, own: int) -> None:
    """An added column may move where the user's cannot, as t does in |x| <= t <= 10."""
    table = facts["columns"]
    if _differ(table["value"][:own], table["other_optimum"][:own]):
        return
    del table["other_optimum"]
    optimum = solve(model)
    face = _optimal_face(model, optimum)
    push = np.zeros(len(model.c))
    push[:own] = np.random.default_rng(0).uniform(1, 2, own)
    facts["unique"] = True
    for way in (1, -1):
        end = solve(dataclasses.replace(face, c=way * push), basis=optimum.basis)
        if end.values is None or not end.verification:
            facts["unique"] = None
            continue
        point = end.values + (0 if end.column_ray is None else end.column_ray)
        if _differ(table["value"][:own], point[:own]):
            facts["unique"] = None
            if verify(model, dataclasses.replace(optimum, values=point, activities=None)):
                facts["unique"], table["other_optimum"] = False, point.tolist()
            return


def _optimal_face(model: Model, optimum: Any) -> Model:
    """Each row and column that has a price is held at its bound."""
    terms = abs(model.A).multiply(np.abs(optimum.duals)[:, None]).tocoo()
    sizes = np.abs(model.c) + np.bincount(terms.col, terms.data, len(model.c))
    has_dual = np.zeros(len(optimum.duals), bool)
    has_dual[terms.row[terms.data > _ZERO_MULTIPLIER * sizes[terms.col]]] = True
    has_cost = np.abs(optimum.reduced_costs) > _ZERO_MULTIPLIER * sizes

    def held(lower: Any, upper: Any, is_priced: Any, statuses: list[str]) -> tuple[Any, Any]:
        at_lower, at_upper = (is_priced & (np.array(statuses) == at) for at in ("lower", "upper"))
        return np.where(at_upper, upper, lower), np.where(at_lower, lower, upper)

    return Model(
        model.c,
        model.A,
        *held(model.row_lower, model.row_upper, has_dual, optimum.basis.rows),
        *held(model.col_lower, model.col_upper, has_cost, optimum.basis.columns),
    )


def _is_definition(source: Any) -> bool:
    """Whether it only spells out an atom. An indicator's rows, for one, also demand something."""
    return (
        source.entry is None
        and isinstance(source.object, cvxpy.constraints.constraint.Constraint)
        and all(side.is_pwl() for side in source.object.args)
    )


def _restate_subset(facts: Explanation, trace: Traced, explained: Explain) -> tuple[float, bool]:
    """Returns the amount of the conflict, and whether its members are linear.

    Of |x| + y <= 0, y >= 1 and x >= 0, the rows t >= x and t + y <= 0 need the other two. But the
    user's constraint also has t >= -x, so each member is tried again with all such definitions.
    """
    subset, sources = facts["subset"], facts.sources
    involved = {id(sources[member["name"]].object) for member in subset["members"]}
    makers = {id(one.object): one for one in sources.values() if one.entry is None}
    defined = {key for key in involved & makers.keys() if _is_definition(makers[key])}
    definitions = {
        name for name, one in sources.items() if one.entry is None and id(one.object) in defined
    }

    def own(members: list[Member]) -> list[Member]:
        return [member for member in members if member["name"] not in definitions]

    if definitions:
        definitions = _needed_by(subset["members"], trace, definitions)
        members, is_decided = _filtered(trace.model, own(subset["members"]), definitions)
        if len(members) < len(own(subset["members"])):
            subset.update(explained(_part(trace.model, members, definitions))["subset"])
        subset["irreducible"] = is_decided
    amount = math.fsum(member["multiplier"] * member["bound"] for member in subset["members"])
    subset["members"] = own(subset["members"])
    return amount, not definitions


def _needed_by(members: list[Member], trace: Traced, definitions: set[str]) -> set[str]:
    """Those that added columns join to a member. The others serve other entries."""
    model: Any = trace.model
    named = {member["name"] for member in members}
    rows = [i for i, name in enumerate(model.row_names) if name in definitions or name in named]
    columns = [j for j, name in enumerate(model.col_names) if name in definitions]
    names = [model.row_names[i] for i in rows] + [model.col_names[j] for j in columns]
    links = model.A[:, columns][rows].tocoo()
    ends = (links.row, len(rows) + links.col)
    graph = sparse.coo_matrix((np.ones(links.nnz), ends), (len(names), len(names)))
    parts = dict(zip(names, connected_components(graph, directed=False)[1], strict=True))
    joined = {parts[name] for name in named & parts.keys()}
    return {name for name in definitions if parts[name] in joined}


def _part(model: Any, members: list[Member], definitions: set[str]) -> Model:
    """Those sides and the definitions, with no objective and no other row or bound."""
    wanted = {(member["name"], member["side"]) for member in members}

    def bounds(names: list[str], given: Any, side: str, none: float) -> Any:
        is_kept = [name in definitions or (name, side) in wanted for name in names]
        return np.where(is_kept, given, none)

    lower = bounds(model.row_names, model.row_lower, "lower", -np.inf)
    upper = bounds(model.row_names, model.row_upper, "upper", np.inf)
    rows = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
    return Model(
        np.zeros(len(model.c)),
        model.A[rows],
        lower[rows],
        upper[rows],
        bounds(model.col_names, model.col_lower, "lower", -np.inf),
        bounds(model.col_names, model.col_upper, "upper", np.inf),
        row_names=[model.row_names[i] for i in rows],
        col_names=model.col_names,
    )


def _filtered(model: Model, members: list[Member], definitions: set[str]) -> tuple[list[Any], bool]:
    """The members that the conflict needs, and whether each of them is proved to be needed."""
    part: Any = _part(model, members, definitions)
    solver = Solver(part)
    axes = {
        "row": (solver.set_row_bounds, part.row_lower, part.row_upper),
        "column": (solver.set_col_bounds, part.col_lower, part.col_upper),
    }
    places = {name: k for names in (part.row_names, part.col_names) for k, name in enumerate(names)}

    def set_side(member: Member, is_there: bool) -> None:
        (change, lower, upper), k = axes[member["kind"]], places[member["name"]]
        side, none = (lower, -np.inf) if member["side"] == "lower" else (upper, np.inf)
        side[k] = member["bound"] if is_there else none
        change(lower[k], upper[k], [k])

    lightest = sorted(members, key=lambda member: abs(member["multiplier"]))
    needed, is_decided = lightest[_MOST_TRIALS:], len(members) <= _MOST_TRIALS
    for member in lightest[:_MOST_TRIALS]:
        set_side(member, False)
        if (status := solver.solve().status) != "infeasible":
            set_side(member, True)
            needed.append(member)
            is_decided &= status == "optimal"
    return needed, is_decided
