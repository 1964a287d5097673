"""Twelve models from twelve more fields, written without sight of the solver.

All data are simulated. A name that ends in -infeasible or -unbounded has a user's mistake in it.
"""

from collections.abc import Callable

from ..model import Lp, Random
from . import earth, economics, engineering, laboratory, planning

THIRD_ROUND: dict[str, Callable[[Random, float], Lp]] = {
    "mirror-figuring": engineering.mirror_figuring,
    "rotor-balancing": engineering.rotor_balancing,
    "constellation": engineering.constellation,
    "brain-stimulation": laboratory.brain_stimulation,
    "particle-sizing": laboratory.particle_sizing,
    "alloy-energies": laboratory.alloy_energies,
    "nmr-mixture": laboratory.nmr_mixture,
    "hazmat-routing": planning.hazmat_routing,
    "marine-zoning": planning.marine_zoning,
    "crop-plan": economics.crop_plan,
    "fault-slip-infeasible": earth.fault_slip,
    "pay-contract-unbounded": economics.pay_contract,
}
