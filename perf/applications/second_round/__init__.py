"""Twelve models from twelve fields, written without sight of the solver. All data is simulated."""

from collections.abc import Callable

from ..model import Lp, Random
from . import commerce, engineering, science, transport

SECOND_ROUND: dict[str, Callable[[Random, float], Lp]] = {
    "airport-noise": transport.airport_noise,
    "trip-matrix": transport.trip_matrix,
    "data-centre": commerce.data_centre,
    "media-plan": commerce.media_plan,
    "call-centre": commerce.call_centre,
    "oil-blend-unbounded": commerce.oil_blend,
    "wing-camber": engineering.wing_camber,
    "reactor-power": engineering.reactor_power,
    "lithography-source": engineering.lithography_source,
    "galaxy-orbits": science.galaxy_orbits,
    "protein-potential": science.protein_potential,
    "beam-steering-infeasible": science.beam_steering,
}
