"""Graphs of hubs, from simulated frames or from bare points, and their clusters."""

import warnings
from dataclasses import asdict
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from pyclathrin.core.arrays import nearest_image, rows
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.measure.cages.caps import fit_cap
from pyclathrin.measure.cages.classification import classify
from pyclathrin.measure.cages.completions import could_be, size_of
from pyclathrin.measure.cages.geometry import edge_lengths, puckers
from pyclathrin.measure.cages.spacing import first_guess
from pyclathrin.measure.columns import with_units
from pyclathrin.measure.shape import asphericity
from pyclathrin.system import System

FACE_NAMES = {3: "triangles", 4: "squares", 5: "pentagons", 6: "hexagons", 7: "heptagons"}
# A link is at most this much longer than the typical one; a square's diagonal is 1.41.
LONGEST_LINK = 1.3
CURVATURE = ("radius", "closing_angle", "cage_size", "cage_size_low", "cage_size_high")


def hub_graph(frame: System) -> nx.Graph:
    """Build the graph of the links between the triskelia of a system.

    Parameters
    ----------
    frame
        A system with triskelia of either clathrin model.

    Returns
    -------
    networkx.Graph
        A node for each triskelion, which is its molecule's index, and an edge for each link. Each
        node has the "position" of its hub in σ. Positions are unwrapped along the links, so a
        cluster that lies across the boundary is whole.

    Examples
    --------
    >>> graph = cages.hub_graph(patchy.cage("barrel"))
    >>> graph.number_of_nodes(), graph.number_of_edges()
    (36, 54)
    """
    coats = frame.coats()
    if not coats:
        raise InputError("The system holds no triskelia.")
    graph = nx.Graph()
    for hubs, links in coats:
        molecules = frame.molecules[hubs]
        graph.add_nodes_from(
            (molecule, {"position": position})
            for molecule, position in zip(molecules.tolist(), frame.positions[hubs], strict=True)
        )
        graph.add_edges_from(molecules[links].tolist())
    for a, b in nx.dfs_edges(graph):
        start, end = graph.nodes[a]["position"], graph.nodes[b]["position"]
        graph.nodes[b]["position"] = start + nearest_image(end - start, frame.box)
    return graph


def graph_from_points(hubs: ArrayLike, cutoff: float | None = None) -> nx.Graph:
    """Build the graph of links from bare positions of hubs.

    This suits positions whose noise is well below a tenth of a link. For noisier ones, use
    `graph_from_picks`. No periodic box is applied.

    Parameters
    ----------
    hubs
        The positions, shape (N, 3), in any unit of length.
    cutoff
        If given, all hubs that are closer than this are linked. By default two hubs are linked if
        they are closer than 1.3 typical links, and each is among the other's three nearest. Hubs
        that lie like a gas, with no typical link, then stay unlinked.

    Returns
    -------
    networkx.Graph
        A node for each row of `hubs`, with its "position", and an edge for each link.

    Examples
    --------
    >>> system = patchy.cage("mini-coat")
    >>> hubs = system.unwrapped[system.coats()[0][0]]
    >>> cages.classify(cages.graph_from_points(hubs)).name
    'mini-coat'
    """
    points = rows("hubs", hubs, 3)
    graph = nx.Graph()
    graph.add_nodes_from((k, {"position": point}) for k, point in enumerate(points))
    tree = KDTree(points)
    for a, b in sorted(tree.query_pairs(0)):
        raise InputError(f"hubs {a} and {b} (counted from 0) are at the same place.")
    if cutoff is not None:
        graph.add_edges_from(tree.query_pairs(checked("cutoff", cutoff, Positive)))
    elif len(points) > 1:
        distances, nearest = (table[:, 1:] for table in tree.query(points, k=5))
        three = distances[:, :3]
        # The nearest of three links is on the short side, so take the median again over all.
        typical = np.median(three[three < 1.4 * np.median(three[:, 0])])
        if (guess := first_guess([points])).gas:
            typical = guess.link or 0.0
        close = distances < LONGEST_LINK * typical
        choices = {(int(a), int(nearest[a, k])) for a, k in np.argwhere(close[:, :3])}
        graph.add_edges_from((a, b) for a, b in sorted(choices) if (b, a) in choices)
        if crowded := int(close[:, 3].sum()):
            warnings.warn(
                f"{crowded} of {len(points)} hubs have more than three others within "
                f"{LONGEST_LINK * typical:.3g}, so their links are uncertain. Each kept its three "
                "nearest; give a cutoff to decide otherwise.",
                stacklevel=2,
            )
    return graph


