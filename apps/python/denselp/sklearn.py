"""scikit-learn's QuantileRegressor, solved by denselp. It needs scikit-learn 1.6 or later."""

import math
import numbers
import warnings
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import r2_score
from sklearn.utils.validation import check_array, check_is_fitted, validate_data

from ._arrays import Doubles
from ._quantiles import Regression

__all__ = ["QuantileRegressor"]

_SOLVERS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
_OPTIONS = {
    "maxiter": "iteration_limit",
    **{name: name for name in ("iteration_limit", "presolve", "threads", "time_limit")},
}
_LIMITS = ("time_limit", "iteration_limit")
_SPARSE = ("csr", "csc", "coo")


class QuantileRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Minimises the mean pinball loss plus `alpha` times the 1-norm of the coefficients.

    The parameters are scikit-learn's. Every `solver` is denselp's `auto`, and `solver_options` may
    have `maxiter`, `time_limit`, `presolve` and `threads`. `quantile` may also be a sequence; then
    `coef_` and `intercept_` have a row for each, and `predict` gives a column for each.
    """

    def __init__(
        self,
        *,
        quantile: Any = 0.5,
        alpha: float = 1.0,
        fit_intercept: bool = True,
        solver: str = "highs",
        solver_options: dict[str, Any] | None = None,
    ) -> None:
        self.quantile = quantile
        self.alpha = alpha
        self.fit_intercept = fit_intercept
        self.solver = solver
        self.solver_options = solver_options

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> "QuantileRegressor":
        quantiles, options = self._checked_parameters()
        X, y = validate_data(self, X, y, accept_sparse=_SPARSE, y_numeric=True, dtype=np.float64)
        weights = _checked_weights(sample_weight, X.shape[0])
        regression = Regression(X, y, weights, self.alpha, bool(self.fit_intercept))
        found = regression.at(quantiles, options)
        fits = found.terms

        for quantile, status, terms in zip(quantiles, found.statuses, fits, strict=True):
            message = f"the fit of the quantile {quantile} ended as {status}"
            if np.isnan(terms).any() or status not in ("optimal", *_LIMITS):
                raise RuntimeError(message)
            if status in _LIMITS:
                warnings.warn(message, ConvergenceWarning, stacklevel=2)
        coefficients = fits[:, int(self.fit_intercept) :]
        intercepts = fits[:, 0] if self.fit_intercept else np.zeros(len(fits))
        is_single = np.ndim(self.quantile) == 0
        self.coef_ = coefficients[0] if is_single else coefficients
        self.intercept_ = float(intercepts[0]) if is_single else intercepts
        self.n_iter_ = found.iterations
        return self

    def predict(self, X: Any) -> Doubles:
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse=_SPARSE, reset=False)
        return np.asarray(X @ self.coef_.T + self.intercept_)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """The coefficient of determination, or its mean over several quantiles."""
        predictions = self.predict(X)
        columns = predictions.reshape(len(predictions), -1).T
        return float(np.mean([r2_score(y, one, sample_weight=sample_weight) for one in columns]))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _checked_parameters(self) -> tuple[Doubles, dict[str, Any]]:
        quantiles = np.atleast_1d(self.quantile)
        is_a_list = quantiles.ndim == 1 and len(quantiles) > 0 and quantiles.dtype.kind == "f"
        if not is_a_list or not np.all((quantiles > 0) & (quantiles < 1)):
            raise ValueError(f"quantile must lie strictly between 0 and 1, not {self.quantile!r}")
        if not isinstance(self.alpha, numbers.Real) or not 0 <= float(self.alpha) < math.inf:
            raise ValueError(f"alpha must be a finite number, zero or more, not {self.alpha!r}")
        if not isinstance(self.fit_intercept, bool | np.bool_):
            raise ValueError(f"fit_intercept must be True or False, not {self.fit_intercept!r}")
        if self.solver not in _SOLVERS:
            raise ValueError(f"solver must be one of {', '.join(_SOLVERS)}, not {self.solver!r}")
        given = self.solver_options or {}
        if unused := sorted(set(given) - set(_OPTIONS)):
            warnings.warn(f"denselp has no use for the options {', '.join(unused)}", stacklevel=3)
        return quantiles.astype(float), {_OPTIONS[k]: v for k, v in given.items() if k in _OPTIONS}


def _checked_weights(sample_weight: Any, samples: int) -> Doubles:
    if sample_weight is None or isinstance(sample_weight, numbers.Real):
        sample_weight = np.full(samples, 1.0 if sample_weight is None else sample_weight)
    weights: Doubles = check_array(
        sample_weight, ensure_2d=False, dtype=np.float64, input_name="sample_weight"
    )
    if weights.shape != (samples,):
        raise ValueError(f"sample_weight has the shape {weights.shape}, but needs ({samples},)")
    if (weights < 0).any():
        raise ValueError("sample_weight must not be negative")
    if not weights.any():
        raise ValueError("sample_weight must not be all zero")
    return weights
