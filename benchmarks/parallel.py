"""The runs that the cases `cores` and `messages` share out: each at 1 and 10 times its size."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks import sizes, solvent

SET_UP = "variable seed index 1\ninclude system.lammps\ninclude dynamics.lammps\n"
SYSTEMS = {
    "patchy": (sizes.gas, 2000),
    "meshless": (sizes.tube, 1200),
    "mesh": (sizes.vesicle, 3000),
}


@dataclass
class Job:
    model: str
    particles: int
    folder: Path
    set_up: str
    steps: int  # about half a second's worth


def jobs() -> Iterator[Job]:
    """A job's folder lasts until the next one is asked for."""
    for multiple in sizes.MULTIPLES[:2]:
        for model, (build, steps) in SYSTEMS.items():
            system = build(multiple)
            with tempfile.TemporaryDirectory() as folder:
                yield Job(model, len(system), system.write(folder), SET_UP, steps // multiple)
        side = sizes.solvent_side(multiple)
        with tempfile.TemporaryDirectory() as folder:
            steps = solvent.SORT_EVERY * (2 if multiple == 1 else 1)
            yield Job("srd", solvent.DENSITY * side**3, Path(folder), solvent.deck(side), steps)
