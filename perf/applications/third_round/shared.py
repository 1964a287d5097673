"""Geometry that several models use."""

import math

import numpy as np

from ..model import Array

GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def disc(count: int, radius: float) -> Array:
    """Points spread evenly over a disc, as x + 1j * y."""
    steps = np.arange(count)
    return np.asarray(radius * np.sqrt((steps + 0.5) / count) * np.exp(1j * GOLDEN_ANGLE * steps))


def globe(count: int, lowest: float, highest: float) -> Array:
    """Unit vectors, one a row, spread evenly between two heights on the sphere."""
    steps = np.arange(count)
    z = lowest + (highest - lowest) * (steps + 0.5) / count
    ring = np.sqrt(1 - z**2) * np.exp(1j * GOLDEN_ANGLE * steps)
    return np.column_stack([ring.real, ring.imag, z])
