"""The system of Giani's Fig. 11 with every move on, beside HOOMD's step of a bare mesh."""

from collections.abc import Iterator

from benchmarks import sizes
from benchmarks.ours import ns_per_particle_step
from benchmarks.peers.hoomd_blue import beside_hoomd
from benchmarks.timing import Result
from pyclathrin import System
from pyclathrin.models import segmented

UNIT = "ns per node and step of 1e-8 s"
PROTEIN_STEPS = round(segmented.Proteins.timestep / segmented.Proteins().protein_step)


def ns_per_node_step(system: System, steps: int) -> float:
    nodes = int(system.select("mesh").sum())
    return ns_per_particle_step(system, steps) * len(system) / nodes / PROTEIN_STEPS


def run() -> Iterator[Result]:
    yield beside_hoomd("mesh", ns_per_node_step(sizes.pit(1), steps=500), UNIT)
