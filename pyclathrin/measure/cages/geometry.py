"""Lengths and angles of a cluster whose hubs have positions."""

import networkx as nx
import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.measure.cages.caps import heights_above_sphere

__all__ = ["edge_lengths", "heights_above_sphere", "puckers"]


def edge_lengths(cluster: nx.Graph) -> Floats:
    position = cluster.nodes(data="position")
    links = [position[a] - position[b] for a, b in cluster.edges]
    return np.asarray(np.linalg.norm(np.reshape(links, (-1, 3)), axis=1))


def puckers(cluster: nx.Graph) -> Floats:
    """Return, for each hub with three links, their common angle to its axis: 90 degrees if flat.

    Neighbours' axes point to the same side, the convex one, so that dents cancel bumps. Without
    that sign, noise would pucker a flat lattice.
    """
    position = cluster.nodes(data="position")
    index = {hub: k for k, hub in enumerate(h for h, links in cluster.degree if links == 3)}
    if not index:
        return np.empty(0)
    legs = np.array([[position[other] - position[hub] for other in cluster[hub]] for hub in index])
    legs = _unit(legs)
    axes = _unit(np.cross(legs[:, 1] - legs[:, 0], legs[:, 2] - legs[:, 0]))
    inner = nx.empty_graph(len(index))
    inner.add_edges_from((index[a], index[b]) for a, b in cluster.edges if {a, b} <= index.keys())
    for a, b in nx.dfs_edges(inner):
        if axes[a] @ axes[b] < 0:
            axes[b] *= -1
    tilts = np.degrees(np.arcsin(np.sum(axes * legs[:, 0], axis=1).clip(-1, 1)))
    for part in map(list, nx.connected_components(inner)):
        tilts[part] *= np.sign(tilts[part].sum())
    return np.asarray(90 + tilts)


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-300))
