"""A sheet with a prepared bud: a sphere on a neck, which rods may encircle."""

from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Natural, NonNegative, Positive, checked, takes_quantities
from pyclathrin.models.meshless import builders
from pyclathrin.models.meshless.membrane import (
    AREA_PER_PARTICLE,
    ROD_BEADS,
    ROD_BOND_LENGTH,
    Membrane,
)
from pyclathrin.system import System

ROW = AREA_PER_PARTICLE / ROD_BOND_LENGTH  # between rings of particles
NARROWEST_NECK = (ROD_BEADS + 1) * ROD_BOND_LENGTH / (2 * np.pi)  # a rod goes round it just once
APRON = 3.0  # of flat rings round the neck's foot
CLOSEST = 0.95  # that a site of the sheet comes to the apron
STEP = 0.02  # along the profile


@takes_quantities(Membrane, radius="sigma", neck="sigma", neck_length="sigma")
def bud(
    radius: float = 4.0,
    *,
    neck: float = 2.2,
    neck_length: float = 3.3,
    n: int = 900,
    rods: int = 0,
    **parameters: Any,
) -> System:
    """Return a `sheet` whose middle is replaced by a bud: a sphere on a neck.

    The bud points up, to the side of the directors.

    Parameters
    ----------
    radius
        The radius of the bud, in σ.
    neck
        The radius of the neck in σ, from 2.02 to `radius`.
    neck_length
        The length of the neck, in σ.
    n
        The number of particles of the sheet, before its middle is replaced.
    rods
        The number of rods that lie round the neck, one above the other.
    **parameters
        The component's `name` (by default "membrane"), and any of the model's parameters, which are
        listed under Other Parameters.

    Returns
    -------
    System
        The sheet with its bud.

    Examples
    --------
    >>> bud = meshless.bud(radius=4, n=400, rods=2)
    >>> len(bud), len(bud.bonds)
    (561, 18)
    """
    radius, neck = checked("radius", radius, Positive), checked("neck", neck, Positive)
    length, rods = checked("neck_length", neck_length, NonNegative), checked("rods", rods, Natural)
    if not NARROWEST_NECK <= neck <= radius:
        raise InputError(
            f"neck cannot be {neck:g}: it must be from {NARROWEST_NECK:.2f} to the radius."
        )
    if rods > (room := int(length / ROW)):
        raise InputError(f"{rods} rods do not fit: a neck of length {length:g} holds {room}.")
    flat = builders.sheet(n, **parameters)
    if flat.box[0] < 2 * (max(radius, neck + APRON) + 2):
        raise InputError(f"A sheet of {n} particles is too small for this bud. Raise n.")

    beads = checked("rod_beads", parameters.get("rod_beads", ROD_BEADS), Natural)
    if rods and (beads + 1) * ROD_BOND_LENGTH > 2 * np.pi * neck + 1e-9:
        raise InputError(f"A rod of {beads} beads does not fit round a neck of radius {neck:g}.")

    profile, normals = _rings(radius, neck, length)
    counts = np.maximum(np.round(2 * np.pi * profile[:, 0] / ROD_BOND_LENGTH), 1).astype(np.int64)
    ring, starts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
    # The gaps between the ends of the rods do not line up.
    azimuth = 2 * np.pi * ((np.arange(len(ring)) - starts[ring]) / counts[ring] + 0.382 * ring)
    around = np.column_stack([np.cos(azimuth), np.sin(azimuth), np.ones(len(ring))])
    sites = around * profile[ring][:, [0, 0, 1]]
    sites[counts[ring] == 1, :2] = 0

    level = flat.positions - flat.box / 2
    outside = np.hypot(*level[:, :2].T) > profile[-1, 0]
    outside &= KDTree(sites).query(level)[0] > CLOSEST
    box = flat.box + np.array([0, 0, sites[:, 2].max()])
    on_neck = np.argsort(np.abs(profile[:, 1] - length / 2))[:rods]
    return builders.from_arrays(
        np.vstack([sites, level[outside]]) + flat.box / 2,
        np.vstack([around * normals[ring][:, [0, 0, 1]], flat.directors[outside]]),
        box,
        rods=starts[on_neck, None] + np.arange(beads),
        **parameters,
    )


def _rings(radius: float, neck: float, length: float) -> tuple[Floats, Floats]:
    """Return the radius and height of each ring from the top down, and the same of its normal."""
    opening = np.arcsin(neck / radius)
    polar = np.arange(0, np.pi - opening, STEP / radius)
    centre = length + radius * np.cos(opening)
    heights, radii = np.arange(length, 0, -STEP), np.arange(neck, neck + APRON + ROW, STEP)
    sharp = np.column_stack(
        [
            np.concatenate([radius * np.sin(polar), np.full(len(heights), neck), radii]),
            np.concatenate([centre + radius * np.cos(polar), heights, np.zeros(len(radii))]),
        ]
    )
    mirrored = np.vstack([sharp[:0:-1] * [-1, 1], sharp])
    smooth = gaussian_filter1d(mirrored, 0.5 / STEP, axis=0, mode="nearest")[len(sharp) - 1 :]
    arc = np.r_[0, np.cumsum(np.linalg.norm(np.diff(smooth, axis=0), axis=1))]
    chosen = np.searchsorted(arc, np.arange(0, arc[-1] - ROW, ROW))
    outward, down = np.gradient(smooth, axis=0)[chosen].T
    return smooth[chosen], np.column_stack([-down, outward]) / np.hypot(outward, down)[:, None]
