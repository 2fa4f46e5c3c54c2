"""The neck of a bud, as the least cut that parts it from the rest of its membrane."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats
from pyclathrin.measure.topology import SMALLEST_PIECE, spacing_of

REACH = 1.55  # in spacings: beyond a particle's neighbours, and short of the next ones
FAR = 0.1  # the share of the particles, the furthest, that stands for the rest of the membrane


def neck_radius(membrane: Floats, centre: Floats, radius: float, axis: Floats) -> float:
    """Measure the radius of the neck that joins a bud to the rest of its membrane.

    The neck is the least cut through the pairs of neighbouring particles that parts the top of the
    bud from the rest. So it may lean, or lie off the axis.

    Parameters
    ----------
    membrane
        The positions of the membrane's particles, shape (N, 3), in any unit of length. No periodic
        box is applied, so the bud must be whole.
    centre
        The centre of a sphere that holds the bud, shape (3,).
    radius
        The radius of that sphere.
    axis
        A vector from the neck towards the top of the bud, shape (3,).

    Returns
    -------
    float
        The radius at the particles' centres, in the unit of `membrane`. It is 0 if the bud is
        severed, and NaN if the sphere holds no bud or all of the membrane.

    Examples
    --------
    >>> points = meshless.bud(radius=4, neck=2.2, n=400).positions
    >>> up = np.array([0.0, 0.0, 1.0])
    >>> centre = points[points[:, 2].argmax()] - 4 * up
    >>> round(necks.neck_radius(points, centre, 5.0, up), 1)
    2.2
    """
    offsets = membrane - centre
    distances = np.linalg.norm(offsets, axis=1)
    top = (distances < radius) & (offsets @ axis > 0)
    far = distances > max(np.quantile(distances, 1 - FAR), radius)
    if len(membrane) < SMALLEST_PIECE or not top.any() or not far.any():
        return np.nan
    tree, count = KDTree(membrane), len(membrane)
    pairs = tree.query_pairs(REACH * spacing_of(tree), output_type="ndarray")
    node = np.where(top, count, np.where(far, count + 1, np.arange(count)))
    both_ways = np.vstack([pairs, pairs[:, ::-1]])
    i, j = node[both_ways].astype(np.int32).T
    links = sparse.csr_array(((i != j).astype(np.int32), (i, j)), shape=(count + 2, count + 2))
    spare = links - csgraph.maximum_flow(links, count, count + 1).flow
    in_bud = np.isin(node, csgraph.breadth_first_order(spare > 0, count)[0])
    cut = membrane[both_ways[in_bud[both_ways[:, 0]] & ~in_bud[both_ways[:, 1]]]]
    if not len(cut):
        return 0.0
    along = (cut[:, 0] - cut[:, 1]).sum(axis=0)
    ring = cut.reshape(-1, 3) - cut.mean(axis=(0, 1))
    return float(np.linalg.norm(np.cross(ring, along), axis=1).mean() / np.linalg.norm(along))
