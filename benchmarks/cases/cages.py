"""Classifying 60-cages in full, beside one isomorphism test by networkx."""

from collections.abc import Iterator

import networkx as nx
import numpy as np

from benchmarks.timing import Result, best_seconds, compared
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.measure import cages

COPIES = 20


def run() -> Iterator[Result]:
    ball = polyhedra.named("truncated-icosahedron")
    graphs = {
        "truncated icosahedron": ball,
        "tube": polyhedra.from_spiral([5] * 6 + [6] * 20 + [5] * 6),
        "truncated icosahedron less a link": nx.Graph(list(ball.edges)[1:]),
    }
    for name, graph in graphs.items():
        yield compared("networkx.is_isomorphic", *_milliseconds(graph), "ms", graph=name)


def _milliseconds(graph: nx.Graph) -> tuple[float, float]:
    random = np.random.default_rng(0)
    edges = np.array(graph.edges)
    copies = [nx.Graph(random.permutation(edges).tolist()) for _ in range(COPIES)]
    ours = best_seconds(lambda: [cages.classify(copy) for copy in copies])
    theirs = best_seconds(lambda: [nx.is_isomorphic(graph, copy) for copy in copies])
    return 1e3 * ours / COPIES, 1e3 * theirs / COPIES
