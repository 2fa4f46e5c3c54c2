"""The start of a search for a triskelion that fits a cage, and the shape that it reports."""

from functools import partial
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin._moved import moved_name
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Natural, NonNegative, checked
from pyclathrin.models.patchy import assembly, tables
from pyclathrin.models.patchy.builders import from_poses
from pyclathrin.models.patchy.refinement import BOND_LENGTHS
from pyclathrin.models.patchy.shape import PUBLISHED, Shape, ShapeOrFile
from pyclathrin.system import System

MOST_HUBS = 1000


def graph_of(cage: str, links: list[tuple[int, int]] | None) -> nx.Graph:
    return nx.Graph(links) if links is not None else polyhedra.named(cage)


def search_start(graph: nx.Graph, shape: Any = None, scatter: float = 0.0, seed: int = 1) -> System:
    """Return rigid triskelia on the vertices of the cage, with eps_tt = 1.

    Every vector of `shape` is first turned by the angle `scatter`, in a random direction.
    """
    rotation = polyhedra.require_cage(graph)
    if len(rotation) > MOST_HUBS:
        raise InputError(f"The cage has {len(rotation)} hubs, but the limit is {MOST_HUBS}.")
    given: Shape = checked("shape", shape, ShapeOrFile) or PUBLISHED
    hands = assembly.mirror_images(rotation)
    if len(hands) > 1:
        hands.sort(key=lambda vertices: assembly.assemble(rotation, vertices, given).energy)
    random = np.random.default_rng(checked("seed", seed, Natural))
    start = _scattered(given, checked("scatter", scatter, NonNegative), random)
    hubs, rotations, _ = assembly.on_vertices(rotation, hands[0], start)[0]
    box = np.ceil(4 * np.linalg.norm(hubs, axis=1).max() + 20)
    quaternions = rotations.as_quat(scalar_first=True)
    return from_poses(
        hubs + box / 2, quaternions, box, eps_tt=1.0, leg_stiffness="rigid", shape=start
    )


def shape_from(vector: Floats) -> Shape:
    """Return the shape in the global vector of fix patchy/search."""
    sites = vector[13:].reshape(-1, 2, 3)
    names = [patch for pair in tables.ATTRACTING_PATCHES for patch in pair]
    patches = dict(zip(names, sites[:, 0], strict=True))
    twists = {name[0]: twist for name, twist in zip(names, sites[:, 1], strict=True)}
    return Shape.from_leg(vector[0], vector[1:13].reshape(4, 3), patches, twists)


def _scattered(shape: Shape, angle: float, random: np.random.Generator) -> Shape:
    def turned(vector: Floats, axis: Floats | None = None) -> Floats:
        across = np.cross(vector, random.normal(size=3) if axis is None else axis)
        return np.asarray(Rotation.from_rotvec(angle * tables.unit(across)).apply(vector))

    if not np.allclose(tables.unit(shape.bond_twists["A"]), tables.AXIS, atol=1e-4):
        raise InputError("A search starts from a shape whose hub has the axis of the paper's.")
    signs = random.choice([-1, 1], size=2)
    bonds = [turned(shape.leg[0], signs[0] * tables.AXIS), *map(turned, shape.leg[1:])]
    patches = {name: turned(shape.site(name)[0]) for name in tables.PATCHES}
    twists = {bead: turned(tables.unit(twist)) for bead, twist in shape.patch_twists.items()}
    across = np.cross(patches["B2"], patches["B1"])
    twists["B"] = across * np.sign(across @ twists["B"])
    length = np.clip(shape.bond_length * np.exp(signs[1] * angle / 2), *BOND_LENGTHS)
    return Shape.from_leg(length, bonds, patches, twists)


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)
