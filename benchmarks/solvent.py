"""Time and memory of a cube of pure solvent, which has no atoms and so is no `System`."""

import contextlib
import tempfile
from pathlib import Path

from benchmarks.processes import most_resident_bytes
from benchmarks.timing import best_seconds
from pyclathrin.engine.launch import start_library

DENSITY = 5
SORT_EVERY = 64  # collisions; a fair time covers whole periods
FIX = f"fix solvent all srd/coupled temp 1 seed 1 density {DENSITY}\n"


def deck(side: int) -> str:
    box = f"region box block 0 {side} 0 {side} 0 {side}\ncreate_box 1 box\n"
    return box + "mass 1 1\ntimestep 0.1\n" + FIX


def ns_per_particle_step(side: int, steps: int) -> float:
    with contextlib.closing(start_library()) as lammps:
        lammps.commands_string(deck(side) + "run 0 post no")
        seconds = best_seconds(lambda: lammps.command(f"run {steps} pre no post no"))
    return 1e9 * seconds / (DENSITY * side**3 * steps)


def peak_bytes(side: int) -> int:
    """Return the most resident memory of a process that runs, writes a restart and resumes."""
    run = "run 2 post no\nwrite_restart state.restart\n"
    lines = deck(side) + run + "clear\nread_restart state.restart\n" + FIX + run
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.memory").write_text(lines)
        return most_resident_bytes(Path(folder), ["-in", "in.memory"])
