"""The faces of an open patch, which has no one drawing to read them from."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

Edge = tuple[int, int]


def ring_sizes(neighbours: Sequence[Sequence[int]], largest: int) -> list[int]:
    """Return the size of each ring, up to `largest`, that is not just a rim round smaller rings.

    As sets of edges, such a rim is the sum modulo two of the rings inside it.
    """
    basis: dict[Edge, frozenset[Edge]] = {}  # of the span of the smaller rings, by highest edge

    def remainder(edges: frozenset[Edge]) -> frozenset[Edge]:
        while edges and max(edges) in basis:
            edges ^= basis[max(edges)]
        return edges

    sizes = []
    for size, rings in groupby(sorted(short_rings(neighbours, largest), key=len), key=len):
        faces = [edges for edges in map(_edges, rings) if remainder(edges)]
        sizes += [size] * len(faces)
        for edges in filter(None, map(remainder, faces)):
            basis[max(edges)] = edges
    return sizes


def _edges(ring: list[int]) -> frozenset[Edge]:
    return frozenset((max(pair), min(pair)) for pair in pairwise([*ring, ring[0]]))


def short_rings(neighbours: Sequence[Sequence[int]], largest: int) -> Iterator[list[int]]:
    """Yield each cycle of up to `largest` once, from its lowest vertex to the lower neighbour."""
    for start in range(len(neighbours)):
        paths = [[start]]
        while paths:
            path = paths.pop()
            for other in neighbours[path[-1]]:
                if other == start and path[1] < path[-1]:
                    yield path
                elif other > start and len(path) < largest and other not in path:
                    paths.append([*path, other])
