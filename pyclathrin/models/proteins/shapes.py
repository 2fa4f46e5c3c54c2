"""Proteins of common shapes. Lengths are in σ, and energies in kT."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field
from scipy.optimize import brentq

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Finite, NonNegative, Positive, checked
from pyclathrin.models.patchy import tables
from pyclathrin.models.patchy.shape import PUBLISHED
from pyclathrin.models.proteins.protein import Protein

Beads = Annotated[int, Field(ge=2, le=5000)]
TIP_CONE = (0.5, 0.3)


def rod(
    beads: int = 10,
    curvature: float = 0.2,
    *,
    spacing: float = 1.0,
    adhesion: float = 2.0,
    tips: float = 0.0,
    stiffness: float | None = None,
    name: str = "rod",
) -> Protein:
    """Return an arc of beads along x, like a BAR domain. A membrane binds it from −z.

    Parameters
    ----------
    beads
        The number of beads, each of diameter 1 σ.
    curvature
        The curvature of the arc, in 1/σ. It is positive if the membrane's side is concave, as for
        F-BAR.
    spacing
        The distance between neighbouring beads, in σ.
    adhesion
        The depth of the well between each bead and a membrane's particle, in kT.
    tips
        The depth in kT with which the tips of two rods bind end to end; 0 for none.
    stiffness
        The stiffness of each joint against bending and twisting, in kT. By default the rod is
        rigid.
    name
        The name of the protein.

    Returns
    -------
    Protein
        The rod, centred on the origin.

    Examples
    --------
    >>> bar = proteins.rod(8, curvature=0.1, tips=5)
    >>> len(bar.beads), [patch.bead for patch in bar.patches]
    (8, [0, 7])
    """
    count, step = checked("beads", beads, Beads), checked("spacing", spacing, Positive)
    bend = checked("curvature", curvature, Finite) * step
    if abs(bend) >= 2 * np.sin(np.pi / count):
        raise InputError(f"curvature cannot be {curvature}: {count} beads would close into a ring.")
    turn = 2 * np.arcsin(bend / 2)
    slopes = turn * (np.arange(count - 1) - (count - 2) / 2)
    steps = step * np.column_stack([np.cos(slopes), 0 * slopes, -np.sin(slopes)])
    positions = np.vstack([np.zeros(3), steps.cumsum(axis=0)])
    record: dict[str, Any] = {
        "name": name,
        "beads": _beads(positions - positions.mean(axis=0), adhesion),
    }
    if stiffness is not None:
        record |= _chain(np.cross(steps, [0, 1, 0]), stiffness)
    if checked("tips", tips, NonNegative):
        # A patch points where the next bead of the same arc would be.
        onward = slopes[-1] + turn
        cosine, sine = np.cos(onward), np.sin(onward)
        record["patches"] = [
            {
                "name": "tip",
                "bead": bead,
                "direction": [way * cosine, 0, -sine],
                "twist": [way * sine, 0, cosine],
            }
            for bead, way in ((0, -1), (count - 1, 1))
        ]
        record["binds"] = [{"patches": ["tip", "tip"], "epsilon": tips, "cone": TIP_CONE}]
    return Protein.parse(record)


def helix(
    beads: int = 100,
    radius: float = 6.0,
    pitch: float = 3.0,
    *,
    spacing: float = 1.0,
    adhesion: float = 2.0,
    stiffness: float = 800.0,
    name: str = "helix",
) -> Protein:
    """Return a flexible filament that winds round the z axis, as dynamin or ESCRT-III does.

    All its bonds have one type, whose `pucker` and `torsion` a deck can ramp.

    Parameters
    ----------
    beads
        The number of beads, each of diameter 1 σ.
    radius
        The radius of the line through the beads, in σ.
    pitch
        The rise in one turn, in σ. It is negative for a left-handed helix.
    spacing
        The distance between neighbouring beads, in σ.
    adhesion
        The depth of the well between each bead and a membrane's particle, in kT.
    stiffness
        The stiffness of each joint against bending and twisting, in kT.
    name
        The name of the protein.

    Returns
    -------
    Protein
        The filament, which is at rest in this shape.

    Examples
    --------
    >>> spiral = proteins.helix(40, radius=4, pitch=2)
    >>> len(spiral.bonds), round(float(np.hypot(*spiral.positions[0, :2])), 3)
    (39, 4.0)
    """
    count, step = checked("beads", beads, Beads), checked("spacing", spacing, Positive)
    size, rise = checked("radius", radius, Positive), checked("pitch", pitch, Finite) / (2 * np.pi)
    if size < step:
        raise InputError(f"radius cannot be {radius}: it must be at least the spacing, {step:g}.")
    turn = brentq(
        lambda a: np.hypot(2 * size * np.sin(a / 2), rise * a) - step, 0, np.pi, xtol=1e-14
    )
    angles = turn * (np.arange(-1, count) - (count - 1) / 2)  # with one more before the first
    points = np.column_stack([size * np.cos(angles), size * np.sin(angles), rise * angles])
    steps = np.diff(points, axis=0)
    # In the plane of a bond and the one before it, so that a larger pucker bends it more.
    inward = np.cross(np.cross(steps[:-1], steps[1:]), steps[1:])
    record = {"name": name, "beads": _beads(points[1:], adhesion)}
    return Protein.parse(record | _chain(inward, stiffness))


def sphere(radius: float = 4.0, *, adhesion: float = 0.5, name: str = "sphere") -> Protein:
    """Return a rigid, hollow ball, such as a virus or a bead of cargo.

    Its beads have a diameter of 1 σ, and there is one for each σ² of the sphere.

    Parameters
    ----------
    radius
        The radius of the sphere through the beads' centres in σ, from 1 to 20.
    adhesion
        The depth of the well between each bead and a membrane's particle, in kT.
    name
        The name of the protein.

    Returns
    -------
    Protein
        The ball, centred on the origin.

    Examples
    --------
    >>> len(proteins.sphere(radius=2).beads)
    50
    """
    size = checked("radius", radius, Annotated[float, Field(ge=1, le=20)])
    count = round(4 * np.pi * size**2)
    heights = 1 - (2 * np.arange(count) + 1) / count
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(count))
    points = size * np.column_stack([around.real, around.imag, heights])
    return Protein.parse({"name": name, "beads": _beads(points, adhesion)})


def triskelion(
    epsilon: float = 5.0,
    *,
    adhesion: float = 2.0,
    stiffness: float | None = 800.0,
    name: str = "clathrin",
) -> Protein:
    """Return the triskelion of Matthews and Likos (2013), to which you can add patches.

    Parameters
    ----------
    epsilon
        The depth of the well between two patches, in kT. It is `eps_tt` of
        `pyclathrin.models.patchy`.
    adhesion
        The depth of the well between a leg's tip and a membrane's particle, in kT. It is `eps_mt`
        there.
    stiffness
        The stiffness of each joint in kT, or None for a rigid triskelion. It is `leg_stiffness`
        there.
    name
        The name of the protein.

    Returns
    -------
    Protein
        The 13 beads, of which 4, 8 and 12 are the tips of the legs.

    Examples
    --------
    >>> [k for k, bead in enumerate(proteins.triskelion().beads) if bead.adhesion]
    [4, 8, 12]
    """
    names, turns = [tables.BEADS[kind] for kind in tables.BEAD_TYPES], PUBLISHED.rest_rotations
    twists = turns.apply([PUBLISHED.bond_twists[bead] for bead in names])
    joint = {} if stiffness is None else {"bend": stiffness, "twist": stiffness}
    record = {
        "beads": [
            {"position": position, "name": bead, "adhesion": adhesion * (bead == names[-1])}
            for position, bead in zip(PUBLISHED.rest_positions.tolist(), names, strict=True)
        ],
        "patches": [
            {"name": patch, "bead": k}
            | dict(
                zip(
                    ("direction", "twist"),
                    turns[k].apply(PUBLISHED.site(patch)).tolist(),
                    strict=True,
                )
            )
            for k, bead in enumerate(names)
            for patch in tables.PATCHES
            if patch[0] == bead
        ],
        "binds": [{"patches": pair, "epsilon": epsilon} for pair in tables.ATTRACTING_PATCHES],
        "bonds": [
            {"beads": [i, j], "twists": twists[[i, j]].tolist(), **joint}
            for i, j, _ in tables.BONDS
        ],
    }
    return Protein.parse(record | {"name": name, "rigid": stiffness is None})


def _beads(positions: np.ndarray, adhesion: float) -> list[dict[str, Any]]:
    depth = checked("adhesion", adhesion, NonNegative)
    return [{"position": position, "adhesion": depth} for position in positions.tolist()]


def _chain(twists: np.ndarray, stiffness: float) -> dict[str, Any]:
    joint = dict.fromkeys(("bend", "twist"), checked("stiffness", stiffness, Positive))
    bonds = [
        {"beads": [k, k + 1], "twists": [own, own], **joint}
        for k, own in enumerate(twists.tolist())
    ]
    return {"rigid": False, "bonds": bonds}
