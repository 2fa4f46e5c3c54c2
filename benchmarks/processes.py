"""Wall time and memory of a LAMMPS process."""

import contextlib
import re
import time
from collections.abc import Sequence
from pathlib import Path

import psutil

from benchmarks.timing import REPEATS
from pyclathrin import SimulationError
from pyclathrin.engine.launch import start_process


def least_loop_seconds(folder: Path, set_up: str, steps: int, ranks: int, threads: int) -> float:
    """Return the least wall time, by LAMMPS's own clock, of a few runs after one to warm up."""
    (folder / "in.timing").write_text(set_up + f"run {steps} post no\n" * (1 + REPEATS))
    screen = start_process(["-in", "in.timing"], folder, ranks, threads).communicate()[0]
    return min(map(float, re.findall(r"Loop time of (\S+)", screen)[1:]))


def most_resident_bytes(folder: Path, arguments: Sequence[str]) -> int:
    peak = 0
    with start_process([*arguments, "-screen", "none"], folder) as process:
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                peak = max(peak, watched.memory_info().rss)
            time.sleep(0.001)
    if process.returncode != 0:
        raise SimulationError(f"LAMMPS ended with status {process.returncode}.")
    return peak
