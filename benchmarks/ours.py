"""Time and memory of a system under its usual dynamics, with the default settings."""

import tempfile
from collections.abc import Iterable, Iterator

from benchmarks.processes import most_resident_bytes
from benchmarks.timing import Result, compared, lammps_ns_per_particle_step
from pyclathrin import Simulation, System

UNIT = "ns per particle and step"
FEWEST_STEPS = 60  # about one life of a neighbour list


def ns_per_particle_step(system: System, steps: int) -> float:
    with Simulation(system) as simulation:
        return lammps_ns_per_particle_step(simulation.lammps, steps)


def scaling(systems: Iterable[System], empty: System, particle_steps: int) -> Iterator[Result]:
    """Yield the time of each system beside the first one's, and its memory beyond `empty`'s."""
    bases = {output: peak_bytes(empty, output) for output in (True, False)}
    first = None
    for system in systems:
        n = len(system)
        own = ns_per_particle_step(system, steps=max(particle_steps // n, FEWEST_STEPS))
        first = first or (f"pyclathrin at {n} particles", own)
        memory = {
            name: round((peak_bytes(system, output) - bases[output]) / n)
            for name, output in (("bytes_per_particle", True), ("without_output", False))
        }
        yield compared(first[0], own, first[1], UNIT, particles=n, **memory)


def peak_bytes(system: System, output: bool = True) -> int:
    """Return the most resident memory of a LAMMPS process that runs the system's folder."""
    with tempfile.TemporaryDirectory() as folder:
        path = system.write(folder)
        if not output:
            (path / "output.lammps").write_text("")
        return most_resident_bytes(path, ["-in", "in.lammps", "-var", "steps", str(FEWEST_STEPS)])
