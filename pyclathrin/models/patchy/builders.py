"""Systems of triskelia in their rest shape."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats, box_lengths, rows, unit_rows, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Natural, checked, takes_quantities
from pyclathrin.core.registry import with_classes
from pyclathrin.model import Component
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.patchy.assembly import Poses, relaxed_cage
from pyclathrin.models.patchy.shape import Shape
from pyclathrin.models.patchy.triskelia import Triskelia
from pyclathrin.system import System

NAME = "triskelia"
VOLUME_PER_TRISKELION = 300.0  # of the paper's membrane runs, in sigma^3
JAMMED_VOLUME = 35.0  # random insertion stalls well above this volume per triskelion
MOST_TRISKELIA = 1_000_000


@takes_quantities(Triskelia, hubs="sigma", box="sigma")
def from_poses(
    hubs: ArrayLike, quaternions: ArrayLike, box: ArrayLike, *, name: str = NAME, **parameters: Any
) -> System:
    """Return triskelia in their rest shape, at given positions and orientations.

    Parameters
    ----------
    hubs
        The positions of the hubs, with shape (N, 3), in σ.
    quaternions
        The orientations as quaternions (w, x, y, z), with shape (N, 4). They are scaled to unit
        length.
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The N triskelia, of 13 beads each.

    Examples
    --------
    >>> patchy.from_poses([[5, 5, 5], [15, 15, 15]], [[1, 0, 0, 0], [0, 1, 0, 0]], box=20)
    <System of 26 particles (triskelia: 2) in a box of 20 x 20 x 20>
    """
    component = component_of(name, parameters)
    centres = rows("hubs", hubs, 3)
    turns = unit_rows("quaternions", quaternions, 4, len(centres))
    poses = Poses(centres, Rotation.from_quat(turns, scalar_first=True))
    return system_of(component, poses, box_for(box, component))


@takes_quantities(Triskelia, box="sigma")
def monomer(*, box: ArrayLike = 12.0, name: str = NAME, **parameters: Any) -> System:
    """Return one triskelion in the middle of the box, turned as in the paper's tables.

    Parameters
    ----------
    box
        The three lengths of the periodic box in σ, or one length for a cube.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The 13 beads: the hub, then the four beads of each leg.

    Examples
    --------
    >>> patchy.monomer(leg_stiffness="rigid")
    <System of 13 particles (triskelia: 1) in a box of 12 x 12 x 12>
    """
    component = component_of(name, parameters, "box")
    lengths = box_for(box, component)
    return system_of(component, Poses(lengths[None] / 2, Rotation.identity(1)), lengths)


@takes_quantities(Triskelia, box="sigma")
def gas(
    n: int, box: ArrayLike | None = None, *, seed: int = 1, name: str = NAME, **parameters: Any
) -> System:
    """Return triskelia placed and turned at random, with no two beads overlapping.

    Parameters
    ----------
    n
        The number of triskelia.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default each
        triskelion has 300 σ³, as in the paper's membrane runs.
    seed
        The seed of the random placement.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The `n` triskelia in their rest shape.

    Examples
    --------
    >>> patchy.gas(10, box=20, eps_tt=4)
    <System of 130 particles (triskelia: 10) in a box of 20 x 20 x 20>
    """
    component = component_of(name, parameters, "n", "box", "seed")
    n = _count(n)
    lengths = box_for((n * VOLUME_PER_TRISKELION) ** (1 / 3) if box is None else box, component)
    poses = _scatter(shape_of(component), n, lengths, seed)
    if poses is None:
        raise InputError(
            f"The box {lengths.tolist()} is too small for {n} triskelia without overlaps. "
            f"A cube of side {np.ceil((100 * n) ** (1 / 3)):g} holds them."
        )
    return system_of(component, poses, lengths)


@lists_parameters(Triskelia)
def around(
    system: System, n: int | None = None, *, seed: int = 1, name: str = NAME, **parameters: Any
) -> System:
    """Add triskelia at random to the space that a system, such as a membrane, leaves free.

    The tips of the legs bind the side of a membrane to which its normals or directors point.

    Parameters
    ----------
    system
        The system to add them to. It is not changed.
    n
        The number of triskelia. By default there is one for each 300 σ³ of the box, as in the
        paper's membrane runs.
    seed
        The seed of the random placement.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The particles of `system`, followed by those of the triskelia.

    Examples
    --------
    >>> both = patchy.around(meshless.sheet(200), 3)
    >>> [component.name for component in both.components], len(both)
    (['membrane', 'triskelia'], 239)
    """
    if not isinstance(system, System):
        raise InputError(f"system must be a System, not a {type(system).__name__}.")
    component = component_of(name, parameters, "n", "seed")
    system = replace(system, components=with_classes(system.components, "for a sum"))
    box = box_for(system.box, component)
    n = _count(max(1, round(box.prod() / VOLUME_PER_TRISKELION)) if n is None else n)
    poses = _scatter(shape_of(component), n, box, seed, partial(_blocked, system))
    if poses is None:
        raise InputError(f"{system!r} has no room for {n} triskelia. Use fewer, or a larger box.")
    return system + system_of(component, poses, box)


@takes_quantities(Triskelia, box="sigma")
def cage(
    graph: str | int | nx.Graph,
    *,
    box: ArrayLike | None = None,
    name: str = NAME,
    **parameters: Any,
) -> System:
    """Return a closed cage at the energy minimum of rigid triskelia, in the middle of the box.

    It warns if the triskelia do not fit the cage, so that links are broken at that minimum.

    Parameters
    ----------
    graph
        The cage: "mini-coat", "barrel", "tennis-ball", "truncated-icosahedron", an even number of
        hubs, or any cubic, planar, 3-connected networkx graph.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default it is twice
        the size of the cage.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The cage. Molecule k sits on the k-th node of the graph.

    Examples
    --------
    >>> cage = patchy.cage("mini-coat", eps_tt=8)
    >>> hubs, links = cage.coats()[0]
    >>> len(hubs), len(links)
    (28, 42)
    """
    component = component_of(name, parameters, "graph", "box")
    lengths = None if box is None else box_for(box, component)
    rotation, shape = polyhedra.cage_of(graph), shape_of(component)
    poses = cage_poses(rotation, shape)
    hubs = poses.hubs - poses.hubs.mean(axis=0)
    diameter = 2 * np.linalg.norm(shape.beads_of(hubs, poses.rotations)[0], axis=1).max()
    if lengths is None:
        lengths = box_lengths(np.ceil(2 * diameter))
    if lengths.min() < diameter + tables.CUTOFF:
        raise InputError(
            f"The box {lengths.tolist()} is too small for this cage, which would touch its own "
            f"image. It needs sides of {diameter + tables.CUTOFF:.1f} or more."
        )
    system = system_of(component, Poses(hubs + lengths / 2, poses.rotations), lengths)
    wanted = {(a, b) for a, around in enumerate(rotation) for b in around if a < b}
    missing = wanted - set(map(tuple, Triskelia.hub_links(system)[1].tolist()))
    if missing:
        warnings.warn(
            f"Rigid triskelia do not fit this cage: {len(missing)} of its {len(wanted)} links are "
            "broken at the energy minimum.",
            stacklevel=2,
        )
    return system


def cage_poses(rotation: polyhedra.Rotation, shape: Shape) -> Poses:
    return _relaxed(tuple(map(tuple, rotation)), shape.model_dump_json())


@cache
def _relaxed(rotation: tuple[tuple[int, ...], ...], shape: str) -> Poses:
    return relaxed_cage([list(around) for around in rotation], Shape.model_validate_json(shape))


def component_of(name: str, parameters: dict[str, Any], *arguments: str) -> Component:
    return Component(name, Triskelia.parse(parameters, ["name", *arguments]))


def shape_of(component: Component) -> Shape:
    assert isinstance(component.model, Triskelia)
    return component.model.geometry


def _count(n: int) -> int:
    count: int = checked("n", n, Count)
    if count > MOST_TRISKELIA:
        raise InputError(f"n cannot be {n}: the limit is {MOST_TRISKELIA} triskelia.")
    return count


def box_for(box: ArrayLike, component: Component) -> Floats:
    lengths = box_lengths(box)
    # In a smaller box a triskelion could touch its own image, which the pair style would not see.
    smallest = float(pdist(shape_of(component).rest_positions).max()) + tables.CUTOFF
    if lengths.min() < smallest:
        raise InputError(
            f"The box {lengths.tolist()} is too small for a triskelion, which would touch its own "
            f"image. It needs sides of {smallest:.2f} or more."
        )
    return lengths


def system_of(component: Component, poses: Poses, box: Floats) -> System:
    positions, matrices = shape_of(component).beads_of(wrap(poses.hubs, box)[0], poses.rotations)
    quaternions = Rotation.from_matrix(matrices).as_quat(scalar_first=True)
    return System.at_rest(component, box, positions, quaternions, tables.BEAD_TYPES, tables.BONDS)


def _blocked(system: System, beads: Floats) -> NDArray[np.bool_]:
    found = np.zeros(len(beads), dtype=bool)
    for diameter in np.unique(system.diameters):
        tree = KDTree(system.positions[system.diameters == diameter], boxsize=system.box)
        reach = tables.CORE_RANGE * (1 + max(diameter, 1)) / 2
        found |= np.isfinite(tree.query(beads, distance_upper_bound=reach)[0])
    for component in system.components:
        found |= component.model.blocks(component.name, system, beads)
    return found


def _scatter(
    shape: Shape,
    n: int,
    box: Floats,
    seed: int,
    blocked: Callable[[Floats], NDArray[np.bool_]] | None = None,
) -> Poses | None:
    """Insert triskelia in rounds, keeping those that overlap nothing. None if that stalls."""
    random = np.random.default_rng(checked("seed", seed, Natural))
    if box.prod() <= n * JAMMED_VOLUME:
        return None
    hubs, quaternions, beads = np.empty((0, 3)), np.empty((0, 4)), np.empty((0, 3))
    trials = max(n // 2, 100)
    for _ in range(300):
        new_hubs = random.uniform(0, box, (trials, 3))
        new_quaternions = random.normal(size=(trials, 4))
        new_beads = wrap(shape.beads_of(new_hubs, Rotation.from_quat(new_quaternions))[0], box)[0]
        new_beads = new_beads.reshape(trials, -1, 3)
        gaps, _ = KDTree(beads, boxsize=box).query(
            new_beads, distance_upper_bound=tables.CORE_RANGE
        )
        overlaps = np.isfinite(gaps)
        if blocked:
            overlaps |= blocked(new_beads.reshape(-1, 3)).reshape(trials, -1)
        free = np.flatnonzero(~overlaps.any(axis=1))[: n - len(hubs)]
        owners = np.repeat(free, len(tables.BEAD_TYPES))
        clashes = contacts.close_pairs(
            new_beads[free].reshape(-1, 3), owners, tables.CORE_RANGE, box
        )
        kept = np.setdiff1d(free, owners[clashes.max(axis=1)])
        hubs = np.vstack([hubs, new_hubs[kept]])
        quaternions = np.vstack([quaternions, new_quaternions[kept]])
        beads = np.vstack([beads, *new_beads[kept]])
        if len(hubs) == n:
            return Poses(hubs, Rotation.from_quat(quaternions))
    return None
