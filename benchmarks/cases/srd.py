"""45^3 cells of 5 solvent particles, with a shifted, thermostatted collision every step."""

from collections.abc import Iterator

from benchmarks.ours import UNIT
from benchmarks.peers import stock_lammps
from benchmarks.peers.hoomd_blue import beside_hoomd
from benchmarks.solvent import ns_per_particle_step
from benchmarks.timing import Result, compared


def run() -> Iterator[Result]:
    ours = ns_per_particle_step(side=45, steps=640)
    yield compared("LAMMPS srd", ours, stock_lammps.srd(), UNIT)
    yield beside_hoomd("srd", ours, UNIT)
