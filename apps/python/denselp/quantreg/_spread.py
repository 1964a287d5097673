"""The joint covariance of all quantiles' coefficients, as a method estimates it."""

import dataclasses

import numpy as np

from .._arrays import Doubles


@dataclasses.dataclass(frozen=True, eq=False)
class Spread:
    """The covariance of quantiles a and b is kernel[a, b] loadings[a]' loadings[b].

    A coefficient with no standard error has NaNs for its loadings. `doubts` are for the user.
    """

    loadings: Doubles
    kernel: Doubles
    doubts: list[str]
    draws: Doubles | None = None
    grades: frozenset[str] = frozenset()

    def errors(self) -> Doubles:
        return np.asarray(np.sqrt(self.kernel.diagonal()[:, None] * (self.loadings**2).sum(axis=1)))

    def covariances(self) -> Doubles:
        products = self.loadings.transpose(0, 2, 1) @ self.loadings
        return np.asarray(self.kernel.diagonal()[:, None, None] * products)

    def joint(self, terms: list[int]) -> Doubles:
        """Its axes are a quantile, a term, a quantile and a term."""
        chosen = self.loadings[:, :, terms]
        return np.asarray(np.tensordot(chosen, chosen, (1, 1)) * self.kernel[:, None, :, None])
