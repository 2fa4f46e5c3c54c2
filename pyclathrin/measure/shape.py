"""The shape of a cloud of points."""

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats, rows


def gyration_eigenvalues(positions: ArrayLike) -> Floats:
    """Compute the eigenvalues of the gyration tensor of points of equal weight.

    Parameters
    ----------
    positions
        Unwrapped positions, shape (N, 3), in any unit of length.

    Returns
    -------
    ndarray
        The three eigenvalues, the smallest first, in the square of that unit. Their sum is the
        squared radius of gyration.

    Examples
    --------
    >>> rectangle = [[0, 0, 0], [4, 0, 0], [0, 2, 0], [4, 2, 0]]
    >>> shape.gyration_eigenvalues(rectangle).round(2).tolist()
    [0.0, 1.0, 4.0]
    """
    points = rows("positions", positions, 3)
    centred = points - points.mean(axis=0)
    return np.asarray(np.linalg.eigvalsh(centred.T @ centred / len(points)), dtype=np.float64)


def asphericity(positions: ArrayLike) -> float:
    """Compute how far a cloud of points is from being round.

    The asphericity is (3/2) Σ(λ − mean λ)² / (Σλ)², where λ are the eigenvalues of the gyration
    tensor.

    Parameters
    ----------
    positions
        Unwrapped positions, shape (N, 3), in any unit of length.

    Returns
    -------
    float
        A pure number, which is 0 for a sphere, and 1 for a line or a single point.

    Examples
    --------
    >>> square = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]
    >>> round(shape.asphericity(square), 2)
    0.25
    """
    eigenvalues = gyration_eigenvalues(positions)
    if eigenvalues.sum() == 0:
        return 1.0
    return float(1.5 * np.sum((eigenvalues - eigenvalues.mean()) ** 2) / eigenvalues.sum() ** 2)
