"""Larger solvents beside that of 455,625 particles, and two cores beside one."""

from collections.abc import Iterator

from benchmarks.ours import UNIT
from benchmarks.solvent import DENSITY, loop_seconds, ns_per_particle_step, peak_bytes
from benchmarks.timing import Result, compared


def run() -> Iterator[Result]:
    empty_lammps = peak_bytes(side=4)
    times = []
    for side, steps in ((45, 640), (70, 192), (100, 64)):  # whole periods of the solvent's sorting
        particles = DENSITY * side**3
        times.append(ns_per_particle_step(side, steps))
        details = {
            "particles": particles,
            "bytes_per_particle": round((peak_bytes(side) - empty_lammps) / particles),
        }
        yield compared("pyclathrin at 455,625 particles", times[-1], times[0], UNIT, **details)
    one_core = loop_seconds(45, 640)
    for cores in ({"ranks": 2}, {"threads": 2}):
        yield compared("one core", loop_seconds(45, 640, **cores), one_core, "s", **cores)
