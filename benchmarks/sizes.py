"""Each model at a multiple of its paper's size, with its usual dynamics."""

from pyclathrin import System
from pyclathrin.models import meshless, patchy, segmented, triangulated

MULTIPLES = (1, 10, 100)


def gas(multiple: int) -> System:
    return patchy.gas(300 * multiple, box=60 * multiple ** (1 / 3))


def tube(multiple: int) -> System:
    return meshless.tube(2400 * multiple, 48 * multiple)


def vesicle(multiple: int) -> System:
    """Return as many vertices as Matthews's sheet has, with Helfrich bending and flips."""
    return triangulated.vesicle(1156 * multiple, bending="helfrich")


def pit(multiple: int) -> System:
    """Return a patch of 24 among 60 triskelia and about 100 AP2, for each 1188 nodes."""
    return segmented.cap(
        nodes=1188 * multiple, triskelia=60 * multiple - 24, adaptors=100 * multiple - 30
    )


def solvent_side(multiple: int) -> int:
    return round(45 * float(multiple ** (1 / 3)))
