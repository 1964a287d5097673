"""The rows that a regression is fitted to."""

import dataclasses
import functools
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Doubles
from .._quantiles import Fits, Regression
from ._coding import Coding
from ._columns import Column, columns_of, complete_rows, named_or_given

Indices = NDArray[np.intp]

# A term is collinear if the earlier ones leave less than this share of its length.
_COLLINEAR = 1e-10
# An eigenvalue of a part of the whitened data's Gram matrix below this is zero.
NO_INFORMATION = 1e-10


def listed(names: Any) -> str:
    quoted = [repr(str(name)) for name in names]
    return ", ".join(quoted[:8]) + (f" and {len(quoted) - 8} more" if len(quoted) > 8 else "")


@dataclasses.dataclass(frozen=True, eq=False)
class Sample:
    """`clusters` numbers them from 0, and `rows` are positions among the `given` ones."""

    response: str
    names: list[str]
    coding: Callable[[Any], Doubles]
    X: Doubles
    y: Doubles
    weights: Doubles
    clusters: Indices | None
    rows: Indices
    given: int

    def __post_init__(self) -> None:
        samples, terms = self.X.shape
        if terms == 0:
            raise ValueError("the model has no terms")
        if repeated := [name for name, count in Counter(self.names).items() if count > 1]:
            raise ValueError(f"more than one term is named {listed(repeated)}")
        if samples <= terms:
            raise ValueError(f"{terms} coefficients need more than {samples} samples")
        if self.units < 2:
            raise ValueError("clustered standard errors need more than one cluster")
        self._refuse_extreme_sizes()
        self._refuse_collinear_terms()

    @functools.cached_property
    def units(self) -> int:
        """How many independent things were observed: clusters, or else samples."""
        return len(self.y) if self.clusters is None else int(self.clusters.max()) + 1

    @functools.cached_property
    def _sizes(self) -> Doubles:
        return np.abs(self.X)

    @functools.cached_property
    def _weighted(self) -> Doubles:
        return self.X if (self.weights == 1).all() else self.X * self.weights[:, None]

    @functools.cached_property
    def triangle(self) -> Doubles:
        """R of the weighted terms' QR factors. Cholesky's way is quicker, where it is accurate."""
        gram = self._weighted.T @ self._weighted
        lengths = np.sqrt(gram.diagonal())
        if lengths.all() and np.linalg.eigvalsh(gram / np.outer(lengths, lengths))[0] > 1e-4:
            return np.asarray(np.linalg.cholesky(gram).T)
        return np.asarray(np.linalg.qr(self._weighted, mode="r"))

    @functools.cached_property
    def to_terms(self) -> Doubles:
        """Turns coefficients of the `whitened` columns into those of the terms."""
        return np.asarray(np.linalg.inv(self.triangle))

    @functools.cached_property
    def whitened(self) -> Doubles:
        """Orthonormal columns that span the weighted terms."""
        return self._weighted @ self.to_terms

    @functools.cached_property
    def leverages(self) -> Doubles:
        return np.asarray(np.einsum("ij,ij->i", self.whitened, self.whitened))

    def moved_by(self, directions: Doubles) -> NDArray[np.bool_]:
        """Which coefficients change along these columns, which are whitened unit vectors."""
        moves = np.linalg.norm(self.to_terms @ directions, axis=-1)
        return np.asarray(moves > 1e-6 * np.linalg.norm(self.to_terms, axis=1))

    def times(self, coefficients: Doubles, size: Doubles, less: Any = 0) -> Doubles:
        """X b - less, with zeros where the rounding of coefficients of that size explains it."""
        values = self.X @ coefficients - less
        rounding = self._sizes @ np.abs(size)
        return np.where(np.abs(values) > 1e-13 * (rounding + rounding.mean()), values, 0.0)

    def residuals(self, coefficients: Doubles) -> Doubles:
        return 0.0 - self.times(coefficients, coefficients, self.y)

    def engine(self) -> Regression:
        return Regression(self.X, self.y, self.weights, 0, False)

    def _refuse_extreme_sizes(self) -> None:
        """A covariance holds the squares of their products and quotients."""
        sizes = [*np.ones(len(self.y)) @ self._sizes / len(self.y), np.abs(self.y).mean()]
        names = [*self.names, self.response, "weights"]
        for name, size in zip(names, [*sizes, self.weights.mean()], strict=True):
            if size and not 1e-50 < size < 1e50:
                raise ValueError(f"{name!r} has a mean size of {size:.0e}: rescale it")

    def _refuse_collinear_terms(self) -> None:
        triangle = self.triangle
        lengths = np.linalg.norm(triangle, axis=0)
        is_collinear = np.abs(triangle.diagonal()) <= _COLLINEAR * lengths
        if not is_collinear.any():
            return
        at = int(is_collinear.argmax())
        if lengths[at] == 0:
            raise ValueError(f"{self.names[at]!r} is zero in every row")
        shares = np.linalg.solve(triangle[:at, :at], triangle[:at, at]) * lengths[:at] / lengths[at]
        others = [self.names[j] for j in np.flatnonzero(np.abs(shares) > 1e-8)]
        raise ValueError(f"{self.names[at]!r} is collinear with {listed(others)}: drop one of them")


