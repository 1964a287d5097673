"""A fitted quantile regression."""

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import fdtrc, stdtr, stdtrit

from .._arrays import Doubles
from ._report import Report
from ._sample import Sample, listed
from ._spread import Spread
from ._uniqueness import is_unique

_METHOD_NAMES = {
    "nid": "sandwich with Hendricks and Koenker's local densities",
    "ker": "sandwich with Powell's kernel",
    "iid": "one density for all samples",
    "cluster": "Parente and Santos Silva's sandwich",
    "pairs": "bootstrap by resampling",
    "exponential": "bootstrap by exponential weights",
}


class WaldTest(NamedTuple):
    """`statistic` is referred to the F distribution with these two degrees of freedom."""

    statistic: float
    restrictions: int
    degrees_of_freedom: int
    p_value: float


def _loss(residuals: Doubles, q: float, weights: Doubles) -> float:
    return float(weights @ (residuals * (q - (residuals < 0))))


class Fit:
    """What `fit` and `fit_formula` return.

    `names` are the terms, and `rows` the positions of the rows that were used. With a sequence of
    quantiles, each array of results gains a first axis for them, but `residuals` and `predict`
    gain a last one. A standard error that the data cannot give is NaN, and `notes` says why.
    """

    def __init__(
        self,
        sample: Sample,
        quantiles: Doubles,
        is_single: bool,
        coefficients: Doubles,
        grades: list[str],
        se: str | None,
        spread: Spread | None,
    ) -> None:
        self.names = list(sample.names)
        self.quantiles = quantiles
        self.rows = sample.rows
        self.se = se
        self._sample = sample
        self._is_single = is_single
        self._coefficients = coefficients
        self._grades = grades
        self._spread = spread

    @property
    def coefficients(self) -> Doubles:
        return np.array(self._shaped(self._coefficients))

    @property
    def standard_errors(self) -> Doubles:
        return np.asarray(self._shaped(self._needed_spread().errors()))

    @property
    def covariance(self) -> Doubles:
        return np.asarray(self._shaped(self._needed_spread().covariances()))

    @property
    def degrees_of_freedom(self) -> int:
        """The samples less the terms, or the clusters less one."""
        return self._sample.units - (len(self.names) if self._sample.clusters is None else 1)

    @property
    def t_values(self) -> Doubles:
        return self.coefficients / self.standard_errors

    @property
    def p_values(self) -> Doubles:
        """Two-sided, by Student's t."""
        return np.asarray(2 * stdtr(self.degrees_of_freedom, -np.abs(self.t_values)))

    @property
    def draws(self) -> Doubles:
        """A row of coefficients for each draw, with NaN for those that it does not determine."""
        return np.array(self._shaped(self._needed_draws()))

    @property
    def grade(self) -> Any:
        """The grade of the proof that the coefficients have the least loss."""
        return self._shaped(list(self._grades))

    @property
    def residuals(self) -> Doubles:
        """A row for each of `rows`. Those that differ from zero only by rounding are zero."""
        return np.array(self._shaped(self._residuals)).T

    @property
    def loss(self) -> Any:
        """The weighted sum of q times each positive residual and q - 1 times each negative one."""
        return self._shaped(self._losses())

    @property
    def pseudo_r1(self) -> Any:
        """Koenker and Machado's: the share of a constant's loss that the fit removes.

        Where the terms span no constant, the comparison is with zero.
        """
        y, weights = self._sample.y, self._sample.weights
        constants = np.zeros(len(self.quantiles))
        if np.sum((weights @ self._sample.whitened) ** 2) > (1 - 1e-9) * (weights @ weights):
            order = np.argsort(y)
            totals = np.cumsum(weights[order])
            constants = y[order[np.searchsorted(totals, self.quantiles * totals[-1])]]
        pairs = zip(constants, self.quantiles, strict=True)
        plain = np.array([_loss(y - constant, q, weights) for constant, q in pairs])
        return self._shaped(1 - self._losses() / np.where(plain > 0, plain, np.nan))

    @property
    def is_unique(self) -> Any:
        """False where other coefficients have the same loss."""
        return self._shaped(list(self._uniqueness))

    @property
    def notes(self) -> list[str]:
        """All that a reader of the results should be told."""
        notes = [] if self._spread is None else list(self._spread.doubts)
        pairs = zip(self.quantiles, self._uniqueness, strict=True)
        if tied := [f"{q:g}" for q, is_only in pairs if not is_only]:
            notes.append(
                f"At {', '.join(tied)}, the fit is not unique: "
                "other coefficients have the same loss."
            )
        return notes

    def intervals(self, level: float = 0.95, kind: str | None = None) -> Doubles:
        """A lower and an upper end for each coefficient, along the last axis.

        `kind` is `t`, or `percentile`, which is the default after a bootstrap.
        """
        if not 0 < level < 1:
            raise ValueError(f"level must lie strictly between 0 and 1, not {level!r}")
        if kind not in (None, "t", "percentile"):
            raise ValueError(f"kind must be 't' or 'percentile', not {kind!r}")
        spread, tails = self._needed_spread(), np.array([1 - level, 1 + level]) / 2
        errors = spread.errors()
        reach = errors[..., None] * stdtrit(self.degrees_of_freedom, tails)
        ends = self._coefficients[..., None] + reach
        if (kind or self._kind_of_interval()) == "percentile":
            is_known = ~np.isnan(errors)
            known = self._needed_draws().transpose(0, 2, 1)[is_known]
            ends[is_known] = np.nanquantile(known, tails, axis=1).T.reshape(-1, 2)
        return np.asarray(self._shaped(ends))

    def predict(self, X: Any) -> Doubles:
        """The fitted quantiles for new data, which are given as those of the fit were."""
        return self._sample.coding(X) @ self.coefficients.T

    def test_equal_slopes(self, terms: str | Sequence[str] | None = None) -> WaldTest:
        """Wald's test that these terms, or all but the intercept, are the same at every quantile.

        A covariance that comes from a limited number of draws or clusters is allowed for as in
        Hotelling's test.
        """
        spread, count = self._needed_spread(), len(self.quantiles)
        if count < 2:
            raise ValueError("a test of equal slopes needs a fit of at least two quantiles")
        is_slope = np.ptp(self._sample.X, axis=0) > 0
        chosen = np.flatnonzero(is_slope).tolist() if terms is None else self._numbers_of(terms)
        if not chosen:
            raise ValueError("there is no slope to test")
        if void := [self.names[j] for j in chosen if np.isnan(spread.loadings[:, 0, j]).any()]:
            raise ValueError(f"there is no standard error for {listed(void)}: name other terms")

        steps = np.diff(self._coefficients[:, chosen], axis=0).ravel()
        restrictions, freedom, shrinkage = len(steps), self.degrees_of_freedom, 1.0
        if self.se == "cluster" or spread.draws is not None:
            replicates = min(spread.loadings.shape[1], self._sample.units)
            freedom = replicates - restrictions
            shrinkage = freedom / (replicates - 1)
            if freedom < 1:
                what = "clusters" if self._sample.clusters is not None else "samples"
                what = what if replicates == self._sample.units else "draws"
                raise ValueError(f"{restrictions} restrictions need more than {replicates} {what}")
        covariance = np.diff(np.diff(spread.joint(chosen), axis=0), axis=2).reshape(len(steps), -1)
        sizes = np.maximum(spread.errors()[1:, chosen], spread.errors()[:-1, chosen]).ravel()
        values, vectors = np.linalg.eigh(covariance / np.outer(sizes, sizes))
        if values[0] < 1e-13:
            raise ValueError("the differences have a singular covariance: test fewer of them")
        statistic = float(
            shrinkage * np.sum((steps / sizes @ vectors) ** 2 / values) / restrictions
        )
        p_value = float(fdtrc(restrictions, freedom, statistic))
        return WaldTest(statistic, restrictions, freedom, p_value)

    def summary(self, level: float = 0.95) -> str:
        """A table for each quantile, as plain text. Printing the fit gives the same."""
        return self._report(level).text()

    def to_frame(self, level: float = 0.95) -> Any:
        """A pandas frame with a row for each quantile and term."""
        return self._report(level).frame()

    def to_latex(self, digits: int = 3) -> str:
        """A booktabs table with a column for each quantile. It needs pandas and Jinja2."""
        return self._report().latex(digits)

    def to_html(self, digits: int = 3) -> str:
        """The table of `to_latex` in HTML. It needs pandas."""
        return self._report().html(digits)

    def plot(self, terms: str | Sequence[str] | None = None, level: float = 0.95) -> Any:
        """A matplotlib figure of each term's coefficient over the quantiles, with its intervals."""
        from ._plot import plot

        chosen = list(range(len(self.names))) if terms is None else self._numbers_of(terms)
        if not chosen:
            raise ValueError("there is no term to plot")
        return plot(self._report(level), chosen)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        quantiles = ", ".join(f"{q:g}" for q in self.quantiles)
        return f"<quantile regression of {self._sample.response!r} at {quantiles}>"

    def _shaped(self, by_quantile: Any) -> Any:
        return by_quantile[0] if self._is_single else by_quantile

    def _needed_spread(self) -> Spread:
        if self._spread is None:
            raise ValueError("a fit with se=None has no standard errors")
        return self._spread

    def _needed_draws(self) -> Doubles:
        if self._spread is None or self._spread.draws is None:
            raise ValueError("only a fit with se='pairs' or se='exponential' has draws")
        return self._spread.draws

    def _kind_of_interval(self) -> str:
        return "t" if self._needed_spread().draws is None else "percentile"

    def _numbers_of(self, terms: str | Sequence[str]) -> list[int]:
        names = [terms] if isinstance(terms, str) else list(dict.fromkeys(terms))
        if unknown := [name for name in names if name not in self.names]:
            raise ValueError(f"the fit has no term {listed(unknown)}, but {listed(self.names)}")
        return [self.names.index(name) for name in names]

    @functools.cached_property
    def _residuals(self) -> list[Doubles]:
        return [self._sample.residuals(one) for one in self._coefficients]

    @functools.cached_property
    def _uniqueness(self) -> list[bool]:
        pairs = zip(self.quantiles, self._residuals, strict=True)
        return [is_unique(self._sample, q, residuals) for q, residuals in pairs]

    def _losses(self) -> Doubles:
        pairs = zip(self._residuals, self.quantiles, strict=True)
        return np.array([_loss(residuals, q, self._sample.weights) for residuals, q in pairs])

    def _method_in_words(self) -> str:
        if self.se is None or self._spread is None:
            return "none"
        words = _METHOD_NAMES[self.se]
        if self._sample.clusters is not None:
            words += f", {self._sample.units} clusters"
        if self._spread.draws is not None:
            grades = " or ".join(sorted(self._spread.grades))
            words += f", {self._spread.draws.shape[1]} draws (proofs: {grades})"
        return words

    def _report(self, level: float = 0.95) -> Report:
        columns = {"coefficient": self.coefficients}
        if self._spread is not None:
            ends = self.intervals(level)
            columns |= {"standard_error": self.standard_errors, "t": self.t_values}
            columns |= {"p": self.p_values, "lower": ends[..., 0], "upper": ends[..., 1]}
        return Report(
            response=self._sample.response,
            names=self.names,
            quantiles=self.quantiles,
            columns={name: np.atleast_2d(values) for name, values in columns.items()},
            samples=len(self.rows),
            omitted=self._sample.given - len(self.rows),
            method=self._method_in_words(),
            intervals=f"{100 * level:g}% {self._kind_of_interval()}" if self._spread else "",
            losses=self._losses(),
            pseudo_r1=np.atleast_1d(self.pseudo_r1),
            grades=self._grades,
            notes=self.notes,
        )
