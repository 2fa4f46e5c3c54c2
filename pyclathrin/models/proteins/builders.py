"""Systems of a lab's own proteins. The parameters of each builder are those of `Proteins`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats, box_lengths, nearest_image, rows, unit_rows, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Natural, checked, with_bare_numbers
from pyclathrin.core.registry import with_classes
from pyclathrin.model import Component
from pyclathrin.models.patchy.tables import CORE_RANGE, CUTOFF
from pyclathrin.models.proteins.model import Proteins
from pyclathrin.models.proteins.protein import Protein
from pyclathrin.system import System

MOST_BEADS = 20_000_000
MOST_ROUNDS = 300  # of random insertions
LIFT = 0.05  # the step in which a molecule is lifted off a membrane

Poses = tuple[Floats, Rotation]


@lists_parameters(Proteins, "protein")
def from_poses(
    unit: Protein,
    positions: ArrayLike,
    quaternions: ArrayLike,
    box: ArrayLike,
    *,
    name: str | None = None,
    **parameters: Any,
) -> System:
    """Return molecules of a protein in their rest shape, at given positions and orientations.

    Parameters
    ----------
    unit
        The protein.
    positions
        Where the origin of each molecule's frame goes, with shape (N, 3), in σ.
    quaternions
        The orientations as quaternions (w, x, y, z), with shape (N, 4). They are scaled to unit
        length.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    name
        The name of the component. By default it is the protein's own name.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The N molecules.

    Examples
    --------
    >>> proteins.from_poses(proteins.rod(5), [[10, 10, 10]], [[1, 0, 0, 0]], box=20)
    <System of 5 particles (rod: 1) in a box of 20 x 20 x 20>
    """
    component = _component(unit, name, parameters)
    origins = rows("positions", positions, 3)
    turns = unit_rows("quaternions", quaternions, 4, len(origins))
    poses = origins, Rotation.from_quat(turns, scalar_first=True)
    return _system(component, poses, _lengths(unit, box))


@lists_parameters(Proteins, "protein")
def gas(
    unit: Protein,
    n: int,
    box: ArrayLike,
    *,
    seed: int = 1,
    name: str | None = None,
    **parameters: Any,
) -> System:
    """Return molecules of a protein placed and turned at random, without overlaps.

    Parameters
    ----------
    unit
        The protein.
    n
        The number of molecules.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    seed
        The seed of the random placement.
    name
        The name of the component. By default it is the protein's own name.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The `n` molecules in their rest shape.

    Examples
    --------
    >>> proteins.gas(proteins.rod(5, tips=6), 8, box=20)
    <System of 40 particles (rod: 8) in a box of 20 x 20 x 20>
    """
    component, lengths = _component(unit, name, parameters), _lengths(unit, box)
    random = np.random.default_rng(checked("seed", seed, Natural))
    poses = _inserted(unit, n, lengths, lambda count: _anywhere(count, lengths, random), None)
    return _system(component, poses, lengths)


@lists_parameters(Proteins, "protein")
def place(
    unit: Protein,
    n: int,
    *,
    on: System,
    bound: bool | None = None,
    seed: int = 1,
    name: str | None = None,
    **parameters: Any,
) -> System:
    """Add molecules of a protein to a system at random, on its membranes or in its free space.

    Parameters
    ----------
    unit
        The protein.
    n
        The number of molecules.
    on
        The system to add them to. It is not changed.
    bound
        Whether the molecules rest on the outer side of the membranes, with their adhering beads
        down, or else with their −z axis down. Otherwise they are in the space that is left. By
        default they are bound if they adhere and there is a membrane.
    seed
        The seed of the random placement.
    name
        The name of the component. By default it is the protein's own name.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The particles of `on`, followed by those of the molecules.

    Examples
    --------
    >>> both = proteins.place(proteins.rod(5), 2, on=meshless.sheet(200))
    >>> [component.name for component in both.components], len(both)
    (['membrane', 'rod'], 210)
    """
    if not isinstance(on, System):
        raise InputError(f"on must be a System, not a {type(on).__name__}.")
    component = _component(unit, name, parameters)
    system = replace(on, components=with_classes(on.components, "for a sum"))
    random = np.random.default_rng(checked("seed", seed, Natural))
    if bound is None:
        bound = bool(system.in_membrane.any() and _adhering(unit).any())
    if bound and not system.in_membrane.any():
        raise InputError(f"{on!r} has no membrane for the molecules to rest on.")

    def propose(count: int) -> Poses:
        return _resting(unit, system, count, random) if bound else _anywhere(count, on.box, random)

    return system + _system(component, _inserted(unit, n, on.box, propose, system), on.box)


def _component(unit: Protein, name: str | None, parameters: dict[str, Any]) -> Component:
    if not isinstance(unit, Protein):
        raise InputError(
            f"unit must be a Protein, not a {type(unit).__name__}; proteins.from_file reads one."
        )
    model = Proteins.parse({"protein": unit, **parameters}, ["name", "seed", "bound"])
    return Component(unit.name if name is None else name, model)


def _lengths(unit: Protein, box: ArrayLike) -> Floats:
    given = with_bare_numbers(Proteins, {"protein": unit, "box": box}, None, {"box": "sigma"})
    return box_lengths(given["box"])


def _beads(unit: Protein, poses: Poses) -> Floats:
    """Return an array (molecules, beads, 3)."""
    return np.asarray(poses[0][:, None] + unit.positions @ poses[1].as_matrix().swapaxes(1, 2))


def _system(component: Component, poses: Poses, box: Floats) -> System:
    model = component.model
    assert isinstance(model, Proteins)
    # In a smaller box a molecule could touch its own image, which the pair style would not see.
    needed = (model.span if model.rigid else 0) + CUTOFF * model.largest_diameter
    if box.min() < needed:
        raise InputError(
            f"The box {box.round(2).tolist()} is too small for {component.name!r}, which would "
            f"touch its own image. It needs sides of {needed:.2f} or more."
        )
    kinds, beads = model.kinds, _beads(model.protein, (wrap(poses[0], box)[0], poses[1]))
    frames = (poses[1].as_matrix()[:, None] @ kinds.frames).reshape(-1, 3, 3)
    quaternions = Rotation.from_matrix(frames).as_quat(scalar_first=True)
    return System.at_rest(
        component, box, beads.reshape(-1, 3), quaternions, kinds.types, kinds.joints
    )


def _anywhere(count: int, box: Floats, random: np.random.Generator) -> Poses:
    return random.uniform(0, box, (count, 3)), Rotation.from_quat(random.normal(size=(count, 4)))


def _adhering(unit: Protein) -> NDArray[np.bool_]:
    return np.array([bool(bead.adhesion or bead.cargo_adhesion) for bead in unit.beads])


def _diameters(unit: Protein) -> Floats:
    return np.array([bead.diameter for bead in unit.beads])


def _resting(unit: Protein, system: System, count: int, random: np.random.Generator) -> Poses:
    """Return poses on random particles of the membranes, each lifted until it only touches."""
    normals = system.directors.copy()
    if len(system.triangles):
        normals[np.unique(system.triangles)] = system.surface.vertex_normals
    under = random.choice(np.flatnonzero(system.in_membrane), count)
    up, centre = normals[under], unit.positions.mean(axis=0)
    own_up = centre - unit.positions[_adhering(unit) | ~_adhering(unit).any()].mean(axis=0)
    if np.linalg.norm(own_up) < 0.1 * _diameters(unit).min():
        own_up = np.array([0.0, 0.0, 1.0])
    across = np.cross(up, random.normal(size=(count, 3)))
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    standing = Rotation.from_matrix(np.stack([across, np.cross(up, across), up], axis=2))
    turns = standing * Rotation.align_vectors([0, 0, 1], own_up)[0]

    origins = system.positions[under] - turns.apply(centre)
    lowest = np.einsum(
        "mbx,mx->mb", _beads(unit, (origins, turns)) - system.positions[under, None], up
    )
    origins -= (
        lowest.min(axis=1, keepdims=True) * up / 2
    )  # on a curved membrane it may sink that far
    sheet = system.positions[system.in_membrane]
    tree, reach = KDTree(sheet, boxsize=system.box), CORE_RANGE * (_diameters(unit) + 1) / 2
    lifting = np.arange(count)
    for _ in range(round((np.ptp(unit.positions, axis=0).sum() + 2 * reach.max()) / LIFT)):
        beads = wrap(_beads(unit, (origins[lifting], turns[lifting])), system.box)[0]
        gaps, nearest = tree.query(beads)
        sides = np.sum(
            nearest_image(beads - sheet[nearest], system.box)
            * normals[system.in_membrane][nearest],
            axis=2,
        )
        lifting = lifting[((gaps < reach) | (sides < 0)).any(axis=1)]
        if not len(lifting):
            break
        origins[lifting] += LIFT * up[lifting]
    return origins, turns


def _inserted(
    unit: Protein, n: int, box: Floats, propose: Callable[[int], Poses], system: System | None
) -> Poses:
    """Insert molecules in rounds, and keep those that overlap nothing."""
    count, size = checked("n", n, Count), len(unit.beads)
    if count * size > MOST_BEADS:
        raise InputError(f"n cannot be {n}: the limit is {MOST_BEADS} beads.")
    points = np.empty((0, 3)) if system is None else system.positions
    widths = np.empty(0)
    if system is not None:
        widths = np.where(system.in_membrane, np.maximum(system.diameters, 1), system.diameters)
    origins, quaternions, idle = np.empty((0, 3)), np.empty((0, 4)), 0
    for _ in range(MOST_ROUNDS):
        trials = max(count // 2, 2000 // (20 + size), 4)
        poses = propose(trials)
        beads = wrap(_beads(unit, poses).reshape(-1, 3), box)[0]
        own, owners = np.tile(_diameters(unit), trials), np.repeat(np.arange(trials), size)
        blocked = _overlapping(beads, own, points, widths, box)
        for component in system.components if system else ():
            blocked |= component.model.blocks(component.name, system, beads)
        free = np.setdiff1d(owners, owners[blocked])[: count - len(origins)]
        tried = np.flatnonzero(np.isin(owners, free))
        tree = KDTree(beads[tried], boxsize=box)
        i, j = tried[tree.query_pairs(CORE_RANGE * own.max(), output_type="ndarray")].T
        gaps = np.linalg.norm(nearest_image(beads[i] - beads[j], box), axis=1)
        clashes = (owners[i] != owners[j]) & (gaps < CORE_RANGE * (own[i] + own[j]) / 2)
        kept = np.setdiff1d(free, owners[j[clashes]])
        origins = np.vstack([origins, poses[0][kept]])
        quaternions = np.vstack([quaternions, poses[1].as_quat()[kept]])
        if len(origins) == count:
            return origins, Rotation.from_quat(quaternions)
        added = np.isin(owners, kept)
        points, widths = np.vstack([points, beads[added]]), np.append(widths, own[added])
        if (idle := 0 if len(kept) else idle + 1) == 20:
            break
    raise InputError(
        f"There is room for only {len(origins)} of {n} molecules of {unit.name!r}. Use fewer, or a "
        "larger box."
    )


def _overlapping(
    beads: Floats, diameters: Floats, points: Floats, widths: Floats, box: Floats
) -> NDArray[np.bool_]:
    found = np.zeros(len(beads), dtype=bool)
    for width in np.unique(widths):
        reach = 0.999 * CORE_RANGE * (diameters + width) / 2
        tree = KDTree(points[widths == width], boxsize=box)
        found |= tree.query(beads, distance_upper_bound=reach.max())[0] < reach
    return found
