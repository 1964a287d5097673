"""LPs from twelve further fields, written without sight of the solver. All data are simulated.

The nonzeros grow with the square of the scale. No model here defines a next problem.
"""

from collections.abc import Callable

from ..model import Lp, Random
from . import economics, engineering, life, light, resources

FIRST_ROUND: dict[str, Callable[[Random, float], Lp]] = {
    "coronagraph": light.coronagraph,
    "floodlights": light.floodlights,
    "jetty": engineering.jetty,
    "radio-infeasible": engineering.radio,
    "airline": economics.airline,
    "trade-unbounded": economics.trade,
    "vaccines": life.vaccines,
    "infusion": life.infusion,
    "herd": life.herd,
    "aquifer": resources.aquifer,
    "mine": resources.mine,
    "forest": resources.forest,
}
