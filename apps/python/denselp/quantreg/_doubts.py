"""Finds the standard errors that the data cannot support, whichever method made them."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from .._arrays import Doubles
from ._sample import Sample, listed
from ._spread import Spread

_FEW_CLUSTERS = 5
_WHOLE = 1 - 1e-8


class InferenceWarning(UserWarning):
    """A standard error is missing or unreliable. The message is also among the fit's `notes`."""


def _rest_on_one_unit(sample: Sample) -> NDArray[np.bool_]:
    """The coefficients that are not determined without some one sample or cluster.

    The fit absorbs that unit's own error, so no method can see it.
    """
    if sample.clusters is None:
        return sample.moved_by(sample.whitened[sample.leverages > _WHOLE].T)
    is_alone = np.zeros(len(sample.names), bool)
    for cluster in np.flatnonzero(np.bincount(sample.clusters, sample.leverages) > _WHOLE):
        own = sample.whitened[sample.clusters == cluster]
        values, vectors = np.linalg.eigh(own.T @ own)
        is_alone |= sample.moved_by(vectors[:, values > _WHOLE])
    return is_alone


def _support(pulls: Doubles) -> Doubles:
    """How many units each coefficient rests on, given a row of their pulls on it.

    For a rare dummy it is the number of ones, and for a normal variable a sixth of all.
    """
    return np.asarray(pulls.sum(axis=1) ** 2 / (4 * np.einsum("ij,ij->i", pulls, pulls)))


def reviewed(spread: Spread, sample: Sample, quantiles: Doubles, fits: Doubles) -> Spread:
    """Takes out the standard errors that would be wrong, and adds what the user should know."""
    names, doubts = np.array(sample.names), list(spread.doubts)
    samples, terms = sample.X.shape
    errors = spread.errors()

    is_alone = _rest_on_one_unit(sample)
    if is_alone.any():
        unit = "sample" if sample.clusters is None else "cluster"
        doubts.append(
            f"There is no standard error for {listed(names[is_alone])}: "
            f"each such coefficient rests on a single {unit}."
        )
    # The rounding of the fitted values moves a coefficient by about this much.
    noise = np.outer(
        np.abs(fits) @ np.linalg.norm(sample.triangle, axis=0),
        1e-15 * np.linalg.norm(sample.to_terms, axis=1),
    )
    is_still = (errors <= noise) & ~is_alone
    for q, row in zip(quantiles, is_still, strict=True):
        if row.any():
            doubts.append(
                f"At {q:g}, there is no standard error for {listed(names[row])}: "
                "it came out as zero, as it does where the response has few distinct values."
            )
    is_void = is_still | is_alone | np.isnan(errors)

    variances = quantiles * (1 - quantiles)
    pulls = np.abs(sample.to_terms @ sample.whitened.T)
    is_thin = (np.outer(variances, _support(pulls)) < 1) & ~is_void
    if is_thin.any():
        doubts.append(
            f"At {_numbers(quantiles[is_thin.any(axis=1)])}, the standard errors of "
            f"{listed(names[is_thin.any(axis=0)])} are unreliable: "
            "too few of the samples that they rest on lie on each side of the fit."
        )
    # Ties matter once they outnumber the chance variation in the count of samples below the fit.
    ties = np.array([np.count_nonzero(sample.residuals(fit) == 0) - terms for fit in fits])
    if (is_heaped := ties > np.sqrt(samples * variances)).any():
        doubts.append(
            f"At {_numbers(quantiles[is_heaped])}, up to {ties.max() + terms} samples lie exactly "
            "on the fit. The standard errors assume a continuous response, and are unreliable."
        )
    if sample.clusters is not None:
        support = _support(np.array([np.bincount(sample.clusters, row) for row in pulls]))
        if (is_narrow := (support < _FEW_CLUSTERS) & ~is_alone).any():
            doubts.append(
                f"The standard errors of {listed(names[is_narrow])} may be too small: "
                "they rest on only a few clusters."
            )

    loadings = np.where(is_void[:, None, :], np.nan, spread.loadings)
    return dataclasses.replace(spread, loadings=loadings, doubts=doubts)


def _numbers(quantiles: Doubles) -> str:
    return ", ".join(f"{q:g}" for q in quantiles)
