"""Coats on a periodic membrane: coverage, rings, the depth of a pit and which way up it is.

The cell's interior is above the membrane, where its normals point.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats, Ints, nearest_image, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.measure import cages
from pyclathrin.measure.columns import with_units
from pyclathrin.system import Frame, System

RING_SIZES = (5, 6, 7)
FOOTPRINT = 1.0  # a node this near a hub, as seen from above, is under the coat
SURROUNDINGS = 2.0  # one that is further from every hub is beside it


class Coverage(NamedTuple):
    """How much of a triangulated membrane adaptors cover, as fractions of its nodes.

    Attributes
    ----------
    adaptor
        The fraction of the nodes with an adaptor that holds no triskelion.
    complex
        The fraction with an adaptor that does hold one.
    total
        The sum of the two.
    """

    adaptor: float  # with an adaptor that holds no triskelion
    complex: float  # with one that does
    total: float


class Coat(NamedTuple):
    """A cluster of triskelia that adaptors tie to the membrane.

    Attributes
    ----------
    size
        The number of triskelia.
    pentagons
        The number of closed rings of five.
    hexagons
        The number of closed rings of six.
    tethers
        The number of adaptors that hold both the cluster and a node of the membrane.
    side
        1 if the cluster is inside the cell, which is above the membrane, and −1 if it is outside.
    orientation
        The mean cosine of the triskelia's tilt: 1 if their toes face the membrane, and −1 if the
        cluster is upside down.
    depth
        How far the membrane under the cluster has risen towards it, in σ. It is negative for a
        bulge away from it.
    curvature
        The mean curvature of that membrane in 1/σ. It is positive if the membrane domes towards the
        cluster.
    """

    size: int
    pentagons: int
    hexagons: int
    tethers: int  # adaptors that hold both it and a node
    side: int  # 1 inside the cell, -1 outside
    orientation: float  # 1 if its toes face the membrane, -1 if it is upside down
    depth: float  # how far the membrane under it has risen towards it; negative for a bulge
    curvature: float  # the mean curvature of that membrane; positive if it domes towards the coat


@with_units()
def coverage(frame: System) -> Coverage:
    """Measure the fractions of a membrane's nodes that carry adaptors.

    Parameters
    ----------
    frame
        A system of the segmented model with a membrane. The nodes are the vertices of its mesh.

    Returns
    -------
    Coverage
        The fractions with a bare `adaptor`, with a `complex` of adaptor and clathrin, and their
        `total`.

    Examples
    --------
    >>> pits.coverage(segmented.cap(24, nodes=400)).complex
    0.18
    """
    nodes = _nodes(frame)
    on_nodes, on_hubs = _holds(frame)
    loaded = np.isin(on_nodes[:, 0], on_hubs[:, 0]).sum()
    alone, both = (len(on_nodes) - loaded) / len(nodes), loaded / len(nodes)
    return Coverage(float(alone), float(both), float(alone + both))


@with_units()
def rings(frame: System | nx.Graph) -> list[tuple[int, ...]]:
    """Find the rings of five, six or seven linked triskelia.

    Parameters
    ----------
    frame
        A system with triskelia, or a graph of hubs.

    Returns
    -------
    list of tuple
        The molecule indices of each ring. The rings, and the indices in each, are in ascending
        order.

    Examples
    --------
    >>> [len(ring) for ring in pits.rings(patchy.lattice(24))]
    [6, 6, 6, 6, 6, 6, 6]
    """
    graph = cages.hub_graph(frame) if isinstance(frame, System) else frame
    found = nx.chordless_cycles(nx.k_core(graph, 2), max(RING_SIZES))
    return sorted(tuple(sorted(ring)) for ring in found if len(ring) in RING_SIZES)


def ring_order(frames: Iterable[Frame]) -> pd.DataFrame:
    """List the rings of five to seven triskelia in the order in which they first close.

    Parameters
    ----------
    frames
        The frames in the order of time, such as `run.frames`.

    Returns
    -------
    DataFrame
        A row for each ring, with these columns:

        - `step`, and `time` in t0, of the first frame in which it is closed;
        - `sides`, its number of triskelia, and `molecules`, their indices;
        - `at_start`, whether it is closed in the first frame of all;
        - `frames`, the number of frames in which it is closed.

    Examples
    --------
    A run that has not started has one frame, its start.

    >>> run = pc.load(patchy.lattice(6).write("one-ring"))
    >>> pits.ring_order(run.frames)[["step", "sides", "at_start", "frames"]]
       step  sides  at_start  frames
    0     0      6      True       1
    """
    columns = ["step", "time", "sides", "molecules", "at_start", "frames"]
    firsts: dict[tuple[int, ...], tuple[int, float, bool]] = {}
    counts: dict[tuple[int, ...], int] = {}
    for number, frame in enumerate(frames):
        for ring in rings(frame):
            firsts.setdefault(ring, (frame.step, frame.time, number == 0))
            counts[ring] = counts.get(ring, 0) + 1
    rows = [(s, t, len(ring), ring, given, counts[ring]) for ring, (s, t, given) in firsts.items()]
    return pd.DataFrame(rows, columns=columns)


@with_units(depth="sigma", curvature="1/sigma")
def coats(frame: System) -> list[Coat]:
    """Describe each cluster of triskelia that adaptors tie to the membrane.

    Parameters
    ----------
    frame
        A system of the segmented model with a membrane.

    Returns
    -------
    list of Coat
        A record for each tethered cluster, single triskelia included, the largest first.

    Examples
    --------
    >>> [(own.size, own.hexagons, own.tethers) for own in pits.coats(segmented.cap(24, nodes=400))]
    [(24, 7, 72)]
    """
    return list(_coats(frame))


@with_units(depth="sigma", curvature="1/sigma")
def largest_coat(frame: System) -> Coat:
    """Describe the largest cluster of triskelia that adaptors tie to the membrane.

    Parameters
    ----------
    frame
        A system of the segmented model with a membrane.

    Returns
    -------
    Coat
        The first record of `coats`. If there is none, its counts and its `side` are 0, and the rest
        is NaN.

    Examples
    --------
    >>> patch = pits.largest_coat(segmented.cap(24, nodes=400))
    >>> patch.size, patch.side, round(patch.orientation, 2)
    (24, 1, 0.99)
    """
    return next(_coats(frame), Coat(0, 0, 0, 0, 0, np.nan, np.nan, np.nan))


def pit_depth(frame: System, hubs: Floats) -> float:
    """Measure how much higher the membrane is under some hubs than beside them.

    As seen from above, a node of the mesh is under the hubs if it is within 1 σ of one of them, and
    beside them if it is more than 2 σ from all.

    Parameters
    ----------
    frame
        A system with a periodic triangulated sheet.
    hubs
        The positions of the hubs, shape (N, 3), in σ.

    Returns
    -------
    float
        The difference of the two mean heights in σ, which is positive for a pit towards the cell's
        interior, above the membrane. It is NaN if no node is beside the hubs, or if fewer than five
        are under them.

    Examples
    --------
    >>> flat = segmented.lattice(24, nodes=400)
    >>> round(abs(pits.pit_depth(flat, flat.positions[flat.coats()[0][0]])), 2)
    0.0
    """
    return _shape_under(frame.positions[_nodes(frame)], hubs, frame.box)[0]


def _shape_under(nodes: Floats, hubs: Floats, box: Floats) -> tuple[float, float]:
    """Return the depth, and the curvature of a tilted paraboloid if the hubs are in one piece."""
    heights = nearest_image(nodes - nodes[0], box)[:, 2]
    distances = KDTree(wrap(hubs, box)[0][:, :2], boxsize=box[:2]).query(nodes[:, :2])[0]
    under, beside = distances < FOOTPRINT, distances > SURROUNDINGS
    x, y, _ = nearest_image(nodes[under] - hubs.mean(axis=0), box).T
    terms = np.column_stack([-(x**2 + y**2) / 2, x, y, np.ones_like(x)])
    if len(terms) <= terms.shape[1]:
        return np.nan, np.nan
    depth = heights[under].mean() - heights[beside].mean() if beside.any() else np.nan
    return float(depth), float(np.linalg.lstsq(terms, heights[under], rcond=None)[0][0])


def _coats(frame: System) -> Iterator[Coat]:
    nodes = frame.positions[_nodes(frame)]
    on_nodes, on_hubs = _holds(frame)
    tethers = on_hubs[np.isin(on_hubs[:, 0], on_nodes[:, 0])]
    tree = KDTree(nodes, boxsize=frame.box)
    for cluster in cages.clusters(frame):
        adaptors = np.unique(tethers[np.isin(tethers[:, 1], list(cluster)), 0])
        if not len(adaptors):
            continue
        hubs = np.flatnonzero(np.isin(frame.molecules, list(cluster)))
        positions = np.array([at for _, at in cluster.nodes(data="position")])
        depth, curvature = _shape_under(nodes, positions, frame.box)
        above = nearest_image(positions - nodes[tree.query(positions)[1]], frame.box)[:, 2]
        side = 1 if above.mean() > 0 else -1
        axes = Rotation.from_quat(frame.quaternions[hubs], scalar_first=True).apply([0, 0, 1])
        sizes = [len(ring) for ring in rings(cluster)]
        yield Coat(
            len(cluster),
            sizes.count(5),
            sizes.count(6),
            len(adaptors),
            side,
            side * float(axes[:, 2].mean()),
            side * depth,
            side * curvature,
        )


def _nodes(frame: System) -> Ints:
    if not len(frame.triangles):
        raise InputError(f"{frame!r} has no triangulated membrane.")
    return np.unique(frame.triangles)


def _holds(frame: System) -> tuple[Ints, Ints]:
    """Return the two molecules of each click to a node, and of each to a hub; the adaptor first."""
    clicks = frame.clicks

    def ending_at(particles: Ints) -> Ints:
        at: NDArray[np.bool_] = np.isin(clicks, particles)
        return frame.molecules[np.vstack([clicks[at[:, 1]], clicks[at[:, 0], ::-1]])]

    hubs = [np.empty(0, dtype=np.int64), *(found for found, _ in frame.coats())]
    return ending_at(_nodes(frame)), ending_at(np.concatenate(hubs))
