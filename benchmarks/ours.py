"""Time and memory of a system under its usual dynamics, with the default settings."""

import contextlib
import tempfile
import time

import psutil

from benchmarks.timing import lammps_ns_per_particle_step
from pyclathrin import Simulation, SimulationError, System
from pyclathrin.engine.launch import start_process

UNIT = "ns per particle and step"


def ns_per_particle_step(system: System, steps: int) -> float:
    with Simulation(system) as simulation:
        return lammps_ns_per_particle_step(simulation.lammps, steps)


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
