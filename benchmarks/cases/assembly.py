"""The time from a gas of 36 triskelia to a cluster of 20: Monte Carlo beside Langevin dynamics."""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.timing import Result, compared
from pyclathrin import Simulation
from pyclathrin.models import patchy

EPS_TT, WANTED, PATIENCE = 4.91, 20, 150.0  # the last in seconds


def run() -> Iterator[Result]:
    ours = median(_seconds(seed, monte_carlo=True)[0] for seed in (1, 2, 3))
    theirs, largest = _seconds(1, monte_carlo=False)
    details = {"largest_cluster": largest, "ratio_is_a_lower_bound": largest < WANTED}
    yield compared("Langevin dynamics", ours, theirs, "s", **details)


def _seconds(seed: int, monte_carlo: bool) -> tuple[float, int]:
    with Simulation(patchy.gas(36, eps_tt=EPS_TT, seed=seed), seed, damp=20.0) as simulation:
        lammps = simulation.lammps
        if monte_carlo:
            lammps.command("unfix triskelia_move")
            lammps.command(f"fix mc all patchy/mc 1 temp 1 seed {seed} link 2 3 pairing 0.00001")
        start, largest = time.process_time(), 1
        while largest < WANTED and time.process_time() - start < PATIENCE:
            simulation.run(5 if monte_carlo else 20_000)
            largest = max(largest, int(lammps.eval("v_largest_cluster")))
        return time.process_time() - start, largest
