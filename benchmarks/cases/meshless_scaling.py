"""Longer tubes beside that of 2400 particles, and two cores beside one."""

from collections.abc import Iterator

from benchmarks.ours import scaling, two_cores
from benchmarks.timing import Result
from pyclathrin.models import meshless


def run() -> Iterator[Result]:
    tubes = (meshless.tube(n, n / 50) for n in (2400, 9600, 96_000))
    yield from scaling(tubes, meshless.sheet(100), 7_200_000)
    yield from two_cores(meshless.tube(9600, 192), 2000)