def clusters(source: System | nx.Graph) -> list[nx.Graph]:
    """Split the linked triskelia into their connected clusters.

    Parameters
    ----------
    source
        A system with triskelia, or a graph of hubs.

    Returns
    -------
    list of networkx.Graph
        A graph for each cluster, the largest first. A single triskelion is a cluster too.

    Examples
    --------
    >>> crowd = patchy.around(patchy.cage("barrel", box=60), n=2, seed=1)
    >>> [len(cluster) for cluster in cages.clusters(crowd)]
    [36, 1, 1]
    """
    graph = hub_graph(source) if isinstance(source, System) else source
    parts = []
    for nodes in sorted(nx.connected_components(graph), key=len, reverse=True):
        part = nx.Graph()
        part.add_nodes_from((node, graph.nodes[node]) for node in nodes)
        part.add_edges_from(graph.edges(nodes))
        parts.append(part)
    return parts


def describe(cluster: nx.Graph) -> dict[str, Any]:
    """Return the fields of `classify(cluster)`, and its geometry if its nodes have positions."""
    positions = list(nx.get_node_attributes(cluster, "position").values())
    placed = len(positions) == len(cluster) > 1
    lengths, angles = (edge_lengths(cluster), puckers(cluster)) if placed else np.empty((2, 0))
    return asdict(classify(cluster)) | {
        "asphericity": asphericity(positions) if positions else None,
        "edge_length": float(lengths.mean()) if len(lengths) else None,
        "edge_spread": float(lengths.std(ddof=1)) if len(lengths) > 1 else None,
        "pucker": float(angles.mean()) if len(angles) else None,
    }


def survey(cluster: nx.Graph) -> dict[str, Any]:
    """Return `describe(cluster)`, its place, its doubts, its curvature and what it could be."""
    hubs = [data for _, data in cluster.nodes(data=True)]
    if not all("position" in hub for hub in hubs):
        raise InputError('Every hub of the graph needs a "position".')
    record = describe(cluster)
    return record | {
        "tomogram": hubs[0].get("tomogram", ""),
        "centre": np.mean([hub["position"] for hub in hubs], axis=0).tolist(),
        "ambiguous": any(hub.get("doubts") for hub in hubs),
        "could_be": [] if record["closed"] else [c.name or c.key for c in could_be(cluster)],
        **_curvature(cluster, record["closed"]),
    }


def _curvature(cluster: nx.Graph, closed: bool) -> dict[str, float | None]:
    """None stands for what a small patch does not show, and for a flat one's infinite sizes."""
    if (size := size_of(cluster)) is None:
        return dict.fromkeys(CURVATURE)
    cap = fit_cap([position for _, position in cluster.nodes(data="position")])
    rest = (180.0, *[len(cluster)] * 3) if closed else (cap.closing_angle, *size)
    values = (float(value) if np.isfinite(value) else None for value in (cap.radius, *rest))
    return dict(zip(CURVATURE, values, strict=True))


def flat(record: dict[str, Any]) -> dict[str, Any]:
    """Return the record with a count of each kind of face in place of `faces`."""
    record = dict(record)
    faces = dict(record.pop("faces"))
    record |= {name: faces.pop(sides, 0) for sides, name in FACE_NAMES.items()}
    return record | {"larger_faces": sum(faces.values())}


@with_units(edge_length="sigma", edge_spread="sigma", pucker="degrees")
def census(frame: System | nx.Graph) -> list[dict[str, Any]]:
    """Name and measure every cluster of linked triskelia in a frame.

    Parameters
    ----------
    frame
        A system with triskelia of either clathrin model, or a graph of hubs.

    Returns
    -------
    list of dict
        A record for each cluster, single triskelia included, the largest first. Its keys are:

        - `cluster`, its number in the list;
        - `name`, `closed`, `size`, `symmetry_order`, `chiral` and `key`, as in `Cage`;
        - `triangles`, `squares`, `pentagons`, `hexagons`, `heptagons` and `larger_faces`, which
          count its faces;
        - `asphericity`, that of its hubs;
        - `edge_length` and `edge_spread`, the mean and the standard deviation of the links'
          lengths, in σ or in the unit of the graph's positions;
        - `pucker`, the mean angle in degrees between the links and their hub's axis, which is 90
          for a flat lattice.

        A length or an angle that the cluster is too small to have is None.

    Examples
    --------
    >>> [barrel] = cages.census(patchy.cage("barrel"))
    >>> barrel["name"], barrel["pentagons"], barrel["hexagons"], round(barrel["pucker"])
    ('barrel', 12, 8, 105)
    """
    return [
        {"cluster": number, **flat(describe(cluster))}
        for number, cluster in enumerate(clusters(frame))
    ]
