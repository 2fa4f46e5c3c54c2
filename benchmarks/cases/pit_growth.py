"""Processor time from solution to a tethered coat of 24: equilibrium sampling, and the paper's.

Reservoirs have the paper's concentrations, and the clicks those of the gallery's Fig. 11. The slow
side is stopped early, so its time and the ratio are lower bounds unless it got there.
"""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.timing import Result, compared
from pyclathrin import Simulation
from pyclathrin.measure import pits
from pyclathrin.models import segmented

COAT, LOOK_EVERY = 24, 2000
PATIENCE = 10  # the slow side runs for this many times as long as the fast one


def run() -> Iterator[Result]:
    ours = median(_grow("equilibrium", seed, limit=600)[0] for seed in (1, 2, 3))
    theirs, largest, steps = _grow("dynamics", 1, limit=PATIENCE * ours)
    yield compared(
        "the paper's kinetics", ours, theirs, "s", its_largest_coat=largest, its_steps=steps
    )


def _grow(sampling: str, seed: int, limit: float) -> tuple[float, int, int]:
    """Return the seconds, the largest coat that was seen, and the steps."""
    system = segmented.membrane(700, height=12, eps_am=9, eps_ca=6, sampling=sampling, seed=seed)
    seconds, largest, steps = 0.0, 0, 0
    with Simulation(system, seed=seed) as simulation:
        while largest < COAT and seconds < limit:
            start = time.process_time()
            simulation.run(LOOK_EVERY)
            seconds += time.process_time() - start
            steps += LOOK_EVERY
            largest = max(largest, pits.largest_coat(simulation.system()).size)
    return seconds, largest, steps
