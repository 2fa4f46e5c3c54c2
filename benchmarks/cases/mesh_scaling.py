"""A Helfrich vesicle with flips at 1, 10 and 100 times the paper's size: time and memory."""

from collections.abc import Iterator

from benchmarks import sizes
from benchmarks.ours import scaling
from benchmarks.timing import Result
from pyclathrin.models import triangulated


def run() -> Iterator[Result]:
    yield from scaling(map(sizes.vesicle, sizes.MULTIPLES), triangulated.vesicle(42), 4_624_000)
