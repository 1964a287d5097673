"""The two ways to ask for a fit."""

import numbers
import warnings
from typing import Any

import numpy as np

from .._arrays import Doubles
from ._bootstrap import bootstrap
from ._doubts import InferenceWarning, reviewed
from ._fit import Fit
from ._sample import Sample, proved, sample_of_table
from ._sandwich import bandwidths, sandwich

_BOOTSTRAPS = ("pairs", "exponential")
_INDEPENDENT = ("nid", "ker", "iid")
_METHODS = ("auto", *_INDEPENDENT, "cluster", *_BOOTSTRAPS, None)


def fit(
    X: Any,
    y: Any,
    quantiles: Any = 0.5,
    *,
    weights: Any = None,
    clusters: Any = None,
    intercept: bool = True,
    missing: str = "refuse",
    se: str | None = "auto",
    draws: int = 200,
    seed: Any = 0,
    **options: Any,
) -> Fit:
    """Fits one quantile of `y`, or a sequence of them, to the columns of `X`.

    `X` is an array, a data frame or a dict of columns. Text and categorical columns become dummies.
    `y`, `weights` and `clusters` are columns, or the names of columns of `X`, which are then no
    terms. `missing="drop"` omits the rows with a missing value.

    `se` is a sandwich (`nid`, `ker`, `iid` or `cluster`), a bootstrap (`pairs` or `exponential`)
    with `draws` draws from `seed`, or None for no standard errors. `auto` is `cluster` where there
    are clusters, and else `nid`. The options are those of `solve`, and hold for each solve apart.
    """
    if isinstance(X, str):
        raise TypeError("X must be a table: give a formula to fit_formula")
    method = _checked_method(se, clusters is not None, draws, missing)
    if not isinstance(intercept, bool | np.bool_):
        raise ValueError(f"intercept must be True or False, not {intercept!r}")
    sample = sample_of_table(X, y, weights, clusters, bool(intercept), missing)
    return _fit_sample(sample, quantiles, method, draws, seed, options)


def fit_formula(
    formula: str,
    data: Any,
    quantiles: Any = 0.5,
    *,
    weights: Any = None,
    clusters: Any = None,
    missing: str = "refuse",
    se: str | None = "auto",
    draws: int = 200,
    seed: Any = 0,
    **options: Any,
) -> Fit:
    """The same as `fit`, from a formula such as "log(wage) ~ age * region". It needs formulaic.

    The formula is run as Python code, and sees the columns of `data` and NumPy as `np`.
    """
    from ._formula import sample_of_formula

    method = _checked_method(se, clusters is not None, draws, missing)
    sample = sample_of_formula(formula, data, weights, clusters, missing)
    return _fit_sample(sample, quantiles, method, draws, seed, options)


def _checked_method(se: str | None, has_clusters: bool, draws: int, missing: str) -> str | None:
    if missing not in ("refuse", "drop"):
        raise ValueError(f"missing must be 'refuse' or 'drop', not {missing!r}")
    if se not in _METHODS:
        raise ValueError(f"se must be one of {', '.join(map(repr, _METHODS))}, not {se!r}")
    if se in _INDEPENDENT and has_clusters:
        raise ValueError(f"se={se!r} ignores clusters: take 'cluster', 'pairs' or 'exponential'")
    if se == "cluster" and not has_clusters:
        raise ValueError("se='cluster' needs clusters")
    if not isinstance(draws, numbers.Integral) or draws < 2:
        raise ValueError(f"draws must be a whole number, 2 or more, not {draws!r}")
    return se if se != "auto" else "cluster" if has_clusters else "nid"


def _checked_quantiles(given: Any) -> Doubles:
    quantiles = np.atleast_1d(given)
    is_a_list = quantiles.ndim == 1 and len(quantiles) > 0 and quantiles.dtype.kind == "f"
    if not is_a_list or not np.all((quantiles > 0) & (quantiles < 1)):
        raise ValueError(f"quantiles must lie strictly between 0 and 1, not {given!r}")
    if len(set(quantiles.tolist())) < len(quantiles):
        raise ValueError(f"quantiles must differ from each other, not {given!r}")
    return quantiles.astype(float)


def _fit_sample(
    sample: Sample, given: Any, method: str | None, draws: int, seed: Any, options: dict[str, Any]
) -> Fit:
    asked = quantiles = _checked_quantiles(given)
    if method == "nid":
        widths = bandwidths(quantiles, len(sample.y))
        asked = np.concatenate([quantiles, quantiles - widths, quantiles + widths])
    fits = proved(sample.engine().at(asked, options), "a quantile")
    coefficients = fits.terms[: len(quantiles)]

    spread = None
    if method in _BOOTSTRAPS:
        spread = bootstrap(sample, method, quantiles, draws, seed, options)
    elif method is not None:
        spread = sandwich(sample, method, quantiles, fits.terms)
    if spread is not None:
        spread = reviewed(spread, sample, quantiles, coefficients)
        for doubt in spread.doubts:
            warnings.warn(doubt, InferenceWarning, stacklevel=3)
    grades = fits.grades[: len(quantiles)]
    return Fit(sample, quantiles, np.ndim(given) == 0, coefficients, grades, method, spread)
