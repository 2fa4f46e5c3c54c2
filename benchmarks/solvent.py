"""Time and memory of a cube of pure solvent, which has no atoms and so is no `System`."""

import contextlib
import re
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.timing import REPEATS, best_seconds
from pyclathrin import SimulationError
from pyclathrin.engine.launch import start_library, start_process

DENSITY = 5
FIX = f"fix solvent all srd/coupled temp 1 seed 1 density {DENSITY}\n"


def _deck(side: int) -> str:
    box = f"region box block 0 {side} 0 {side} 0 {side}\ncreate_box 1 box\n"
    return box + "mass 1 1\ntimestep 0.1\n" + FIX


def ns_per_particle_step(side: int, steps: int) -> float:
    with contextlib.closing(start_library()) as lammps:
        lammps.commands_string(_deck(side) + "run 0 post no")
        seconds = best_seconds(lambda: lammps.command(f"run {steps} pre no post no"))
    return 1e9 * seconds / (DENSITY * side**3 * steps)


def loop_seconds(side: int, steps: int, ranks: int = 1, threads: int = 1) -> float:
    """Return the least wall time, by LAMMPS's own clock, of a few runs after one to warm up."""
    with tempfile.TemporaryDirectory() as folder:
        runs = f"run {steps} post no\n" * (1 + REPEATS)
        Path(folder, "in.timing").write_text(_deck(side) + runs)
        screen = start_process(["-in", "in.timing"], Path(folder), ranks, threads).communicate()[0]
    return min(map(float, re.findall(r"Loop time of (\S+)", screen)[1:]))


def peak_bytes(side: int) -> int:
    """Return the most resident memory of a process that runs, writes a restart and resumes."""
    run = "run 70 post no\nwrite_restart state.restart\n"
    deck = _deck(side) + run + "clear\nread_restart state.restart\n" + FIX + run
    peak = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.memory").write_text(deck)
        with start_process(["-in", "in.memory", "-screen", "none"], Path(folder)) as process:
            watched = psutil.Process(process.pid)
            while process.poll() is None:
                with contextlib.suppress(psutil.NoSuchProcess):
                    peak = max(peak, watched.memory_info().rss)
                time.sleep(0.001)
    if process.returncode != 0:
        raise SimulationError(f"LAMMPS ended with status {process.returncode}.")
    return peak
