"""Time and memory of a system under its usual dynamics, with the default settings."""

import contextlib
import re
import tempfile
import time
from collections.abc import Iterable, Iterator

import psutil

from benchmarks.timing import REPEATS, Result, compared, lammps_ns_per_particle_step
from pyclathrin import Simulation, SimulationError, System
from pyclathrin.engine.launch import start_process

UNIT = "ns per particle and step"


def ns_per_particle_step(system: System, steps: int) -> float:
    with Simulation(system) as simulation:
        return lammps_ns_per_particle_step(simulation.lammps, steps)


def loop_seconds(system: System, steps: int, ranks: int = 1, threads: int = 1) -> float:
    """Return the least wall time, by LAMMPS's own clock, of a few runs after one to warm up."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = system.write(scratch)
        deck = "variable seed index 1\ninclude system.lammps\ninclude dynamics.lammps\n"
        (folder / "in.timing").write_text(deck + f"run {steps} post no\n" * (1 + REPEATS))
        screen = start_process(["-in", "in.timing"], folder, ranks, threads).communicate()[0]
    return min(map(float, re.findall(r"Loop time of (\S+)", screen)[1:]))


def scaling(systems: Iterable[System], empty: System, particle_steps: int) -> Iterator[Result]:
    """Yield the time of each system beside the first one's, and its memory beyond `empty`'s."""
    base, first = peak_bytes(empty), None
    for system in systems:
        n = len(system)
        own = ns_per_particle_step(system, steps=max(particle_steps // n, 200))
        first = first or (f"pyclathrin at {n} particles", own)
        memory = round((peak_bytes(system) - base) / n)
        yield compared(first[0], own, first[1], UNIT, particles=n, bytes_per_particle=memory)


def two_cores(system: System, steps: int) -> Iterator[Result]:
    one_core = loop_seconds(system, steps)
    for cores in ({"ranks": 2}, {"threads": 2}):
        yield compared("one core", loop_seconds(system, steps, **cores), one_core, "s", **cores)


def peak_bytes(system: System) -> int:
    """Return the most resident memory of a LAMMPS process that runs the system's folder."""
    peak = 0
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["-in", "in.lammps", "-var", "steps", "1000", "-screen", "none"]
        with start_process(arguments, system.write(folder)) as process:
            watched = psutil.Process(process.pid)
            while process.poll() is None:
                with contextlib.suppress(psutil.NoSuchProcess):
                    peak = max(peak, watched.memory_info().rss)
                time.sleep(0.002)
    if process.returncode != 0:
        raise SimulationError(f"LAMMPS ended with status {process.returncode}.")
    return peak
