"""Designing a triskelion for a cage: the start of the cold Monte Carlo, and what comes of it."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin import polyhedra
from pyclathrin.arrays import Floats
from pyclathrin.errors import InputError, SimulationError
from pyclathrin.models.patchy import assembly, tables
from pyclathrin.models.patchy.builders import from_poses
from pyclathrin.models.patchy.refinement import BOND_LENGTHS, refined
from pyclathrin.models.patchy.shape import PUBLISHED, Shape, ShapeOrFile
from pyclathrin.parameters import Natural, NonNegative, checked
from pyclathrin.system import System

if TYPE_CHECKING:
    from pyclathrin.run import Run

MOST_HUBS = 1000
AVERAGED = 0.25  # the last share of a search, over which its parameters are averaged


class Design(NamedTuple):
    """Energies are those of the whole cage of rigid triskelia, in units of eps_tt."""

    shape: Shape  # after the gradient finish
    energy: float  # its minimum
    mean_shape: Shape  # the thermal average of the Monte Carlo, which is the paper's result
    mean_energy: float  # of the Monte Carlo
    start_energy: float


def design(graph: str | nx.Graph, **knobs: Any) -> Design:
    """Return a triskelion that fits the cage. `knobs` are those of the example `design`."""
    from pyclathrin.running import new, simulate

    if not isinstance(graph, str):
        rotation = polyhedra.require_cage(graph)
        knobs["links"] = [(a, b) for a, around in enumerate(rotation) for b in around if a < b]
    else:
        knobs["cage"] = graph
    with tempfile.TemporaryDirectory() as scratch:
        return design_of(simulate(new("design", Path(scratch, "search"), **knobs)))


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


def design_of(run: "Run") -> Design:
    """Return what a finished run of the example `design` has found."""
    knobs, frame = run.metadata["knobs"], run.frame()
    rotation = polyhedra.require_cage(graph_of(knobs["cage"], knobs["links"]))
    links, wanted = int(_averaged_rows(run)["links"].max()), 3 * len(rotation) // 2
    if links != wanted:
        raise SimulationError(
            f"The search ended with {links} links where the cage has {wanted}. Try more steps, "
            "another seed, or a shape designed for a similar cage as the start."
        )
    mean_shape, mean_energy = thermal_average(run)
    hubs = frame.types == 0
    turns = Rotation.from_quat(frame.quaternions[hubs], scalar_first=True)
    shape = refined(mean_shape, assembly.Poses(frame.positions[hubs], turns))
    energy = assembly.relaxed_cage(rotation, shape).energy
    return Design(shape, energy, mean_shape, mean_energy, float(run.thermo["pe"].iloc[0]))


def thermal_average(run: "Run") -> tuple[Shape, float]:
    """Return the mean shape and energy at the end of a search."""
    rows = _averaged_rows(run)
    return shape_from(rows.filter(like="f_search[").mean().to_numpy()), float(rows["pe"].mean())


def _averaged_rows(run: "Run") -> Any:
    return run.thermo[run.thermo["step"] >= (1 - AVERAGED) * run.thermo["step"].max()]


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
