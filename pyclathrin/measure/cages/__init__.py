"""Clusters of triskelia, and the cages and patches that they form."""

from pyclathrin.measure.cages.classification import Cage, classify
from pyclathrin.measure.cages.graphs import census, clusters, graph_from_points, hub_graph
from pyclathrin.measure.shape import asphericity

__all__ = [
    "Cage",
    "asphericity",
    "census",
    "classify",
    "clusters",
    "graph_from_points",
    "hub_graph",
]
