"""A bare tube at 1, 10 and 100 times the paper's size: time and memory."""

from collections.abc import Iterator

from benchmarks import sizes
from benchmarks.ours import scaling
from benchmarks.timing import Result
from pyclathrin.models import meshless


def run() -> Iterator[Result]:
    yield from scaling(map(sizes.tube, sizes.MULTIPLES), meshless.sheet(100), 3_600_000)
