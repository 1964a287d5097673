"""An explanation's text. The names are long, so they end each line."""

from collections.abc import Mapping, Sequence
from typing import Any

_MOST_LINES = 30


def text_of_subset(subset: Mapping[str, Any], amount: float, is_linear: bool) -> str:
    members = subset["members"]
    rest = ", and without any one of them the others can" if subset["irreducible"] else ""
    lead = f"These {len(members)} constraints cannot hold together{rest}.\n"
    lead += "Times their multipliers, they add up to"
    if len(members) == 1:
        lead = "This constraint cannot hold.\nTimes its multiplier, it comes to"
    total = "0 >=" if is_linear else "an inequality that every point misses by at least"
    table = {
        "": [">=" if member["side"] == "lower" else "<=" for member in members],
        "bound": [member["bound"] for member in members],
        "multiplier": [member["multiplier"] for member in members],
        "constraint": [
            member["name"] if member["kind"] == "row" else f"the bound of {member['name']}"
            for member in members
        ],
    }
    return f"\n{lead} {total} {_cell(amount)}.\n" + _table(table, table["multiplier"], "subset")


def text_of_ray(columns: Mapping[str, Any], gain: float) -> str:
    moving = [j for j, step in enumerate(columns["ray"]) if step != 0]
    table = {
        title: [columns[key][j] for j in moving]
        for title, key in (("value", "value"), ("step", "ray"), ("variable", "name"))
    }
    return (
        "\nFrom a feasible point, each step along this ray stays feasible and changes the "
        f"objective by {_cell(gain)}.\n" + _table(table, table["step"], "columns")
    )


def text_of_optimum(facts: Mapping[str, Any]) -> str:
    rows, columns = facts["rows"], facts["columns"]
    text = f"\n{sum(rows['binding'])} of {len(rows['binding'])} constraints are binding. "
    text += {
        True: "The optimum is unique.\n",
        False: "The optimum is not unique.\n",
        None: "Whether the optimum is unique could not be decided.\n",
    }[facts["unique"]]
    if facts["degenerate"]:
        text += (
            "It is degenerate: other shadow prices may be optimal too, and the ranges are those of "
            "this basis.\n"
        )
    by_row = {
        "binding": ["yes" if is_binding else "no" for is_binding in rows["binding"]],
        "activity": rows["activity"],
        "shadow price": rows["dual"],
        "rhs": rows["rhs"],
        **_range(rows, "rhs"),
        "constraint": rows["name"],
    }
    by_column = {
        "value": columns["value"],
        "reduced cost": columns["reduced_cost"],
        "cost": columns["cost"],
        **_range(columns, "cost"),
        **({"another optimum": columns["other_optimum"]} if "other_optimum" in columns else {}),
        "variable": columns["name"],
    }
    text += _table(by_row, rows["dual"], "rows")
    return text + _table(by_column, columns["value"], "columns")


def _range(table: Mapping[str, Any], of: str) -> dict[str, list[Any]]:
    return {
        "from": ["-inf" if end is None else end for end in table[f"{of}_lower"]],
        "to": ["inf" if end is None else end for end in table[f"{of}_upper"]],
    }


def _cell(entry: str | float | None) -> str:
    if isinstance(entry, str):
        return "".join(one if one.isprintable() else repr(one)[1:-1] for one in entry)
    return "none" if entry is None else f"{entry + 0.0:.9g}"


def _table(table: Mapping[str, Sequence[Any]], weights: Sequence[Any], key: str) -> str:
    """The heaviest lines, in their own order."""
    shown = sorted(sorted(range(len(weights)), key=lambda k: -abs(weights[k]))[:_MOST_LINES])
    *numbers, names = ([title, *(_cell(each[k]) for k in shown)] for title, each in table.items())
    aligned = [[cell.rjust(max(map(len, cells))) for cell in cells] for cells in numbers]
    lines = ["  ".join(cells) for cells in zip(*aligned, names, strict=True)]
    if len(weights) > len(shown):
        lines.append(f"... and {len(weights) - len(shown)} more, under the key {key!r}")
    return "\n" + "\n".join(lines) + "\n" if shown else ""
