"""Cage graphs: the named ones, their faces, and first guesses at their shapes."""

from collections import deque
from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Annotated

import networkx as nx
import numpy as np
from pydantic import AfterValidator

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, unknown

# The sizes of the faces along a spiral that winds from one pole to the other.
SPIRALS = {
    "mini-coat": "5556565655555556",
    "barrel": "65555556666665555556",
    "tennis-ball": "55656656556555656565",
    "truncated-icosahedron": "56666656565656566565656565666665",
}

MOST_ROUND_HUBS = 1000

Rotation = list[list[int]]  # each vertex's neighbours, in the order met going round it


def named(name: str) -> nx.Graph:
    """Return the graph of a cage that has a name."""
    return from_spiral([int(size) for size in SPIRALS[_known(name)]])


def _known(name: str) -> str:
    if name not in SPIRALS:
        raise unknown("cage", name, SPIRALS)
    return name


CageName = Annotated[str, AfterValidator(_known)]


def from_spiral(sizes: Sequence[int]) -> nx.Graph:
    """Return the cage whose faces, taken along a spiral, have these sizes."""
    free = list(sizes)  # the edges of each face that have no neighbour yet
    corners: list[tuple[int, int, int]] = []  # a hub is where three faces meet

    def join(a: int, b: int) -> None:
        free[a] -= 1
        free[b] -= 1

    join(0, 1)
    rim = deque([0, 1])
    for face in range(2, len(sizes) - 1):
        join(face, rim[0])
        join(face, rim[-1])
        corners.append((face, rim[0], rim[-1]))
        for end, drop in ((0, rim.popleft), (-1, rim.pop)):
            while len(rim) > 2 and free[rim[end]] == 0:
                full = drop()
                join(face, rim[end])
                corners.append((face, full, rim[end]))
        rim.append(face)
    last = len(sizes) - 1
    for k, face in enumerate(rim):
        join(last, face)
        corners.append((last, face, rim[k - 1]))
    if any(free):
        raise InputError(f"The spiral of faces {list(sizes)} does not close into a cage.")
    hubs_on_edge: dict[tuple[int, ...], list[int]] = {}
    for hub, corner in enumerate(corners):
        for edge in combinations(sorted(corner), 2):
            hubs_on_edge.setdefault(edge, []).append(hub)
    graph = nx.empty_graph(len(corners))
    graph.add_edges_from(hubs_on_edge.values())
    return graph


def rotation_system(graph: nx.Graph) -> Rotation | None:
    """Return the drawing on a sphere of a closed cage, or None for any other graph.

    A closed cage is cubic, planar and 3-connected, which makes the drawing unique up to a mirror
    image (Whitney). Vertices are numbered in the graph's order.
    """
    if len(graph) < 4 or any(len(around) != 3 for around in graph.adj.values()):
        return None
    planar, embedding = nx.check_planarity(graph)
    if not planar or nx.number_of_selfloops(graph) or not nx.is_connected(graph):
        return None
    index: dict[Hashable, int] = {node: k for k, node in enumerate(graph)}
    rotation = [[index[other] for other in embedding.neighbors_cw_order(node)] for node in graph]
    face_of = {
        (face[k - 1], vertex): number
        for number, face in enumerate(faces(rotation))
        for k, vertex in enumerate(face)
    }
    # 3-connected: no face borders itself, and no two faces share two edges.
    borders = {(number, face_of[b, a]) for (a, b), number in face_of.items()}
    return rotation if len(borders) == len(face_of) else None


def require_cage(graph: nx.Graph) -> Rotation:
    """Return `rotation_system(graph)`, or raise an InputError that says why there is none."""
    if not isinstance(graph, nx.Graph) or graph.is_directed() or graph.is_multigraph():
        raise InputError(
            f"A cage is a name, a size or a networkx.Graph, not a {type(graph).__name__}."
        )
    for node, degree in graph.degree:
        if degree != 3:
            raise InputError(f"Every hub of a cage has three links, but {node!r} has {degree}.")
    rotation = rotation_system(graph)
    if rotation is None:
        raise InputError("The graph is not a closed cage: it must be planar and 3-connected.")
    return rotation


