"""A gas of triskelia at 1, 10 and 100 times the paper's size: time and memory."""

from collections.abc import Iterator

from benchmarks import sizes
from benchmarks.ours import scaling
from benchmarks.timing import Result
from pyclathrin.models import patchy


def run() -> Iterator[Result]:
    yield from scaling(map(sizes.gas, sizes.MULTIPLES), patchy.monomer(), 10_000_000)
