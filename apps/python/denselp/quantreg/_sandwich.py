"""Covariances of the form H^-1 J H^-1, where H weighs each sample by its density at the fit.

The estimates of that density are those of Koenker's "Quantile Regression" (2005), section 3.4, and
of Parente and Santos Silva's "Quantile regression with clustered data" (2016). A weighted sample
counts as one whose row and response are multiplied by its weight. All algebra is done on whitened
columns, so that no result depends on the terms' units.
"""

import math

import numpy as np
import scipy.sparse as sp
from scipy.special import ndtri

from .._arrays import Doubles
from .._quantiles import Regression
from ._sample import NO_INFORMATION, Sample, listed, proved
from ._spread import Spread


def _normal_density(z: Doubles) -> Doubles:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))


def _hall_sheather(quantiles: Doubles, samples: int) -> Doubles:
    z = ndtri(quantiles)
    shape = 1.5 * _normal_density(z) ** 2 / (2 * z**2 + 1)
    return np.asarray(np.cbrt(ndtri(0.975) ** 2 * shape / samples))


def bandwidths(quantiles: Doubles, samples: int) -> Doubles:
    """Hall and Sheather's, halved until both q - h and q + h are quantiles."""
    widths = _hall_sheather(quantiles, samples)
    while (is_wide := widths >= np.minimum(quantiles, 1 - quantiles)).any():
        widths[is_wide] /= 2
    return widths


def _normal_span(q: float, width: float) -> float:
    return float(ndtri(q + width) - ndtri(q - width))


def _by_quotients(sample: Sample, width: float, below: Doubles, above: Doubles) -> Doubles:
    """Hendricks and Koenker's. It is zero where the two fits meet or cross."""
    gaps = sample.times(above - below, np.abs(above) + np.abs(below)) * sample.weights
    return np.asarray(np.divide(2 * width, gaps, out=np.zeros_like(gaps), where=gaps > 0))


def _by_normal_kernel(residuals: Doubles, q: float, width: float) -> Doubles:
    """Powell's."""
    lower, upper = np.quantile(residuals, [0.25, 0.75])
    reach = _normal_span(q, width) * min(residuals.std(ddof=1), (upper - lower) / 1.34)
    return _normal_density(residuals / reach) / reach if reach else np.zeros_like(residuals)


def _by_uniform_kernel(residuals: Doubles, q: float, width: float) -> Doubles:
    reach = _normal_span(q, width) * np.median(np.abs(residuals - np.median(residuals)))
    return (np.abs(residuals) <= reach) / (2 * reach) if reach else np.zeros_like(residuals)


def _common_density(residuals: Doubles, q: float, terms: int) -> Doubles:
    """One over the slope of a median line through the smallest nonzero residuals, in order."""
    samples = len(residuals)
    count = max(terms + 1, math.ceil(samples * _hall_sheather(np.array([q]), samples)[0])) + 1
    nonzero = residuals[residuals != 0]
    if len(nonzero) < count:
        return np.zeros(samples)
    nearest = np.sort(nonzero[np.argsort(np.abs(nonzero), kind="stable")[:count]])
    line = Regression(np.arange(float(count))[:, None], nearest, np.ones(count), 0, True)
    step = proved(line.at(np.array([0.5]), {}), "the density").terms[0, 1]
    is_flat = step <= 1e-9 * np.abs(nearest).max() / count
    return np.full(samples, 0.0 if is_flat else 1 / (step * (samples - terms)))


def _influence(sample: Sample, density: Doubles) -> Doubles:
    """Turns a sum of whitened scores into a change of the coefficients.

    Where H is singular, this is the limit as the missing densities go to zero. The coefficients
    that have no limit get NaNs.
    """
    whitened = sample.whitened
    values, vectors = np.linalg.eigh(whitened.T @ (whitened * density[:, None]))
    is_seen = values > NO_INFORMATION * values[-1]
    seen = vectors[:, is_seen]
    influence = (seen / values[is_seen]) @ (sample.to_terms @ seen).T
    influence[:, sample.moved_by(vectors[:, ~is_seen])] = np.nan
    return np.asarray(influence)


def _cluster_scores(sample: Sample, q: float, residuals: Doubles) -> Doubles:
    places = sample.clusters, np.arange(len(residuals))
    return np.asarray(sp.csr_matrix((q - (residuals < 0), places)) @ sample.whitened)


def sandwich(sample: Sample, method: str, quantiles: Doubles, fits: Doubles) -> Spread:
    """`fits` are those at the quantiles and, for `nid`, then those at each q - h and q + h."""
    samples, terms = sample.X.shape
    count, widths = len(quantiles), bandwidths(quantiles, samples)
    loadings, doubts = [], []
    for at, (q, width) in enumerate(zip(quantiles, widths, strict=True)):
        if method == "nid":
            density = _by_quotients(sample, width, fits[count + at], fits[2 * count + at])
            if (crossed := np.mean(density == 0)) > 0.05:
                doubts.append(
                    f"At {q:g}, the neighbouring quantiles' fits meet or cross at {crossed:.0%} "
                    "of the samples, so the standard errors are unreliable. Try a bootstrap."
                )
        else:
            residuals = sample.residuals(fits[at])
            if method == "ker":
                density = _by_normal_kernel(residuals * sample.weights, q, width)
            elif method == "iid":
                density = _common_density(residuals * sample.weights, q, terms)
            else:
                density = _by_uniform_kernel(residuals, q, width) / sample.weights
        influence = _influence(sample, density)
        if (is_lost := np.isnan(influence[0])).any():
            doubts.append(
                f"At {q:g}, there is no standard error for "
                f"{listed(np.array(sample.names)[is_lost])}: the density cannot be estimated."
            )
        if method == "cluster":
            influence = _cluster_scores(sample, q, residuals) @ influence
        loadings.append(influence)
    bridge = np.minimum.outer(quantiles, quantiles) - np.outer(quantiles, quantiles)
    kernel = np.ones_like(bridge) if method == "cluster" else bridge
    return Spread(np.array(loadings), kernel, doubts)