def cage_of(graph: str | int | nx.Graph) -> Rotation:
    """Return the rotation system of a cage, given by its name, its number of hubs or its graph."""
    if isinstance(graph, int | np.integer):
        return require_cage(round_cage(int(graph)))
    return require_cage(named(graph) if isinstance(graph, str) else graph)


def round_cage(hubs: int) -> nx.Graph:
    """Return a cage whose faces are spread over a sphere as evenly as charges that repel."""
    from scipy.optimize import minimize
    from scipy.spatial import ConvexHull

    if hubs % 2 or not 20 <= hubs <= MOST_ROUND_HUBS:
        raise InputError(
            f"A cage cannot have {hubs} hubs: give an even number from 20 to {MOST_ROUND_HUBS}."
        )
    count = hubs // 2 + 2
    heights = 1 - (2 * np.arange(count) + 1) / count
    spiral = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - 5**0.5) * np.arange(count))

    def repulsion(flat: Floats) -> tuple[float, Floats]:
        lengths = np.linalg.norm(flat.reshape(-1, 3), axis=1, keepdims=True)
        x = flat.reshape(-1, 3) / lengths
        inverse = (np.maximum(2 - 2 * x @ x.T, 0) + np.eye(count)) ** -0.5 - np.eye(count)
        slope = inverse**3 @ x
        slope -= np.sum(slope * x, axis=1, keepdims=True) * x
        return float(inverse.sum() / 2), (slope / lengths).ravel()

    start = np.column_stack([spiral.real, spiral.imag, heights]).ravel()
    centres = minimize(repulsion, start, jac=True, method="L-BFGS-B", tol=1e-12).x.reshape(-1, 3)
    hull = ConvexHull(centres / np.linalg.norm(centres, axis=1, keepdims=True))
    return nx.Graph(dict(enumerate(hull.neighbors.tolist())))


def faces(rotation: Rotation) -> list[list[int]]:
    """Return the vertices of each face, in order."""
    walked: set[tuple[int, int]] = set()
    found = []
    for start, around in enumerate(rotation):
        for second in around:
            face, (a, b) = [], (start, second)
            while (a, b) not in walked:
                walked.add((a, b))
                face.append(a)
                a, b = b, rotation[b][rotation[b].index(a) - 1]
            if face:
                found.append(face)
    return found


def rough_shape(rotation: Rotation) -> Floats:
    """Return centred vertices with edges of about unit length and faces of about regular shape."""
    from scipy.optimize import minimize
    from scipy.sparse.csgraph import shortest_path

    count = len(rotation)
    adjacency = np.zeros((count, count))
    adjacency[np.arange(count)[:, None], rotation] = 1
    hops = shortest_path(adjacency, unweighted=True)
    centring = np.eye(count) - 1 / count
    # The fixed jitter picks among equal eigenvalues, so that all machines get the same shape.
    squares = hops**2 * np.random.default_rng(0).uniform(0.999, 1.001, hops.shape)
    values, vectors = np.linalg.eigh(-0.25 * centring @ (squares + squares.T) @ centring)
    axes = vectors[:, -3:] * np.sign(np.arange(count) ** 2 @ vectors[:, -3:])
    start = 0.8 * axes * np.sqrt(values[-3:])

    # Springs along edges and across faces, and weak ones that keep the far side away.
    lengths, weights = 0.8 * hops, 0.02 / np.maximum(hops, 1)
    for face in faces(rotation):
        turns = np.abs(np.subtract.outer(range(len(face)), range(len(face)))) / len(face)
        lengths[np.ix_(face, face)] = np.sin(np.pi * turns) / np.sin(np.pi / len(face))
        weights[np.ix_(face, face)] = 1

    def stress(flat: Floats) -> tuple[float, Floats]:
        separations = flat.reshape(-1, 1, 3) - flat.reshape(1, -1, 3)
        distances = np.linalg.norm(separations, axis=2)
        tension = weights * (distances - lengths)
        pull = np.einsum("ij,ijk->ik", tension / np.maximum(distances, 1e-9), separations)
        return float(np.sum(tension * (distances - lengths))) / 4, pull.ravel()

    shape = minimize(stress, start.ravel(), jac=True, method="L-BFGS-B").x.reshape(-1, 3)
    return np.asarray(shape - shape.mean(axis=0))
