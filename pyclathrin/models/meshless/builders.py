"""Meshless membranes with rods and inclusions.

Each shape is one long helix of sites, a rod's bond length apart. Any sites in a row can then
become a rod, at any density. So rods start out parallel, along the helix.

A `start` of "mixed" scatters rods and inclusions; "assembled" gathers them in two opposite domains.
Runs from both show whether a state is the equilibrium or a memory of the start.

On a vesicle, parallel rods lie along the latitudes, and a positive curvature then simply draws it
out into a tube. A "disordered" start has rods in all directions instead. At a high density some of
them have sharp kinks, so bring their bending stiffness up slowly, as the `rupture` deck does.
"""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import (
    Floats,
    Ints,
    box_lengths,
    indices,
    nearest_image,
    rows,
    unit_rows,
)
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Natural, Positive, checked, takes_quantities
from pyclathrin.model import Component
from pyclathrin.models.meshless import membrane
from pyclathrin.models.meshless.chains import random_chains
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE, ROD_BOND_LENGTH
from pyclathrin.system import System

NAME = "membrane"
MOST_PARTICLES = 20_000_000
FEWEST_PARTICLES = 100
NARROWEST_TUBE = 2.0  # radius
TIGHTEST_TURN = 4.0  # the radius of the helix below which no rod starts, near a vesicle's poles
MARGIN = 20.0  # of empty space across a periodic boundary


Start = Literal["mixed", "assembled"]
TubeStart = Literal["mixed", "assembled", "gathered"]
VesicleStart = Literal["mixed", "assembled", "disordered"]


class Sites(NamedTuple):
    positions: Floats
    directors: Floats
    box: Floats
    for_rods: range | None  # None: the sites are no helix, and rods run in all directions
    in_domain: Floats | None = None  # for an assembled start: the higher, the nearer a domain


