"""Larger gases of triskelia at the density of the `patchy` case, beside that case."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, ns_per_particle_step, peak_bytes
from benchmarks.timing import Result, compared
from pyclathrin.models import patchy


def run() -> Iterator[Result]:
    empty_lammps = peak_bytes(patchy.monomer())
    times = []
    for count in (300, 1000, 3000):
        system = patchy.gas(count, box=60 * (count / 300) ** (1 / 3))
        times.append(ns_per_particle_step(system, steps=1_800_000 // count))
        memory = round((peak_bytes(system) - empty_lammps) / len(system))
        details = {"triskelia": count, "bytes_per_particle": memory}
        yield compared("pyclathrin at 300 triskelia", times[-1], times[0], UNIT, **details)
