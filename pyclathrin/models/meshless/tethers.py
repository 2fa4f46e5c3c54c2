"""A sheet to pull a tether from, or one that has its tether already."""

from typing import Any, Literal

import numpy as np

from pyclathrin.core.arrays import Floats, nearest_image
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import NonNegative, Positive, checked, takes_quantities
from pyclathrin.models.meshless import builders
from pyclathrin.models.meshless.builders import MARGIN, NARROWEST_TUBE, Sites
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE, ROD_BOND_LENGTH, Membrane
from pyclathrin.system import System

# inputs/tether/in.lammps knows these particles by their IDs.
HANDLE, FRAME = 24, 15

NECK = 1.5  # the radius of a prepared neck's meridian, over the tether's
SEAM = 0.85  # the least distance between a prepared neck and its sheet
NARROWEST_RIM = 2.0  # between the neck and the frame

TetherStart = Literal["pulled", "prepared", "loaded"]


@takes_quantities(Membrane, length="sigma", radius="sigma")
def tether(
    n: int = 2400,
    length: float = 48.0,
    *,
    start: TetherStart = "pulled",
    radius: float = 5.0,
    rods: int = 0,
    inclusions: int = 0,
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return a periodic sheet across x and y, with room above it for a tether.

    Parameters
    ----------
    n
        The number of particles, at least 100, with those of rods and inclusions.
    length
        The length of the tether, in σ.
    start
        With "pulled", the sheet is still flat. With "prepared", it has its tether already. "loaded"
        is "prepared" with all the rods and inclusions on the tether.
    radius
        The radius of a prepared or loaded tether, in σ.
    rods
        The number of rods, each of `rod_beads` particles.
    inclusions
        The number of inclusions.
    seed
        The seed of the random placement of rods and inclusions.
    **parameters
        The component's `name` (by default "membrane"), and any of the model's parameters, which are
        listed under Other Parameters.

    Returns
    -------
    System
        The membrane. Its directors point up, and out of the tether. The first 24 particles are the
        handle to pull on. The next 15 lie along the border of the box, and are the frame that holds
        the sheet down. The `tether` example pulls the handle and holds the frame.

    Examples
    --------
    >>> tether = meshless.tether(900, length=15, start="prepared", radius=3)
    >>> round(float(np.ptp(tether.positions[:, 2])))
    15
    """
    n, length = builders.checked_size(n), checked("length", length, NonNegative)
    if checked("start", start, TetherStart) == "pulled":
        positions, directors, side = _sheet(n, 0)
        tip = np.zeros(3)
    else:
        positions, directors, side = _with_tether(n, length, checked("radius", radius, Positive))
        tip = np.array([0, 0, length])
    box = np.array([side, side, length + MARGIN])

    handle = np.argsort(np.linalg.norm(positions - tip, axis=1), kind="stable")[:HANDLE]
    along = side * (np.arange(FRAME // 2 + 1) / (FRAME // 2 + 1) - 0.5)
    posts = [(x, -side / 2, 0) for x in along] + [(-side / 2, y, 0) for y in along[1:]]
    frame = [np.linalg.norm(nearest_image(positions - at, box), axis=1).argmin() for at in posts]
    held = np.concatenate([handle, frame])
    if len(set(held)) < len(held):
        raise InputError(f"n cannot be {n}: the sheet is too small for a handle and a frame.")
    free = np.setdiff1d(np.arange(n), held)
    hosts = free[positions[free, 2] > NECK * radius] if start == "loaded" else free
    bare = np.concatenate([held, np.setdiff1d(free, hosts)])

    positions += [side / 2, side / 2, MARGIN / 2]
    sites = Sites(positions[hosts], directors[hosts], box, None)
    known = ("n", "length", "start", "radius")
    populated = builders.populate(sites, rods, inclusions, seed, parameters, *known)
    return builders.from_arrays(positions[bare], directors[bare], box, **parameters) + populated


def _sheet(n: int, missing: int) -> tuple[Floats, Floats, float]:
    """Return `n` sites round the origin, and the side of their square; its middle is `missing`."""
    whole = builders.sheet(n + missing)
    positions = whole.positions - whole.box / 2
    kept = np.sort(np.argsort(np.linalg.norm(positions, axis=1), kind="stable")[missing:])
    return positions[kept], whole.directors[kept], float(whole.box[0])


def _with_tether(n: int, length: float, radius: float) -> tuple[Floats, Floats, float]:
    """Return the same with a hemisphere, a cylinder and a quarter of a torus in the middle."""
    neck = NECK * radius
    if radius < NARROWEST_TUBE or length <= radius + neck:
        raise InputError(
            f"A prepared tether cannot have radius {radius:g} and length {length:g}: the radius "
            f"must be at least {NARROWEST_TUBE:g}, and the length more than {1 + NECK:g} radii."
        )
    # The meridian, from the tip down, by its slope along its arc.
    joints = np.cumsum([0, np.pi / 2 * radius, length - radius - neck, np.pi / 2 * neck])
    arc, step = np.linspace(0, joints[-1], 20_000, retstep=True)
    slope = np.interp(arc, joints, [0, np.pi / 2, np.pi / 2, 0])
    distance, depth = step * np.cumsum([np.cos(slope), np.sin(slope)], axis=1)
    covered = 2 * np.pi * step * np.cumsum(distance) / AREA_PER_PARTICLE

    count, hole = int(covered[-1]), radius + neck + SEAM
    missing = int(np.ceil(np.pi * hole**2 / AREA_PER_PARTICLE))
    least = count - missing + int(np.ceil(4 * (hole + NARROWEST_RIM) ** 2 / AREA_PER_PARTICLE))
    if n < least:
        raise InputError(
            f"n cannot be {n}: a prepared tether of radius {radius:g} and length {length:g} needs "
            f"{least} particles with its sheet."
        )
    arc, slope, distance, depth = (
        np.interp(np.arange(count) + 0.5, covered, along) for along in (arc, slope, distance, depth)
    )
    azimuth = 2 * np.pi * arc * ROD_BOND_LENGTH / AREA_PER_PARTICLE  # a helix, as on a vesicle
    outward = np.column_stack([np.cos(azimuth), np.sin(azimuth)])
    positions, directors, side = _sheet(n - count, missing)
    return (
        np.vstack([np.column_stack([distance[:, None] * outward, length - depth]), positions]),
        np.vstack([np.column_stack([np.sin(slope)[:, None] * outward, np.cos(slope)]), directors]),
        side,
    )