@takes_quantities(membrane.Membrane, positions="sigma", box="sigma")
def from_arrays(
    positions: ArrayLike,
    directors: ArrayLike,
    box: ArrayLike,
    *,
    rods: ArrayLike = (),
    inclusions: ArrayLike = (),
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a membrane whose particles have given positions and directors.

    Parameters
    ----------
    positions
        The positions, with shape (N, 3), in σ.
    directors
        The directors, which point outward, with shape (N, 3). They are scaled to unit length.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    rods
        A row of particle indices for each rod, in order along the rod.
    inclusions
        The indices of the particles that are inclusions.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The particles, in the order given.

    Examples
    --------
    >>> row = [[1 + 1.15 * k, 5, 5] for k in range(4)]
    >>> patch = meshless.from_arrays(row, [[0, 0, 1]] * 4, 10, rods=[[0, 1, 2]], inclusions=[3])
    >>> [patch.type_labels[kind] for kind in patch.types]
    ['membrane_rod', 'membrane_rod', 'membrane_rod', 'membrane_inclusion']
    """
    model = membrane.Membrane.parse(parameters, ["rods", "inclusions", "name"])
    places, lengths = rows("positions", positions, 3), box_lengths(box)
    normals = unit_rows("directors", directors, 3, len(places))
    if lengths.min() < 2 * membrane.CUTOFF:
        raise InputError(
            f"The box {lengths.tolist()} is thinner than twice the cutoff of {membrane.CUTOFF:g}."
        )
    chains = indices("rods", rods, 2, len(places))
    included = indices("inclusions", inclusions, 1, len(places))
    for both in np.intersect1d(chains, included):
        raise InputError(f"Particle {both} is both in a rod and an inclusion.")
    if chains.shape[1] == 1:
        raise InputError("A rod needs at least two beads.")

    steps = nearest_image(np.diff(places[chains], axis=1), lengths)
    for rod, bead in np.argwhere(np.linalg.norm(steps, axis=2) > 2 * ROD_BOND_LENGTH):
        raise InputError(
            f"rods[{rod}] joins particles {chains[rod, bead]} and {chains[rod, bead + 1]}, which "
            f"are {np.linalg.norm(steps[rod, bead]):.3g} apart; a bond is {ROD_BOND_LENGTH} long."
        )
    places[chains[:, 1:]] = places[chains[:, :1]] + np.cumsum(steps, axis=1)

    types, molecules = np.full(len(places), membrane.LIPID), np.arange(len(places))
    types[included], types[chains], molecules[chains] = (
        membrane.INCLUSION,
        membrane.ROD,
        chains[:, :1],
    )
    bonds = np.stack([chains[:, :-1], chains[:, 1:]], axis=2).reshape(-1, 2)
    angles = np.stack([chains[:, :-2], chains[:, 1:-1], chains[:, 2:]], axis=2).reshape(-1, 3)
    loose = System.at_rest(Component(name, model), lengths, places, _turning_x_to(normals), [0])
    return replace(
        loose,
        types=types,
        molecules=np.unique(molecules, return_inverse=True)[1],
        bonds=bonds,
        bond_types=np.zeros(len(bonds), dtype=np.int64),
        angles=angles,
        angle_types=np.zeros(len(angles), dtype=np.int64),
    )


@takes_quantities(membrane.Membrane, length="sigma")
def tube(
    n: int = 2400,
    length: float = 48.0,
    *,
    rods: int = 0,
    inclusions: int = 0,
    start: TubeStart = "mixed",
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return a tube that is periodic along z. Its radius follows from `n` and `length`.

    Parameters
    ----------
    n
        The number of particles, at least 100, with those of rods and inclusions.
    length
        The length of the tube and of the box along z, in σ.
    rods
        The number of rods, each of `rod_beads` particles.
    inclusions
        The number of inclusions.
    start
        With "mixed", rods and inclusions are scattered, and the rods lie along the tube. With
        "assembled", they are in two opposite domains, and the rods lie round the tube. "gathered"
        is "assembled" within half of the length.
    seed
        The seed of the random placement of rods and inclusions.
    **parameters
        The component's `name` (by default "membrane"), and any of the model's parameters, which are
        listed under Other Parameters.

    Returns
    -------
    System
        The tube, with its directors pointing outward.

    Examples
    --------
    >>> tube = meshless.tube(600, length=12, rods=4, c_rod=0.1)
    >>> len(tube), len(tube.bonds)
    (600, 36)
    """
    n, length = checked_size(n), checked("length", length, Positive)
    circumference = n * AREA_PER_PARTICLE / length
    radius = circumference / (2 * np.pi)
    if radius < NARROWEST_TUBE:
        raise InputError(f"{n} particles make a tube of length {length:g} only {radius:.2g} wide.")
    if assembled := checked("start", start, TubeStart) != "mixed":
        arc, z = _helix(n, circumference, length)
    else:
        z, arc = _helix(n, length, circumference)
    outward = np.column_stack([np.cos(arc / radius), np.sin(arc / radius), np.zeros(n)])
    width = 4 * radius + MARGIN  # room for the tube to flatten
    positions = radius * outward + np.column_stack([np.full((n, 2), width / 2), z])
    stripes = np.abs(outward[:, 0]) * (
        np.abs(z / length - 0.5) < 0.25 if start == "gathered" else 1
    )
    sites = Sites(
        positions,
        outward,
        np.array([width, width, length]),
        range(n),
        stripes if assembled else None,
    )
    return populate(sites, rods, inclusions, seed, parameters, "n", "length", "start")


@lists_parameters(membrane.Membrane)
def vesicle(
    n: int = 2400,
    *,
    rods: int = 0,
    inclusions: int = 0,
    start: VesicleStart = "mixed",
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return a sphere in the middle of a box that leaves it room to change its shape.

    Parameters
    ----------
    n
        The number of particles, at least 100, with those of rods and inclusions.
    rods
        The number of rods, each of `rod_beads` particles.
    inclusions
        The number of inclusions.
    start
        With "mixed", rods and inclusions are scattered, and with "assembled" they are in two
        opposite domains. In both, the rods lie along the latitudes. With "disordered", the rods lie
        in all directions. At a high density some of those have sharp kinks, so bring their bending
        stiffness up slowly, as the `rupture` deck does.
    seed
        The seed of the random placement of rods and inclusions.
    **parameters
        The component's `name` (by default "membrane"), and any of the model's parameters, which are
        listed under Other Parameters.

    Returns
    -------
    System
        The vesicle, with its directors pointing outward.

    Examples
    --------
    >>> meshless.vesicle(500, inclusions=20, c_iso=0.1)
    <System of 500 particles (membrane: 500) in a box of 49 x 49 x 49>
    """
    n = checked_size(n)
    radius = np.sqrt(n * AREA_PER_PARTICLE / (4 * np.pi))
    polar = np.arccos(1 - (2 * np.arange(n) + 1) / n)
    azimuth = 2 * np.pi * polar * radius * ROD_BOND_LENGTH / AREA_PER_PARTICLE
    if checked("start", start, VesicleStart) == "disordered":
        azimuth = np.pi * (3 - np.sqrt(5)) * np.arange(n)  # the golden angle has no rows
    sine = np.sin(polar)
    outward = np.column_stack([sine * np.cos(azimuth), sine * np.sin(azimuth), np.cos(polar)])
    box = box_lengths(np.ceil(4 * radius + MARGIN))
    cap = int(np.sum(radius * sine < TIGHTEST_TURN)) // 2
    sites = Sites(radius * outward + box / 2, outward, box, range(cap, n - cap))
    if start == "disordered":
        sites = sites._replace(for_rods=None)
    if start == "assembled":
        sites = sites._replace(in_domain=np.abs(outward[:, 0]))
    return populate(sites, rods, inclusions, seed, parameters, "n", "start")


@lists_parameters(membrane.Membrane)
def sheet(
    n: int = 1600, *, rods: int = 0, inclusions: int = 0, seed: int = 1, **parameters: Any
) -> System:
    """Return a flat square that is periodic along x and y, at the tensionless area.

    Parameters
    ----------
    n
        The number of particles, at least 100, with those of rods and inclusions.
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
        The sheet at half the height of the box, with its directors pointing up.

    Examples
    --------
    >>> meshless.sheet(400, tension=0.1).box.round(1).tolist()
    [22.3, 22.3, 22.3]
    """
    side = float(np.sqrt(checked_size(n) * AREA_PER_PARTICLE))
    return populate(_flat(checked_size(n), side, 0.0), rods, inclusions, seed, parameters, "n")


@takes_quantities(membrane.Membrane, length="sigma")
def strip(
    n: int = 800,
    length: float = 40.0,
    *,
    rods: int = 0,
    inclusions: int = 0,
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return a flat strip that is periodic along x, with two open edges.

    Parameters
    ----------
    n
        The number of particles, at least 100, with those of rods and inclusions.
    length
        The length of the strip and of the box along x, in σ. The width follows from `n`.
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
        The strip, with its directors pointing up.

    Examples
    --------
    >>> meshless.strip(200, length=20)
    <System of 200 particles (membrane: 200) in a box of 20 x 32.42 x 40>
    """
    sites = _flat(checked_size(n), checked("length", length, Positive), MARGIN)
    return populate(sites, rods, inclusions, seed, parameters, "n", "length")


def checked_size(n: int) -> int:
    size: int = checked("n", n, Count)
    if not FEWEST_PARTICLES <= size <= MOST_PARTICLES:
        raise InputError(
            f"n cannot be {n}: it must be from {FEWEST_PARTICLES} to {MOST_PARTICLES}."
        )
    return size


def _helix(n: int, along: float, across: float) -> tuple[Floats, Floats]:
    """Return sites in a periodic rectangle, on a line that winds along it and closes."""
    turns = max(round(n * ROD_BOND_LENGTH / along), 1)
    share = (np.arange(n) + 0.5) / n
    return along * (turns * share % 1), across * share


def _flat(n: int, length: float, margin: float) -> Sites:
    width = n * AREA_PER_PARTICLE / length
    x, y = _helix(n, length, width)
    box = np.array([length, width + margin, max(width, MARGIN) + margin])
    positions = np.column_stack([x, y + margin / 2, np.full(n, box[2] / 2)])
    return Sites(positions, np.tile([0.0, 0.0, 1.0], (n, 1)), box, range(n))


def populate(
    sites: Sites, rods: int, inclusions: int, seed: int, parameters: dict[str, Any], *known: str
) -> System:
    """Make random runs of sites into rods, and random other sites into inclusions."""
    own = {key: value for key, value in parameters.items() if key != "name"}
    model = membrane.Membrane.parse(own, ["rods", "inclusions", "seed", "name", *known])
    gaps = sites.box - np.ptp(sites.positions, axis=0)
    if model.tension is not None and gaps[:2].max() > membrane.CUTOFF:
        raise InputError("A tension needs a sheet that is periodic in x and y.")
    if model.osmotic_pressure and np.linalg.norm(sites.directors.mean(axis=0)) > 0.5:
        raise InputError(
            "An osmotic_pressure needs a membrane with an inside: a vesicle or a tube."
        )
    beads = model.rod_beads
    rods, inclusions = checked("rods", rods, Natural), checked("inclusions", inclusions, Natural)
    random, n = np.random.default_rng(checked("seed", seed, Natural)), len(sites.positions)
    if sites.for_rods is None:
        chains = random_chains(sites.positions, rods, beads, random)
    else:
        chains = _rod_starts(sites.for_rods, sites.in_domain, rods, beads, random)[
            :, None
        ] + np.arange(beads)
    if len(chains) < rods:
        raise InputError(
            f"{rods} rods of {beads} beads do not fit: there is room for {len(chains)}."
        )
    if inclusions > (most := n - beads * rods):
        raise InputError(f"{inclusions} inclusions do not fit: there is room for {most}.")
    free = random.permutation(np.setdiff1d(np.arange(n), chains))
    if sites.in_domain is not None:
        free = free[np.argsort(-sites.in_domain[free])]
    return from_arrays(*sites[:3], rods=chains, inclusions=free[:inclusions], **parameters)


def _rod_starts(
    helix: range, in_domain: Floats | None, rods: int, beads: int, random: np.random.Generator
) -> Ints:
    """Return the first sites of `rods` rods, or of as many as fit."""
    first, room = helix.start, len(helix)
    if in_domain is None or rods == 0:
        rods = min(rods, room // beads)
        # Each rod first takes one site of a shortened line, and then grows to its length.
        slots = np.sort(random.choice(room - (beads - 1) * rods, rods, replace=False))
        return np.asarray(first + slots + (beads - 1) * np.arange(rods))
    from scipy.signal import find_peaks  # slow to import

    nearness = np.convolve(in_domain[helix], np.ones(beads), "valid")
    crossings = find_peaks(nearness, distance=beads)[0]  # where the helix crosses a domain
    return np.asarray(first + random.choice(crossings, min(rods, len(crossings)), replace=False))


def _turning_x_to(directors: Floats) -> Floats:
    """Return quaternions whose body x axes are `directors`: a tilt about y, then a turn about z."""
    x, y, z = directors.T
    turn, tilt = np.arctan2(y, x) / 2, -np.arctan2(z, np.hypot(x, y)) / 2
    cos_turn, sin_turn, cos_tilt, sin_tilt = np.cos(turn), np.sin(turn), np.cos(tilt), np.sin(tilt)
    return np.column_stack(
        [cos_turn * cos_tilt, -sin_turn * sin_tilt, cos_turn * sin_tilt, sin_turn * cos_tilt]
    )
