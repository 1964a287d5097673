"""denselp as a solver for linopy and PyPSA: `solver_name="denselp"`, once this is imported."""

import linopy
from packaging.version import Version

if Version(linopy.__version__) < Version("0.8"):
    raise ImportError(f"denselp needs linopy 0.8 or later, and this is {linopy.__version__}")

from ._program import to_model
from ._solver import DENSELP, register

__all__ = ["DENSELP", "to_model"]

register()
