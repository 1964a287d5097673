"""Draws the tables of race.py that a Markdown file holds. It needs matplotlib."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

OURS, PEERS = "#0b5cad", "#c0560e"


@dataclass
class Heat:
    model: str
    ours: float
    peer: float
    ratio: str
    has_overrun: bool


def read_heats(page: Path) -> list[Heat]:
    """The lines of each table that is headed `model` and has a fastest peer."""
    heats, titles = [], list[str]()
    for line in page.read_text().splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if not line.startswith("|"):
            titles = []
        elif cells[0] == "model" and "fastest peer" in cells:
            titles = cells
        elif titles and not line.startswith("|-"):
            at = titles.index("fastest peer")
            ours, peer, seconds, ratio = (
                cell.removeprefix("over ") for cell in cells[at - 1 : at + 3]
            )
            has_overrun = peer.startswith("none")
            heats.append(Heat(cells[0], float(ours), float(seconds), ratio, has_overrun))
    return heats


def draw(heats: list[Heat]) -> Figure:
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    axes = figure.subplots()
    heats = sorted(heats, key=lambda heat: heat.ours / heat.peer)
    for place, heat in enumerate(heats):
        axes.plot([place, place], [heat.ours, heat.peer], color="0.75", zorder=1)
        axes.plot(place, heat.ours, "o", color=OURS)
        axes.plot(place, heat.peer, "^" if heat.has_overrun else "s", color=PEERS)
        top = 1.3 * max(heat.ours, heat.peer)
        label = f">{heat.ratio}" if heat.has_overrun else heat.ratio
        axes.text(place, top, label, ha="center", size=7)
    names = [heat.model for heat in heats]
    axes.set_xticks(range(len(names)), names, rotation=55, ha="right", rotation_mode="anchor")
    axes.plot([], "o", color=OURS, label="denselp, with its proof")
    axes.plot([], "s", color=PEERS, label="the fastest peer")
    axes.plot([], "^", color=PEERS, label="all of them stopped")
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_ylabel("seconds; the numbers are ratios")
    axes.margins(x=0.02)
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    heats = read_heats(arguments.page)
    if not heats:
        parser.error(f"{arguments.page} has no table of models with a fastest peer")
    draw(heats).savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
