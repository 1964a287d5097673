"""Quantile regression with standard errors, tables and plots. It needs SciPy."""

from ._doubts import InferenceWarning
from ._fit import Fit, WaldTest
from ._fitting import fit, fit_formula

__all__ = ["Fit", "InferenceWarning", "WaldTest", "fit", "fit_formula"]
