"""denselp as a solver for Pyomo: `SolverFactory("denselp").solve(model)`, once this is imported.

That holds for `pyomo.environ`'s factory, and from Pyomo 6.10.1 on for `pyomo.contrib.solver`'s.
"""

from pyomo.environ import SolverFactory
from pyomo.version import version_info

from ._program import to_model
from ._solver import DENSELP

__all__ = ["DENSELP", "to_model"]

_DOC = "Dense linear programs, with every answer proved"
SolverFactory.register("denselp", doc=_DOC)(DENSELP)

# Until that version, the newer interface had another kind of solution loader.
if version_info >= (6, 10, 1):
    from pyomo.contrib.solver.common import factory

    from ._solver_v2 import DenselpV2

    # Pyomo also wraps it for the first factory, under a name such as its own solvers have there.
    factory.SolverFactory.register("denselp", legacy_name="denselp_v2", doc=_DOC)(DenselpV2)
