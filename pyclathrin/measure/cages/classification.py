"""What a graph of hubs is: closed or open, its faces, its symmetry, its name."""

import hashlib
import math
from collections import Counter
from dataclasses import dataclass
from functools import cache

import networkx as nx

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.cage_graphs.canonical import general_form, planar_form
from pyclathrin.core.errors import InputError
from pyclathrin.measure.cages.rings import ring_sizes


@dataclass(frozen=True)
class Cage:
    """What a cluster of hubs is, whatever the numbering of its graph.

    Attributes
    ----------
    name
        "mini-coat", "barrel", "tennis-ball", "truncated-icosahedron" or None.
    closed
        Whether every hub has three links, and the whole is a polyhedron.
    size
        The number of hubs.
    faces
        The number of faces for each number of sides.
    symmetry_order
        The number of automorphisms of the graph, reflections included.
    chiral
        Whether the graph has no reflection. It is None unless the cage is closed.
    key
        A text that is equal exactly when two graphs are isomorphic, so also for mirror images. It
        stays the same in every release.
    """

    name: str | None  # "mini-coat", "barrel", "tennis-ball", "truncated-icosahedron" or None
    closed: bool  # every hub has three links, and the whole is a polyhedron
    size: int  # hubs
    faces: dict[int, int]  # number of sides -> number of faces
    symmetry_order: int  # automorphisms of the graph, reflections included
    chiral: bool | None  # the graph has no reflection; None unless closed
    key: str  # equal exactly when the graphs are isomorphic, in every release


def classify(graph: nx.Graph, *, largest_face: int = 7) -> Cage:
    """Find whether a cluster of hubs is closed, and its faces, its symmetry and its name.

    Parameters
    ----------
    graph
        A graph whose nodes are hubs and whose edges are links.
    largest_face
        In an open patch, a ring of more hubs than this counts as a hole: two pentagons that lack
        their common link already make a ring of eight. A closed cage reports all its faces.

    Returns
    -------
    Cage
        The record of the whole graph.

    Examples
    --------
    >>> cage = cages.classify(cages.hub_graph(patchy.cage("barrel")))
    >>> cage.name, cage.faces, cage.symmetry_order
    ('barrel', {5: 12, 6: 8}, 24)
    """
    if not isinstance(graph, nx.Graph) or graph.is_directed() or graph.is_multigraph():
        raise InputError(f"graph must be a networkx.Graph, not a {type(graph).__name__}.")
    if len(graph) == 0 or nx.number_of_selfloops(graph):
        raise InputError("graph must have at least one hub, and no hub linked to itself.")
    rotation = polyhedra.rotation_system(graph)
    if rotation is not None:
        form, sizes = planar_form(rotation), [len(face) for face in polyhedra.faces(rotation)]
    elif nx.is_connected(graph):
        index = {node: k for k, node in enumerate(graph)}
        neighbours = [[index[other] for other in around] for around in graph.adj.values()]
        form, sizes = general_form(neighbours), ring_sizes(neighbours, largest_face)
    else:
        return _union(graph, largest_face)
    closed = rotation is not None
    return Cage(
        name=_names().get(form.code) if closed else None,
        closed=closed,
        size=len(graph),
        faces=dict(sorted(Counter(sizes).items())),
        symmetry_order=form.symmetry_order,
        chiral=form.chiral,
        key=_key(len(graph), " ".join(map(str, form.code))),
    )


def _union(graph: nx.Graph, largest_face: int) -> Cage:
    parts = [
        classify(nx.Graph(graph.subgraph(nodes)), largest_face=largest_face)
        for nodes in nx.connected_components(graph)
    ]
    faces = sum((Counter(part.faces) for part in parts), Counter[int]())
    copies = Counter(part.key for part in parts)
    exchanges = math.prod(math.factorial(count) for count in copies.values())
    return Cage(
        name=None,
        closed=False,
        size=len(graph),
        faces=dict(sorted(faces.items())),
        symmetry_order=exchanges * math.prod(part.symmetry_order for part in parts),
        chiral=None,
        key=_key(len(graph), " ".join(sorted(copies.elements()))),
    )


def _key(size: int, code: str) -> str:
    return f"{size}-{hashlib.sha256(code.encode()).hexdigest()[:20]}"


@cache
def _names() -> dict[tuple[int, ...], str]:
    return {
        planar_form(polyhedra.require_cage(polyhedra.named(name))).code: name
        for name in polyhedra.SPIRALS
    }
