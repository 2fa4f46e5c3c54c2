"""Array types, and checks for arrays that users hand in."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyclathrin.core.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def rows(name: str, values: ArrayLike, width: int, count: int | None = None) -> Floats:
    """Return a finite array of shape (count, width), with at least one row."""
    array = _numbers(name, values)
    if array.ndim != 2 or array.shape[1] != width or count not in (None, len(array)):
        raise InputError(f"{name} must have shape ({count or 'N'}, {width}), not {array.shape}.")
    if len(array) == 0:
        raise InputError(f"{name} is empty.")
    bad = np.flatnonzero(~np.isfinite(array).all(axis=1))
    if len(bad):
        raise InputError(f"{name}[{bad[0]}] holds NaN or infinity: {array[bad[0]].tolist()}.")
    return array


def unit_rows(name: str, values: ArrayLike, width: int, count: int | None = None) -> Floats:
    """Return `rows`, each scaled to unit length."""
    array = rows(name, values, width, count)
    lengths = np.linalg.norm(array, axis=1, keepdims=True)
    if lengths.min() < 1e-12:
        raise InputError(f"{name}[{lengths.argmin()}] has zero length.")
    return np.asarray(array / lengths)


def box_lengths(box: ArrayLike) -> Floats:
    """Return three positive lengths; one number means a cube."""
    lengths = _numbers("box", box)
    if lengths.shape not in ((), (3,)):
        raise InputError(f"box must be one length or three, not an array of shape {lengths.shape}.")
    if not np.all(np.isfinite(lengths) & (lengths > 0)):
        raise InputError(f"box must have positive, finite lengths, not {lengths.tolist()}.")
    return np.broadcast_to(lengths, 3).copy()


def indices(name: str, values: ArrayLike, dimensions: int, count: int) -> Ints:
    """Return an array of this many dimensions of distinct indices below `count`."""
    array = _numbers(name, values)
    if array.size == 0:
        return np.empty((0,) * dimensions, dtype=np.int64)
    if array.ndim != dimensions:
        raise InputError(f"{name} must have {dimensions} dimension(s), not shape {array.shape}.")
    if len(strays := array[~np.isin(array, np.arange(count))]):
        raise InputError(f"{name} holds {strays[0]:g}, which is no index from 0 to {count - 1}.")
    distinct, repeats = np.unique(array, return_counts=True)
    if repeats.max() > 1:
        raise InputError(f"{name} holds {distinct[repeats.argmax()]:g} more than once.")
    return array.astype(np.int64)


def wrap(positions: Floats, box: Floats) -> tuple[Floats, Ints]:
    """Return the positions inside [0, box), and how many box lengths were taken off each."""
    images, inside = np.divmod(positions, box)
    on_edge = inside >= box  # a tiny negative number rounds up to the box length
    return np.where(on_edge, 0.0, inside), (images + on_edge).astype(np.int64)


def nearest_image(separations: Floats, box: Floats) -> Floats:
    """Return the shortest vectors that equal `separations` (..., 3) in the periodic `box`."""
    return np.asarray(separations - box * np.round(separations / box))


def widest_gaps(positions: Floats, box: Floats) -> tuple[Floats, Floats]:
    """Return along each axis of a periodic `box` the widest gap in `positions`, and its end."""
    ordered = np.sort(positions, axis=0)
    gaps = np.diff(ordered, axis=0, prepend=ordered[-1:] - box)
    return gaps.max(axis=0), ordered[gaps.argmax(axis=0), range(3)]


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a rectangular array of numbers.") from None
