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
    """The result of a search for a triskelion that fits a cage.

    Energies are those of the whole cage of rigid triskelia, in units of `eps_tt`.

    Attributes
    ----------
    shape
        The triskelion's shape after the gradient descent that finishes the search.
    energy
        The cage's minimum energy with that shape.
    mean_shape
        The mean shape over the last quarter of the Monte Carlo search. This is what Matthews and
        Likos (2013) take as their result.
    mean_energy
        The mean energy over the same sweeps.
    start_energy
        The energy at the start of the search.
    """

    shape: Shape  # after the gradient finish
    energy: float  # its minimum
    mean_shape: Shape  # the thermal average of the Monte Carlo, which is the paper's result
    mean_energy: float  # of the Monte Carlo
    start_energy: float


def design(graph: str | nx.Graph, **knobs: Any) -> Design:
    """Search for the shape and the patches of a triskelion that fits a cage.

    A cold Monte Carlo search is followed by a gradient descent. A `SimulationError` is raised if
    the search does not end with as many links as the cage has.

    Parameters
    ----------
    graph
        The name of a cage, or any cubic, planar, 3-connected graph of up to 1000 hubs.
    knobs
        Those of the example `design`, such as `steps`, the number of Monte Carlo sweeps, and
        `scatter`, the angle in radians by which the start is disturbed.

    Returns
    -------
    Design
        The final `shape` and the cage's `energy` with it; the `mean_shape` and `mean_energy` of the
        Monte Carlo search; and the `start_energy`. Energies are in units of `eps_tt`. Give the
        shape to any patchy builder as its `shape`.

    Examples
    --------
    This very short search finds an energy per triskelion close to the ideal one of −9.

    >>> found = patchy.design("mini-coat", steps=40, warm=0.001)
    >>> round(found.energy / 28, 1)
    -8.7
    """
    if not isinstance(graph, str):
        rotation = polyhedra.require_cage(graph)
        knobs["links"] = [(a, b) for a, around in enumerate(rotation) for b in around if a < b]
    else:
        knobs["cage"] = graph
    if str(knobs.get("steps", 0)) != "0":  # the descent starts from the last frame
        knobs.setdefault("dump_every", knobs["steps"])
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
