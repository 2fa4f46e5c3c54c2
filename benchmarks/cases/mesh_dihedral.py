"""A vesicle of 2562 vertices with dihedral bending and no flips."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, ns_per_particle_step
from benchmarks.peers.hoomd_blue import beside_hoomd
from benchmarks.timing import Result
from pyclathrin.models import triangulated


def run() -> Iterator[Result]:
    system = triangulated.vesicle(2562, bending="dihedral", flip_every=0)
    yield beside_hoomd("mesh_dihedral", ns_per_particle_step(system, steps=2000), UNIT)
