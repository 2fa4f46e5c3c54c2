"""How every case and peer is timed. The standard library only: HOOMD's Python imports this too."""

import resource
import time
from collections.abc import Callable
from typing import Any

REPEATS = 3
PATIENCE = 20  # seconds, after which work is not repeated again

Result = dict[str, Any]


def best_seconds(work: Callable[[], object]) -> float:
    """Return the least processor time of a few calls, after one to warm up."""
    times = []
    for _ in range(1 + REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
        if len(times) > 1 and sum(times) > PATIENCE:
            break
    return min(times[1:])


def children_seconds() -> float:
    """Return the processor time of all child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def lammps_ns_per_particle_step(lammps: Any, steps: int) -> float:
    lammps.command(f"run {steps} post no")
    seconds = best_seconds(lambda: lammps.command(f"run {steps} pre no post no"))
    return 1e9 * seconds / (int(lammps.get_natoms()) * steps)


def compared(peer: str, ours: float, theirs: float, unit: str, **details: Any) -> Result:
    times = {"ours": round(ours, 2), "theirs": round(theirs, 2), "unit": unit}
    return {"peer": peer, "ratio": round(theirs / ours, 2), **times, **details}
