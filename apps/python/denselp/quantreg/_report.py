"""A fit's results as text, as a data frame, and as a table for a paper."""

import dataclasses
import math
import textwrap
from typing import Any

import numpy as np

from .._arrays import Doubles

_FORMATS = {"t": ".2f", "p": ".4f"}
# pandas leaves these alone, and LaTeX's default font has other signs in their places.
_LATEX_SIGNS = str.maketrans({"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"})


def printable(name: str) -> str:
    return "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in name)


def _cell(value: float, form: str) -> str:
    if math.isnan(value):
        return "-"
    return "<0.0001" if form == _FORMATS["p"] and value < 1e-4 else format(value, form)


@dataclasses.dataclass(frozen=True, eq=False)
class Report:
    """Each of the `columns` has a row for a quantile, and an entry for a term."""

    response: str
    names: list[str]
    quantiles: Doubles
    columns: dict[str, Doubles]
    samples: int
    omitted: int
    method: str
    intervals: str
    losses: Doubles
    pseudo_r1: Doubles
    grades: list[str]
    notes: list[str]

    def text(self) -> str:
        lines = [f"Quantile regression of {printable(self.response)} on {self.samples} samples"]
        if self.omitted:
            lines.append(f"Rows omitted for a missing value or a zero weight: {self.omitted}")
        lines.append(f"Standard errors: {self.method}")
        if self.intervals:
            lines.append(f"Intervals: {self.intervals}")
        for at, q in enumerate(self.quantiles):
            fit = f"loss {self.losses[at]:.6g}, pseudo R1 {_cell(self.pseudo_r1[at], '.3f')}"
            lines += ["", f"Quantile {q:g}: {fit}, proof {self.grades[at]}", *self._lines(at)]
        for note in self.notes:
            lines += ["", *textwrap.wrap(note, 100)]
        return "\n".join(lines)

    def frame(self) -> Any:
        import pandas as pd

        index = pd.MultiIndex.from_product([self.quantiles, self.names], names=["quantile", "term"])
        return pd.DataFrame({name: values.ravel() for name, values in self.columns.items()}, index)

    def latex(self, digits: int) -> str:
        table = self._for_a_paper(digits, minus="$-$").style
        # The braces keep a leading [ or * from being read as a part of the line break before it.
        table.format_index(lambda name: f"{{{name.translate(_LATEX_SIGNS)}}}", escape="latex")
        return str(table.to_latex(hrules=True, column_format="l" + "r" * len(self.quantiles)))

    def html(self, digits: int) -> str:
        return str(self._for_a_paper(digits, minus="\N{MINUS SIGN}").to_html(escape=True, border=0))

    def _lines(self, at: int) -> list[str]:
        names = ["", *map(printable, self.names)]
        width = max(map(len, names))
        lines = [name.ljust(width) for name in names]
        for title, values in self.columns.items():
            cells = [_cell(value, _FORMATS.get(title, "#.5g")) for value in values[at]]
            cells = [title.replace("_", " "), *cells]
            width = max(map(len, cells)) + 2
            lines = [line + cell.rjust(width) for line, cell in zip(lines, cells, strict=True)]
        return lines

    def _for_a_paper(self, digits: int, minus: str) -> Any:
        """Each standard error is in brackets below its coefficient."""
        import pandas as pd

        if not isinstance(digits, int) or digits < 1:
            raise ValueError(f"digits must be a whole number, 1 or more, not {digits!r}")
        coefficients, errors = self.columns["coefficient"], self.columns.get("standard_error")
        rows = []
        for term, name in enumerate(self.names):
            sizes = np.abs(coefficients[:, term])
            if errors is not None and not np.isnan(errors[:, term]).all():
                sizes = errors[:, term]
            decimals = digits - 1 - math.floor(math.log10(np.nanmax(sizes) or 1))
            form = f".{max(decimals, 0)}f"
            cells = [format(value, form).replace("-", minus) for value in coefficients[:, term]]
            rows.append([printable(name), *cells])
            if errors is not None:
                rows.append(["", *(f"({_cell(value, form)})" for value in errors[:, term])])
        rows.append(["Pseudo R1", *(_cell(value, ".3f") for value in self.pseudo_r1)])
        rows.append(["Samples", *[str(self.samples)] * len(self.quantiles)])
        headings = pd.Index([f"{q:.12g}" for q in self.quantiles], name="Quantile")
        return pd.DataFrame([row[1:] for row in rows], [row[0] for row in rows], headings)
