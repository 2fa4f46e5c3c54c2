"""Open coats as arrangements of hubs: a flat honeycomb, and the cap of a cage."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, checked

LARGEST = 1_000_000  # hubs


class Honeycomb(NamedTuple):
    """Points are x + iy, and an edge has unit length."""

    hubs: NDArray[np.complex128]
    legs: NDArray[np.complex128]  # (N, 3): each hub's edges, anticlockwise


def honeycomb(size: int) -> Honeycomb:
    """Return the `size` hubs nearest to a hexagon's centre. 6, 24, 54 and 96 fill whole rings."""
    if (count := checked("size", size, Count)) > LARGEST:
        raise InputError(f"size cannot be {size}: the most is {LARGEST}.")
    span = np.arange(-int(count**0.5) - 1, int(count**0.5) + 2)
    sites = (span[:, None] + span[None] * np.exp(1j * np.pi / 3)).ravel()
    kinds = (span[:, None] - span[None]).ravel() % 3  # of which one is the centres of hexagons
    sites, kinds = sites[kinds > 0], kinds[kinds > 0]
    chosen = np.lexsort([np.angle(sites), np.abs(sites).round(6)])[:count]
    legs = np.where(kinds[chosen, None] == 1, 1, -1) * np.exp(2j * np.pi / 3 * np.arange(3))
    return Honeycomb(sites[chosen], legs)


def cap(cage: polyhedra.Rotation, hubs: Floats, size: int) -> tuple[Ints, Rotation]:
    """Return the `size` hubs nearest to a cage's largest face, and the turn that puts it on top."""
    if (count := checked("size", size, Count)) > len(hubs):
        raise InputError(
            f"size cannot be {size}: the cage has {len(hubs)} hubs. Take a larger one."
        )
    outward = hubs - hubs.mean(axis=0)
    outward /= np.linalg.norm(outward, axis=1, keepdims=True)
    pole = outward[max(polyhedra.faces(cage), key=len)].mean(axis=0)
    members = np.argsort(-(outward @ pole).round(3), kind="stable")[:count]
    return members, Rotation.align_vectors([0, 0, 1], pole)[0]
