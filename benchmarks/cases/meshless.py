"""A bare membrane tube of radius 9.9 with Langevin dynamics."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, ns_per_particle_step
from benchmarks.peers.plain_cpp import meshless_tube
from benchmarks.timing import Result, compared
from pyclathrin.models import meshless


def run() -> Iterator[Result]:
    for n in (2400, 9600):
        ours = ns_per_particle_step(meshless.tube(n, n / 50), steps=7_200_000 // n)
        yield compared("plain C++", ours, meshless_tube(n, 2_400_000 // n), UNIT, particles=n)
