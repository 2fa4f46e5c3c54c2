"""Graphs given as arrays of index pairs. scipy is imported on use, since every System gets here."""

from typing import Any

import numpy as np

from pyclathrin.core.arrays import Floats, Ints


def adjacency(pairs: Ints, count: int) -> Any:
    """Return the symmetric sparse matrix with a one for each pair."""
    from scipy.sparse import csr_array

    both = np.vstack([pairs, pairs[:, ::-1]])
    return csr_array((np.ones(len(both)), tuple(both.T)), shape=(count, count))


def components(pairs: Ints, count: int) -> Ints:
    """Return the number of each node's connected component."""
    from scipy.sparse.csgraph import connected_components

    return np.asarray(connected_components(adjacency(pairs, count))[1], dtype=np.int64)


def spanning_forest(pairs: Ints, count: int) -> Ints:
    """Return each node's parent. The first node of a component is its own."""
    from scipy.sparse.csgraph import breadth_first_order

    roots = np.unique(components(pairs, count), return_index=True)[1]
    # One search from an extra node above all roots reaches every component.
    above = np.column_stack([roots, np.full(len(roots), count)])
    parents = breadth_first_order(adjacency(np.vstack([pairs, above]), count + 1), count)[1][:-1]
    parents[roots] = roots
    return np.asarray(parents, dtype=np.int64)


def summed_from_root(parents: Ints, steps: Floats) -> Floats:
    """Return the sum of `steps` on the path from its root to each node. A root's must be zero."""
    while not np.array_equal(parents, grandparents := parents[parents]):
        steps, parents = steps + steps[parents], grandparents
    return steps


def summed_by(index: Ints, vectors: Floats, count: int) -> Floats:
    """Return `count` rows, each the sum of the `vectors` with its `index`."""
    return np.column_stack([np.bincount(index, column, count) for column in vectors.T])
