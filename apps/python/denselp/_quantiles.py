"""Quantile regression in its compact form.

With weights w and the quantile q, the fit is read from the duals of

    maximise y'd   subject to   w (q - 1) <= d <= w q,   |X'd| <= alpha sum(w),   sum(d) = 0,

which has a row for each coefficient and no identity blocks. core/cases/quantile_fits.hpp solves it
for many quantiles or weights, on a copy of the table. A long table is not copied for a plain fit.
Samples that lie far from a first fit have their d fixed at a bound, and are checked at the end
(Portnoy and Koenker, "The Gaussian hare and the Laplacian tortoise", 1997).
"""

import dataclasses
import math
from typing import Any

import numpy as np
import scipy.sparse as sp

from . import _arrays, _native
from ._arrays import Doubles
from ._model import Model
from ._request import request
from ._result import Result
from ._solve import solve

# Beyond this, copies of the data would be most of the memory.
MOST_ENTRIES_TO_COPY = 5_000_000
_ROWS_AT_A_TIME = 10_000


@dataclasses.dataclass(frozen=True)
class Fits:
    """Each has a row of `terms`: the intercept, if any, and then the coefficients."""

    terms: Doubles
    statuses: list[str]
    grades: list[str]
    iterations: int


@dataclasses.dataclass(frozen=True)
class Regression:
    X: Any
    y: Doubles
    weights: Doubles
    alpha: float
    has_intercept: bool

    @property
    def terms(self) -> int:
        return int(self.X.shape[1]) + self.has_intercept

    def at(self, quantiles: Doubles, options: dict[str, Any]) -> Fits:
        if math.prod(self.X.shape) <= MOST_ENTRIES_TO_COPY or sp.issparse(self.X):
            return self._as_cases(_native.fit_quantiles, options, np.array(quantiles, float))
        results = [self._fit_near_a_sample(q, options) for q in quantiles]
        missing = np.full(self.terms, np.nan)
        return Fits(
            np.array([missing if result.duals is None else result.duals for result in results]),
            [result.status for result in results],
            [result.verification.grade for result in results],
            sum(result.iterations for result in results),
        )

    def reweighted(self, q: float, factors: Any, options: dict[str, Any]) -> Fits:
        """A fit for each row of `factors`, which multiply the weights."""
        if factors.ndim != 2 or factors.shape[1] != len(self.y):
            raise ValueError(f"the factors have the shape {factors.shape}, but need a row each")
        factors = np.ascontiguousarray(factors, np.uint8 if factors.dtype == np.uint8 else float)
        return self._as_cases(_native.fit_draws, options, float(q), factors)

    def _as_cases(self, fit: Any, options: dict[str, Any], *cases: Any) -> Fits:
        design = _arrays.as_matrix("X", self._design(slice(None)).T)
        penalties = np.full(self.terms, float(self.alpha))
        penalties[: self.has_intercept] = 0
        matrix = _arrays.native_matrix([design], len(self.y), may_borrow=True)
        vectors = (np.ascontiguousarray(v, float) for v in (self.y, self.weights, penalties))
        terms, *rest = fit((matrix, *vectors), *cases, request(options))
        return Fits(terms.reshape(-1, self.terms), *rest)

    def _fit_near_a_sample(self, q: float, options: dict[str, Any]) -> Result:
        samples = len(self.y)
        count = math.ceil(samples ** (2 / 3) * math.sqrt(self.terms))
        if 2 * count > samples:
            return self._fit(slice(None), q, options)
        drawn = np.sort(np.random.default_rng(0).choice(samples, count, replace=False))
        result = self._fit(drawn, q, options)
        if result.status != "optimal":
            return result
        iterations = result.iterations
        errors = self._standard_errors(drawn)
        residuals = self._residuals(result)
        is_free = np.zeros(samples, bool)
        while 2 * count <= samples:
            is_free[np.argpartition(np.abs(residuals) / errors, count)[:count]] = True
            while True:
                fixed = np.where(is_free, 0, self.weights * (q - (residuals < 0)))
                result = self._fit(np.flatnonzero(is_free), q, options, fixed)
                iterations += result.iterations
                if result.status == "infeasible":
                    break
                is_wrong = fixed * self._residuals(result) < 0
                if result.status != "optimal" or not is_wrong.any():
                    return dataclasses.replace(result, iterations=iterations)
                if is_wrong.sum() > count / 10:
                    break
                is_free |= is_wrong
            count *= 2
        return self._fit(slice(None), q, options)

    def _fit(self, rows: Any, q: float, options: dict[str, Any], fixed: Any = None) -> Result:
        """Of those rows alone or, given the others' d, of all."""
        weights = self.weights[rows]
        reach = self._reach(weights if fixed is None else self.weights)
        centre = np.zeros(self.terms)
        if fixed is not None:
            centre = -np.append([fixed.sum()] * self.has_intercept, fixed @ self.X)
        bounds = centre - reach, centre + reach, weights * (q - 1), weights * q
        result = solve(Model(self.y[rows], self._design(rows).T, *bounds, maximize=True), **options)
        proof = result.verification
        if fixed is not None and proof.proved:  # the others' sum and their sides are in doubles
            proof = dataclasses.replace(proof, grade="residual")
        return Result(
            result.status, duals=result.duals, iterations=result.iterations, verification=proof
        )

    def _reach(self, weights: Doubles) -> Doubles:
        reach = np.full(self.terms, self.alpha * weights.sum())
        reach[: self.has_intercept] = 0
        return reach

    def _design(self, rows: Any) -> Any:
        """By rows, so that the solver can read its transpose where it lies."""
        part = self.X if isinstance(rows, slice) and rows == slice(None) else self.X[rows]
        if not self.has_intercept:
            return part
        if sp.issparse(part):
            return sp.hstack([np.ones((part.shape[0], 1)), part], format="csr")
        design = np.ones((len(part), self.terms))
        design[:, 1:] = part
        return design

    def _residuals(self, fit: Result) -> Doubles:
        terms = np.zeros(self.terms) if fit.duals is None else fit.duals
        intercept = terms[0] if self.has_intercept else 0
        return np.asarray(self.y - self.X @ terms[self.has_intercept :] - intercept)

    def _standard_errors(self, drawn: Any) -> Doubles:
        """Of each sample's prediction by a fit to those drawn, up to a common factor."""
        design = self._design(drawn)
        lengths = np.linalg.norm(design, axis=0) + 1e-100
        gram = design.T @ design / np.outer(lengths, lengths)
        # The ridge gives a large error to a sample of a kind that was not drawn.
        root = np.linalg.inv(np.linalg.cholesky(gram + 1e-8 * np.eye(self.terms))) / lengths
        errors = [
            np.linalg.norm(self._design(slice(at, at + _ROWS_AT_A_TIME)) @ root.T, axis=1)
            for at in range(0, len(self.y), _ROWS_AT_A_TIME)
        ]
        return np.asarray(np.concatenate(errors) + 1e-100)
