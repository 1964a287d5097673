"""The coefficients over the quantiles."""

import math
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from ._report import Report, printable


def plot(report: Report, terms: list[int]) -> Any:
    across = math.ceil(math.sqrt(len(terms))) if len(terms) > 3 else len(terms)
    down = math.ceil(len(terms) / across)
    figure: Any = plt.figure(figsize=(3.2 * across + 0.6, 2.5 * down + 0.6), layout="constrained")
    order = np.argsort(report.quantiles)
    quantiles = report.quantiles[order]
    for number, term in enumerate(terms, 1):
        axes = figure.add_subplot(down, across, number)
        values = {name: table[order, term] for name, table in report.columns.items()}
        axes.plot(quantiles, values["coefficient"], "o-", color="C0", markersize=3)
        if report.intervals:
            ends = values["lower"], values["upper"]
            axes.fill_between(quantiles, *ends, color="C0", alpha=0.2, linewidth=0)
            # A band has no width at a quantile without neighbours.
            axes.vlines(quantiles, *ends, color="C0", alpha=0.3, linewidth=0.8)
        lowest, highest = axes.get_ylim()
        if lowest < 0 < highest:
            axes.axhline(0, color="0.4", linewidth=0.8, linestyle="--")
        axes.set_xlim(0, 1)
        axes.set_title(printable(report.names[term]), parse_math=False, usetex=False, fontsize=10)
    bands = f", with {report.intervals} intervals" if report.intervals else ""
    title = f"Coefficients for {printable(report.response)}{bands}"
    figure.suptitle(title, parse_math=False, usetex=False, fontsize=11)
    figure.supxlabel("Quantile", fontsize=10)
    return figure
