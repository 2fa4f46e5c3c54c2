"""`pit` at 1, 10 and 100 times its size; and memory over 1e7 steps of insertions and deletions."""

from collections.abc import Iterator
from typing import Any

import psutil

from benchmarks import sizes
from benchmarks.cases.pit import PROTEIN_STEPS, UNIT, ns_per_node_step
from benchmarks.timing import Result, compared
from pyclathrin import Simulation
from pyclathrin.models import segmented

STEPS = 10_000_000


def run() -> Iterator[Result]:
    times = []
    for multiple in sizes.MULTIPLES:
        times.append(ns_per_node_step(sizes.pit(multiple), steps=max(200 // multiple, 50)))
        yield compared(
            "pyclathrin at the paper's size", times[-1], times[0], UNIT, multiple=multiple
        )

    held: dict[str, Any] = {
        "clathrin_concentration": 0.01,
        "adaptor_concentration": 0.01,
        "exchange_rate": 1e7,
    }
    with Simulation(segmented.bulk(3, 3, 7, eps=1, beta2=False, **held)) as simulation:
        simulation.lammps.command("thermo 100")  # atoms are created and deleted for each row
        megabytes = []
        for share in (0.1, 0.9):
            simulation.run(round(share * STEPS / PROTEIN_STEPS))
            megabytes.append(psutil.Process().memory_info().rss / 1e6)
    yield compared("pyclathrin after a tenth of the steps", megabytes[1], megabytes[0], "MB")
