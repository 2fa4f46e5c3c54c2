"""Clusters of triskelia, and the cages and patches that they form."""

from pyclathrin.measure.cages.classification import Cage, classify
from pyclathrin.measure.cages.graphs import census, clusters, graph_from_points, hub_graph
from pyclathrin.measure.cages.picks import graph_from_picks
from pyclathrin.measure.cages.synthetic import synthetic_picks
from pyclathrin.measure.cages.tables import cage_table, tally
from pyclathrin.measure.shape import asphericity

__all__ = [
    "Cage",
    "asphericity",
    "cage_table",
    "census",
    "classify",
    "clusters",
    "graph_from_picks",
    "graph_from_points",
    "hub_graph",
    "synthetic_picks",
    "tally",
]
