"""Larger Helfrich vesicles, with flips, beside that of 2562 vertices; and two cores beside one."""

from collections.abc import Iterator

from benchmarks.ours import scaling, two_cores
from benchmarks.timing import Result
from pyclathrin.models import triangulated


def run() -> Iterator[Result]:
    vesicles = [triangulated.vesicle(n, bending="helfrich") for n in (2562, 10_242, 100_002)]
    yield from scaling(vesicles, triangulated.vesicle(42), 5_000_000)
    yield from two_cores(vesicles[1], 1000)
