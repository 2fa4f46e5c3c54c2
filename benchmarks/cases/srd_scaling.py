"""The solvent at 1, 10 and 100 times the paper's size: time and memory. It needs 4 GB."""

from collections.abc import Iterator

from benchmarks import sizes
from benchmarks.ours import UNIT
from benchmarks.solvent import DENSITY, SORT_EVERY, ns_per_particle_step, peak_bytes
from benchmarks.timing import Result, compared


def run() -> Iterator[Result]:
    empty_lammps = peak_bytes(side=4)
    times = []
    for side in map(sizes.solvent_side, sizes.MULTIPLES):
        particles = DENSITY * side**3
        times.append(ns_per_particle_step(side, SORT_EVERY))
        details = {
            "particles": particles,
            "bytes_per_particle": round((peak_bytes(side) - empty_lammps) / particles),
        }
        yield compared("pyclathrin at 455,625 particles", times[-1], times[0], UNIT, **details)
