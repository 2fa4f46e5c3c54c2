"""The faces of an open patch, which has no one drawing to read them from."""

from collections.abc import Iterator, Sequence
from itertools import groupby


def ring_sizes(neighbours: Sequence[Sequence[int]], largest: int) -> list[int]:
    """Return the size of each ring, up to `largest`, that is not just a rim round smaller rings.

    As sets of edges, such a rim is the sum modulo two of the rings inside it.
    """
    edge_bits: dict[frozenset[int], int] = {}
    basis: dict[int, int] = {}  # of the span of the smaller rings, by highest bit

    def as_bits(ring: list[int]) -> int:
        edges = (frozenset((ring[k - 1], vertex)) for k, vertex in enumerate(ring))
        return sum(edge_bits.setdefault(edge, 1 << len(edge_bits)) for edge in edges)

    def remainder(bits: int) -> int:
        while bits.bit_length() in basis:
            bits ^= basis[bits.bit_length()]
        return bits

    sizes = []
    for size, rings in groupby(sorted(_rings(neighbours, largest), key=len), key=len):
        faces = [bits for bits in map(as_bits, rings) if remainder(bits)]
        sizes += [size] * len(faces)
        for bits in filter(None, map(remainder, faces)):
            basis[bits.bit_length()] = bits
    return sizes


def _rings(neighbours: Sequence[Sequence[int]], largest: int) -> Iterator[list[int]]:
    """Yield each cycle once: from its lowest vertex, towards the lower of its two neighbours."""
    for start in range(len(neighbours)):
        paths = [[start]]
        while paths:
            path = paths.pop()
            for other in neighbours[path[-1]]:
                if other == start and path[1] < path[-1]:
                    yield path
                elif other > start and len(path) < largest and other not in path:
                    paths.append([*path, other])