def proved(fits: Fits, what: str) -> Fits:
    """To go on without a failed fit would bias the results."""
    if failures := set(fits.statuses) - {"optimal"}:
        raise RuntimeError(f"the fit of {what} ended as {min(failures)}")
    return fits


class Selection:
    """The rows that are complete and have a positive weight."""

    def __init__(
        self, table: Any, columns: list[Column], weights: Any, clusters: Any, missing: str
    ) -> None:
        self._weights = None if weights is None else named_or_given("weights", weights, table)
        self._clusters = None if clusters is None else named_or_given("clusters", clusters, table)
        extras = [one for one in (self._weights, self._clusters) if one is not None]
        is_complete = complete_rows(columns + extras, missing)
        self._given = len(is_complete)
        self.rows = np.flatnonzero(is_complete)
        if self._weights is not None:
            kept = self.of(self._weights)
            values = kept.as_numbers()
            if (values < 0).any():
                raise ValueError(f"the weight is negative in {kept.place(int(values.argmin()))}")
            self.rows = self.rows[values > 0]
        if len(self.rows) == 0:
            raise ValueError("no row is complete and has a positive weight")

    def of(self, one: Column) -> Column:
        if len(self.rows) == self._given:
            return one
        index = np.arange(self._given) if one.index is None else one.index
        return dataclasses.replace(one, index=index).take(self.rows)

    def sample(
        self, y: Column, names: list[str], coding: Callable[[Any], Doubles], X: Doubles
    ) -> Sample:
        weights = np.ones(len(X)) if self._weights is None else self.of(self._weights).as_numbers()
        clusters = None
        if self._clusters is not None:
            seen: dict[Any, int] = {}
            labels = self.of(self._clusters).values.tolist()
            clusters = np.array([seen.setdefault(label, len(seen)) for label in labels], np.intp)
        # The copies keep a fit true if its data are changed later.
        values = y.as_numbers().copy(), weights.copy()
        return Sample(y.name, names, coding, X, *values, clusters, self.rows, self._given)


def sample_of_table(
    X: Any, y: Any, weights: Any, clusters: Any, has_intercept: bool, missing: str
) -> Sample:
    response = named_or_given("y", y, X)
    taken = [name for name in (y, weights, clusters) if isinstance(name, str)]
    columns = [one for one in columns_of(X) if one.name not in taken]
    if getattr(y, "name", None) in [one.name for one in columns]:
        raise ValueError(
            f"the response {response.name!r} is also a column of X: pass its name as y"
        )
    selection = Selection(X, [*columns, response], weights, clusters, missing)
    columns = [selection.of(one) for one in columns]
    coding = Coding(columns, has_intercept)
    matrix = coding.matrix(columns, len(selection.rows))
    return selection.sample(selection.of(response), coding.names, coding, matrix)
