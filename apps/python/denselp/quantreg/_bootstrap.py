"""The bootstrap. A draw multiplies the samples' weights, so that all draws share one matrix."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Doubles
from ._sample import NO_INFORMATION, Indices, Sample, listed, proved
from ._spread import Spread

MOST_FACTORS_AT_A_TIME = 20_000_000
_PICKS_AT_A_TIME = 16_384  # so that the counting stays in the cache


def _counts(random: np.random.Generator, draws: int, units: int) -> NDArray[np.uint8]:
    """How often each unit is picked. The chance of a count above 255 is below 1e-500."""
    counts = np.empty((draws, units), np.uint8)
    step = max(1, _PICKS_AT_A_TIME // units)
    for start in range(0, draws, step):
        part = counts[start : start + step]
        picks = random.integers(0, units, part.shape)
        if len(part) > 1:
            picks += units * np.arange(len(part))[:, None]
        part[:] = np.bincount(picks.ravel(), minlength=part.size).reshape(part.shape)
    return counts


def batches_of_factors(
    sample: Sample, method: str, draws: int, seed: Any
) -> Iterator[NDArray[Any]]:
    """Each batch has a row for a draw, and a column for a sample."""
    random = np.random.default_rng(seed)
    step = max(1, MOST_FACTORS_AT_A_TIME // len(sample.y))
    for start in range(0, draws, step):
        count = min(step, draws - start)
        factors: NDArray[Any]
        if method == "pairs":
            factors = _counts(random, count, sample.units)
        else:
            factors = random.standard_exponential((count, sample.units), np.float32)
        yield factors if sample.clusters is None else factors.take(sample.clusters, axis=1)


def _telling_rows(sample: Sample) -> Indices:
    """Some rows that span the terms several times over: each is taken by its leverage."""
    chances = np.minimum(16 * sample.leverages, 1)
    totals = np.floor(np.cumsum(chances))
    return np.flatnonzero(np.diff(totals, prepend=0))


def _lost_terms(sample: Sample, factors: NDArray[Any]) -> NDArray[np.bool_]:
    """For each draw, the coefficients that its samples do not determine."""
    terms = len(sample.names)
    is_lost = np.zeros((len(factors), terms), bool)
    rows = _telling_rows(sample)
    few = sample.whitened[rows]
    step = max(1, MOST_FACTORS_AT_A_TIME // (8 * few.size))
    for start in range(0, len(factors), step):
        grams = (few.T * (factors[start : start + step, None, rows] > 0)) @ few
        # These rows nearly always show a draw's full rank. Only the other draws are read whole.
        is_doubtful = np.linalg.eigvalsh(grams)[:, 0] <= NO_INFORMATION
        for draw in start + np.flatnonzero(is_doubtful):
            drawn = sample.whitened[factors[draw] > 0]
            values, vectors = np.linalg.eigh(drawn.T @ drawn)
            is_lost[draw] = sample.moved_by(vectors[:, values <= NO_INFORMATION])
    return is_lost


def bootstrap(
    sample: Sample, method: str, quantiles: Doubles, draws: int, seed: Any, options: dict[str, Any]
) -> Spread:
    """Every quantile gets the same draws."""
    engine = sample.engine()
    fits = np.empty((len(quantiles), draws, len(sample.names)))
    is_lost = np.empty(fits.shape[1:], bool)
    grades: set[str] = set()
    start = 0
    for factors in batches_of_factors(sample, method, draws, seed):
        batch = slice(start, start + len(factors))
        is_lost[batch] = _lost_terms(sample, factors)
        for at, q in enumerate(quantiles):
            found = proved(engine.reweighted(float(q), factors, options), f"a draw at {q:g}")
            fits[at, batch] = found.terms
            grades.update(found.grades)
        start = batch.stop

    kept = draws - is_lost.sum(axis=0)
    means = np.where(is_lost, 0, fits).sum(axis=1, keepdims=True) / np.maximum(kept, 1)
    loadings = np.where(is_lost, 0, fits - means) / np.sqrt(np.where(kept > 1, kept - 1, np.nan))
    fits[:, is_lost] = np.nan
    doubts = []
    if is_lost.any():
        doubts.append(
            f"{is_lost.any(axis=1).sum()} of {draws} draws lack the samples that determine "
            f"{listed(np.array(sample.names)[kept < draws])}, and are left out for those terms. "
            "se='exponential' keeps every sample in every draw."
        )
    return Spread(loadings, np.ones((len(quantiles),) * 2), doubts, fits, frozenset(grades))
