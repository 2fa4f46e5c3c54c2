"""Time and memory of a system under its usual dynamics, with the default settings."""

import tempfile
from collections.abc import Iterable, Iterator

from benchmarks.processes import least_loop_seconds, most_resident_bytes
from benchmarks.timing import Result, compared, lammps_ns_per_particle_step
from pyclathrin import Simulation, System

UNIT = "ns per particle and step"


def ns_per_particle_step(system: System, steps: int) -> float:
    with Simulation(system) as simulation:
        return lammps_ns_per_particle_step(simulation.lammps, steps)


def loop_seconds(system: System, steps: int, ranks: int = 1, threads: int = 1) -> float:
    set_up = "variable seed index 1\ninclude system.lammps\ninclude dynamics.lammps\n"
    with tempfile.TemporaryDirectory() as folder:
        return least_loop_seconds(system.write(folder), set_up, steps, ranks, threads)


def scaling(systems: Iterable[System], empty: System, particle_steps: int) -> Iterator[Result]:
    """Yield the time of each system beside the first one's, and its memory beyond `empty`'s."""
    bases = {output: peak_bytes(empty, output) for output in (True, False)}
    first = None
    for system in systems:
        n = len(system)
        own = ns_per_particle_step(system, steps=max(particle_steps // n, 200))
        first = first or (f"pyclathrin at {n} particles", own)
        memory = {
            name: round((peak_bytes(system, output) - bases[output]) / n)
            for name, output in (("bytes_per_particle", True), ("without_output", False))
        }
        yield compared(first[0], own, first[1], UNIT, particles=n, **memory)


def two_cores(system: System, steps: int) -> Iterator[Result]:
    one_core = loop_seconds(system, steps)
    for cores in ({"ranks": 2}, {"threads": 2}):
        yield compared("one core", loop_seconds(system, steps, **cores), one_core, "s", **cores)


def peak_bytes(system: System, output: bool = True) -> int:
    """Return the most resident memory of a LAMMPS process that runs the system's folder."""
    with tempfile.TemporaryDirectory() as folder:
        path = system.write(folder)
        if not output:
            (path / "output.lammps").write_text("")
        return most_resident_bytes(path, ["-in", "in.lammps", "-var", "steps", "1000"])
