"""A gas of 300 flexible triskelia in the peers' box, with Langevin dynamics."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, ns_per_particle_step
from benchmarks.peers import stock_lammps
from benchmarks.peers.hoomd_blue import beside_hoomd
from benchmarks.timing import Result, compared
from pyclathrin.models import patchy


def run() -> Iterator[Result]:
    ours = ns_per_particle_step(patchy.gas(300, box=60), steps=4000)
    yield compared("LAMMPS molecules", ours, stock_lammps.molecules(), UNIT)
    yield beside_hoomd("patchy", ours, UNIT)
