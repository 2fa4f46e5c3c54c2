"""Prepared open coats of triskelia in their rest shape, alone or resting on a membrane."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import lattices, polyhedra
from pyclathrin.core.arrays import Floats, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import takes_quantities
from pyclathrin.model import Component
from pyclathrin.models.patchy import assembly, builders, tables
from pyclathrin.models.patchy.assembly import Poses
from pyclathrin.models.patchy.shape import Shape
from pyclathrin.models.patchy.triskelia import Triskelia
from pyclathrin.system import System

REACH = 1.4  # within which a bead has a particle under it
HEIGHT_STEP = 0.05


@takes_quantities(Triskelia, box="sigma")
def lattice(
    size: int = 24,
    *,
    on: System | None = None,
    box: ArrayLike | None = None,
    name: str = builders.NAME,
    **parameters: Any,
) -> System:
    """Return a flat honeycomb of triskelia, with their tips down.

    Parameters
    ----------
    size
        The number of triskelia.
    on
        A system with a membrane. The coat then rests on the middle of that membrane.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the coat. Give `on` or `box`, not both.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The coat alone, or the system `on` with the coat added.

    Examples
    --------
    >>> hubs, links = patchy.lattice(6).coats()[0]  # one hexagon
    >>> len(hubs), len(links)
    (6, 6)
    """
    component = builders.component_of(name, parameters, "size", "on", "box")
    shape = builders.shape_of(component)
    return _placed(component, _flat(size, shape, *_best_packing(shape)), on, box)


@takes_quantities(Triskelia, box="sigma")
def cap(
    size: int = 30,
    cage: str | int | nx.Graph = "truncated-icosahedron",
    *,
    on: System | None = None,
    box: ArrayLike | None = None,
    name: str = builders.NAME,
    **parameters: Any,
) -> System:
    """Return an open, curved coat: the triskelia at the top of a cage.

    Parameters
    ----------
    size
        The number of triskelia.
    cage
        The cage that sets the curvature: "mini-coat", "barrel", "tennis-ball",
        "truncated-icosahedron", an even number of hubs, or any cubic, planar, 3-connected networkx
        graph.
    on
        A system with a membrane. The coat then rests on the middle of that membrane, or round a bud
        that fits it.
    box
        The three lengths of the periodic box in σ, or one length for a cube. By default the box
        leaves room round the coat. Give `on` or `box`, not both.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The coat alone, or the system `on` with the coat added.

    Examples
    --------
    >>> hubs, links = patchy.cap(10, "mini-coat").coats()[0]
    >>> len(hubs), len(links)
    (10, 10)
    """
    component = builders.component_of(name, parameters, "size", "cage", "on", "box")
    rotation = polyhedra.cage_of(cage)
    whole = builders.cage_poses(rotation, builders.shape_of(component))
    members, upright = lattices.cap(rotation, whole.hubs, size)
    hubs = upright.apply(whole.hubs[members] - whole.hubs.mean(axis=0))
    return _placed(component, Poses(hubs, upright * whole.rotations[members]), on, box)


def _flat(size: int, shape: Shape, spacing: float, turn: float) -> Poses:
    comb = lattices.honeycomb(size)
    # The legs turn anticlockwise about the inward axis, which points down.
    first = np.exp(-2j * np.pi / 3 * np.arange(3))
    edges = np.column_stack([first.real, first.imag, np.zeros(3)])
    level = Rotation.align_vectors(edges, assembly.to_neighbours(shape))[0]
    turns = Rotation.from_rotvec(np.outer(np.angle(comb.legs[:, 0]) + turn, [0, 0, 1]))
    return Poses(
        spacing * np.column_stack([comb.hubs.real, comb.hubs.imag, 0 * comb.hubs.real]),
        turns * level,
    )


def _best_packing(shape: Shape) -> Floats:
    """Return the spacing of the hubs and the turn about their axes that bind a flat patch best."""
    sites = assembly.sites_of(shape)

    def energy(packing: Floats) -> float:
        patch = _flat(24, shape, *packing)
        return assembly.true_energy(sites, *shape.beads_of(patch.hubs, patch.rotations)).energy

    span = np.cross(assembly.to_neighbours(shape)[0], tables.unit(shape.bond_twists["A"]))
    start = np.array([np.linalg.norm(span), 0]) + 0.05 * np.eye(3, 2)
    options = {"initial_simplex": start, "xatol": 0.005, "fatol": 0.05}
    return np.asarray(minimize(energy, start[-1], method="Nelder-Mead", options=options).x)


def _placed(component: Component, poses: Poses, on: System | None, box: ArrayLike | None) -> System:
    beads = builders.shape_of(component).beads_of(poses.hubs, poses.rotations)[0]
    if on is not None and not isinstance(on, System):
        raise InputError(f"on must be a System, not a {type(on).__name__}.")
    if on is not None and box is not None:
        raise InputError("Give on or box, not both: the coat takes the box of the system it is on.")
    extent = np.ptp(beads, axis=0)
    roomy = np.ceil(max(2 * extent.max(), 12)) if box is None else box
    lengths = builders.box_for(roomy if on is None else on.box, component)
    if (extent + tables.CUTOFF > lengths).any():
        raise InputError(
            f"The box {lengths.round(2).tolist()} is too small for this coat, which would touch "
            f"its own image. It needs {np.ceil(extent + tables.CUTOFF).tolist()} or more."
        )
    shift = lengths / 2 - [0, 0, beads[:, 2].mean()]
    if on is not None:
        shift[2] += _rise(beads + shift, on)
    coat = builders.system_of(component, Poses(poses.hubs + shift, poses.rotations), lengths)
    return coat if on is None else on + coat


def _rise(beads: Floats, support: System) -> float:
    """Return how far to lift the beads so that their tips bind the membrane best."""
    membrane = support.positions[support.in_membrane]
    under = membrane[KDTree(beads[:, :2]).query(membrane[:, :2])[0] < REACH]
    if not len(under):
        raise InputError(f"{support!r} has no membrane in the middle of its box to rest a coat on.")
    trees = [
        (
            KDTree(support.positions[support.diameters == size], boxsize=support.box),
            (1 + max(size, 1)) / 2,
        )
        for size in np.unique(support.diameters)
    ]
    is_tip = np.resize(tables.BEAD_TYPES, len(beads)) == tables.BEADS.index("E")

    def binding(rise: float) -> float:
        """Lennard-Jones wells of each tip with its nearest particle; cores of the other beads."""
        lifted = wrap(beads + np.array([0, 0, rise]), support.box)[0]
        gaps = np.min([tree.query(lifted)[0] / reach for tree, reach in trees], axis=0)
        felt = gaps[is_tip | (gaps < 1)]
        return float(np.sum(felt**-6 - felt**-12))

    lowest, highest = under[:, 2].max() - np.array([beads[:, 2].max(), beads[:, 2].min() - REACH])
    best = max(np.arange(highest, lowest, -HEIGHT_STEP), key=binding)
    if binding(best) < 0.1:
        raise InputError(f"The coat cannot touch the membrane of {support!r} without an overlap.")
    return float(best)
