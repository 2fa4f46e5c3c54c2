"""Longer tubes beside that of 2400 particles, and two cores beside one."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, loop_seconds, ns_per_particle_step, peak_bytes
from benchmarks.timing import Result, compared
from pyclathrin.models import meshless


def run() -> Iterator[Result]:
    empty_lammps = peak_bytes(meshless.sheet(100))
    times = []
    for n in (2400, 9600, 96_000):
        system = meshless.tube(n, n / 50)
        times.append(ns_per_particle_step(system, steps=max(7_200_000 // n, 200)))
        details = {
            "particles": n,
            "bytes_per_particle": round((peak_bytes(system) - empty_lammps) / n),
        }
        yield compared("pyclathrin at 2400 particles", times[-1], times[0], UNIT, **details)
    system = meshless.tube(9600, 192)
    one_core = loop_seconds(system, 2000)
    for cores in ({"ranks": 2}, {"threads": 2}):
        yield compared("one core", loop_seconds(system, 2000, **cores), one_core, "s", **cores)
