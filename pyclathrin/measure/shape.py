"""The shape of a cloud of points."""

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats, rows


def gyration_eigenvalues(positions: ArrayLike) -> Floats:
    """Return the gyration tensor's eigenvalues, smallest first, of unwrapped positions (N, 3)."""
    points = rows("positions", positions, 3)
    centred = points - points.mean(axis=0)
    return np.asarray(np.linalg.eigvalsh(centred.T @ centred / len(points)), dtype=np.float64)


def asphericity(positions: ArrayLike) -> float:
    """Return 3/2 sum (l - mean l)^2 / (sum l)^2: 0 for a sphere, 1 for a line or a single point."""
    eigenvalues = gyration_eigenvalues(positions)
    if eigenvalues.sum() == 0:
        return 1.0
    return float(1.5 * np.sum((eigenvalues - eigenvalues.mean()) ** 2) / eigenvalues.sum() ** 2)
