"""Twelve models from another twelve fields, written without sight of the solver.

All data are simulated. A name that ends in -infeasible or -unbounded has a user's mistake in it.
"""

from collections.abc import Callable

from ..model import Lp, Random
from . import derivatives, engineering, policy, science, society

FOURTH_ROUND: dict[str, Callable[[Random, float], Lp]] = {
    "bridge-stays": engineering.bridge_stays,
    "blade-fatigue": engineering.blade_fatigue,
    "station-keeping": engineering.station_keeping,
    "conformal-bootstrap": science.conformal_bootstrap,
    "rock-minerals": science.rock_minerals,
    "air-quality": policy.air_quality,
    "tax-reform": policy.tax_reform,
    "exam-forms": society.exam_forms,
    "disclosure-audit": society.disclosure_audit,
    "citizens-assembly": society.citizens_assembly,
    "diet-infeasible": policy.diet,
    "option-hedge-unbounded": derivatives.option_hedge,
}
