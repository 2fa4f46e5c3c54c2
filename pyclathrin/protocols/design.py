"""Designing a triskelion for a cage: a cold Monte Carlo search, then a gradient finish."""

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.errors import SimulationError
from pyclathrin.models.patchy import assembly
from pyclathrin.models.patchy.refinement import refined
from pyclathrin.models.patchy.search import graph_of, shape_from
from pyclathrin.models.patchy.shape import Shape
from pyclathrin.protocols.running import new, simulate
from pyclathrin.runs.run import Run

AVERAGED = 0.25  # the last share of a search, over which its parameters are averaged


class Design(NamedTuple):
    """Energies are those of the whole cage of rigid triskelia, in units of eps_tt."""

    shape: Shape  # after the gradient finish
    energy: float  # its minimum
    mean_shape: Shape  # the thermal average of the Monte Carlo, which is the paper's result
    mean_energy: float  # of the Monte Carlo
    start_energy: float


def design(graph: str | nx.Graph, **knobs: Any) -> Design:
    """Search for a triskelion that fits a cage.

    Parameters
    ----------
    graph
        The name of a cage, or any cubic, planar, 3-connected graph of up to 1000 hubs.
    knobs
        Those of the example `design`, such as `steps` and `scatter`.

    Returns
    -------
    The shapes that were found, and the cage's energy with each in units of eps_tt.
    """
    if not isinstance(graph, str):
        rotation = polyhedra.require_cage(graph)
        knobs["links"] = [(a, b) for a, around in enumerate(rotation) for b in around if a < b]
    else:
        knobs["cage"] = graph
    with tempfile.TemporaryDirectory() as scratch:
        return design_of(simulate(new("design", Path(scratch, "search"), **knobs)))


def design_of(run: Run) -> Design:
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


def thermal_average(run: Run) -> tuple[Shape, float]:
    """Return the mean shape and energy at the end of a search."""
    rows = _averaged_rows(run)
    return shape_from(rows.filter(like="f_search[").mean().to_numpy()), float(rows["pe"].mean())


def _averaged_rows(run: Run) -> Any:
    return run.thermo[run.thermo["step"] >= (1 - AVERAGED) * run.thermo["step"].max()]
