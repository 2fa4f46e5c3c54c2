"""A coat on each kind of membrane, beside the sum of the coat's and the membrane's own times."""

from collections.abc import Iterator

from benchmarks.ours import ns_per_particle_step
from benchmarks.timing import Result, compared
from pyclathrin import System
from pyclathrin.models import meshless, patchy, triangulated

STEPS, COAT, FREE = 1000, 54, 60


def run() -> Iterator[Result]:
    sheets = {
        "meshless": meshless.sheet(1600, tension=0.0),
        "triangulated": triangulated.sheet(2300),
    }
    for kind, sheet in sheets.items():
        both = patchy.around(patchy.lattice(COAT, on=sheet), FREE)
        coat = patchy.around(patchy.lattice(COAT, box=sheet.box), FREE)
        parts = _microseconds(sheet) + _microseconds(coat)
        yield compared("its parts", _microseconds(both), parts, "µs per step", membrane=kind)


def _microseconds(system: System) -> float:
    return ns_per_particle_step(system, STEPS) * len(system) / 1000
