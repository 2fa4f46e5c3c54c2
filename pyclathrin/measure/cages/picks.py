"""The graph of hubs that were picked in tomograms: noisy, incomplete, and among false picks."""

import warnings
from collections.abc import Iterator, Sequence

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats, Ints, rows
from pyclathrin.core.errors import InputError
from pyclathrin.measure.cages.completions import completions
from pyclathrin.measure.cages.geometry import heights_above_sphere
from pyclathrin.measure.cages.link_odds import Links, link_probabilities

Mask = NDArray[np.bool_]

# Lengths are in units of the typical link.
SAME_HUB = 0.35
LEAST_NOISE = 0.07  # cages flex even where the picks are exact
MOST_NOISE = 0.14
OFF_SURFACE = 0.6
FEWEST_ON_SURFACE = 12  # hubs that fix a sphere
DOUBTFUL, CERTAIN = 0.1, 0.95  # probabilities of a link
# Halfway to the span of a missing hub. A longer link needs more evidence.
LONG, CERTAIN_IF_LONG = 1.33, 0.9997
CALIBRATED_ON = 2000  # picks, which fix the noise to a few per cent
# Wrong links seldom close a cage, so closing outweighs this much -log probability of its links.
FULLERENE_CREDIT, POLYHEDRON_CREDIT = 7.0, 1.5


def graph_from_picks(hubs: ArrayLike, tomograms: Sequence[str] | None = None) -> nx.Graph:
    """Return the graph of noisy hubs (N, 3) in any length unit, with the links that are certain.

    Nodes are row numbers, with a "position", a "tomogram" and, as "doubts", the hubs to which they
    may or may not be linked. Repeated picks of one hub become the first, at their mean position.
    The graph's own "link_length" and "noise" are estimates that all tomograms share.
    """
    points = rows("hubs", hubs, 3)
    names = [""] * len(points) if tomograms is None else list(tomograms)
    if len(names) != len(points):
        raise InputError(f"There are {len(points)} hubs, but {len(names)} names of tomograms.")
    groups = _rows_by_name(names)
    length = _typical_spacing([points[own] for own in groups.values()]) or 1.0
    merged = [_without_repeats(points[own], SAME_HUB * length) for own in groups.values()]
    length, noise = _calibrate([places for _, places in merged], length)
    _warn_of_limits(dict(zip(groups, (places for _, places in merged), strict=True)), length, noise)
    graph = nx.Graph(link_length=length, noise=noise * length)
    for (name, own), (kept, places) in zip(groups.items(), merged, strict=True):
        nodes = own[kept]
        links, doubts = _decide(places / length, max(noise, LEAST_NOISE))
        graph.add_nodes_from(
            (node, {"position": place, "tomogram": name, "doubts": []})
            for node, place in zip(nodes.tolist(), places, strict=True)
        )
        graph.add_edges_from(nodes[links].tolist())
        for a, b in nodes[doubts].tolist():
            graph.nodes[a]["doubts"].append(b)
            graph.nodes[b]["doubts"].append(a)
    return graph


def _rows_by_name(names: Sequence[str]) -> dict[str, Ints]:
    groups: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        groups.setdefault(name, []).append(row)
    return {name: np.array(own) for name, own in groups.items()}


def _typical_spacing(clouds: Sequence[Floats]) -> float | None:
    """Return a first guess at a link's length: the median distance to the middle one of three."""
    distinct = [np.unique(cloud, axis=0) for cloud in clouds]
    gaps = [KDTree(own).query(own, [min(3, len(own))])[0] for own in distinct if len(own) > 1]
    spacing = float(np.median(np.concatenate(gaps))) if gaps else 0.0
    return spacing if 0 < spacing < np.inf else None


def _warn_of_limits(clouds: dict[str, Floats], length: float, noise: float) -> None:
    if noise > MOST_NOISE:
        warnings.warn(
            f"The picks scatter by about {noise:.0%} of a link on each axis. Above "
            f"{MOST_NOISE:.0%} many whole cages are reported as open.",
            stacklevel=3,
        )
    for name, points in clouds.items():
        spacing = _typical_spacing([points]) if len(points) >= FEWEST_ON_SURFACE else None
        if spacing and abs(np.log(spacing / length)) > np.log(1.4):
            warnings.warn(
                f"In tomogram {name!r} the picks are {spacing / length:.2g} typical links apart. "
                "Its unit is doubtful, or most of its picks are not hubs.",
                stacklevel=3,
            )


def _without_repeats(points: Floats, reach: float) -> tuple[Ints, Floats]:
    pairs = KDTree(points).query_pairs(reach, output_type="ndarray")
    near = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points),) * 2)
    labels = connected_components(near, directed=False)[1]
    _, first, counts = np.unique(labels, return_index=True, return_counts=True)
    sums = np.column_stack([np.bincount(labels, column) for column in points.T])
    return first, sums / counts[:, None]


def _calibrate(clouds: list[Floats], length: float) -> tuple[float, float]:
    """Return the mean link, and the noise as a fraction of it, that the links themselves imply."""
    every = 1 + sum(map(len, clouds)) // CALIBRATED_ON
    largest_first = sorted(clouds, key=len, reverse=True)
    clouds = [own[np.argsort(own[:, 0])[:CALIBRATED_ON]] for own in largest_first[::every]]
    noise = 0.12
    for _ in range(3):
        found = [link_probabilities(c / length, max(noise, LEAST_NOISE), 8) for c in clouds]
        lengths = np.concatenate([links.lengths for links in found])
        weights = np.concatenate([links.probabilities >= CERTAIN for links in found])
        if weights.sum() < 1:
            break
        mean = float(np.average(lengths, weights=weights))
        noise = float(np.sqrt(np.average((lengths / mean - 1) ** 2, weights=weights) / 2))
        length *= mean
    return length, noise


def _decide(points: Floats, noise: float) -> tuple[Ints, Ints]:
    """Return the pairs that are linked, and the pairs that may be."""
    links = link_probabilities(points, noise, 30)
    needed = np.where(links.lengths > LONG, CERTAIN_IF_LONG, CERTAIN)
    of_cage, suspect = np.zeros((2, len(links.pairs)), bool)
    for own, credit in _closed_cages(links, len(points)):
        if _could_be_larger(points, links.pairs[own], links.lengths[own] > LONG):
            suspect[own] = links.lengths[own] > LONG
        elif -np.log(links.probabilities[own]).sum() < credit:
            of_cage[own] = True
    elsewhere = ~np.isin(links.pairs, links.pairs[of_cage]).any(axis=1)
    certain = elsewhere & ~suspect & (links.probabilities >= needed)
    crowded = np.bincount(links.pairs[certain].ravel(), minlength=len(points)) > 3
    certain &= ~crowded[links.pairs].any(axis=1)
    doubtful = elsewhere & ~certain & (suspect | (links.probabilities > DOUBTFUL))
    on_surface = ~_off_surface(points, links.pairs, certain)
    return links.pairs[of_cage | (certain & on_surface)], links.pairs[doubtful & on_surface]


def _closed_cages(links: Links, count: int) -> Iterator[tuple[list[int], float]]:
    """Yield the links and the credit of each closed cage that the likeliest links make."""
    graph = nx.empty_graph(count)
    likely = np.flatnonzero(links.probabilities > np.exp(-FULLERENE_CREDIT))
    for index in likely[np.argsort(-links.probabilities[likely], kind="stable")]:
        a, b = links.pairs[index].tolist()
        if len(graph[a]) < 3 and len(graph[b]) < 3:
            graph.add_edge(a, b, index=index)
    plausible = links.pairs[links.probabilities > DOUBTFUL / 2]
    for hubs in nx.connected_components(graph):
        if any(len(graph[hub]) < 3 for hub in hubs):
            continue
        rotation = polyhedra.rotation_system(nx.Graph(graph.edges(hubs)))
        if rotation is None:
            continue
        own = [index for *_, index in graph.edges(hubs, data="index")]
        is_fullerene = all(len(face) in (5, 6) for face in polyhedra.faces(rotation))
        credit = FULLERENE_CREDIT if is_fullerene else POLYHEDRON_CREDIT
        inside = plausible[np.isin(plausible, list(hubs)).all(axis=1)].tolist()
        has_rival = not all(graph.has_edge(a, b) for a, b in inside)
        yield own, 0.0 if has_rival else credit


def _could_be_larger(points: Floats, pairs: Ints, long: Mask) -> bool:
    """Two long links may span two missing hubs, and so make one fullerene of another."""
    if long.sum() < 2:
        return False
    patch = nx.Graph(pairs[~long].tolist())
    patch.add_nodes_from((hub, {"position": points[hub]}) for hub in np.unique(pairs).tolist())
    return any(cage.size > len(patch) for cage in completions(patch, 2))


def _off_surface(points: Floats, pairs: Ints, certain: Mask) -> Mask:
    """Return which pairs stick out of a lattice, as to a touching cage or to a false pick.

    Lengths and angles cannot tell: a hub at a rim would be just as regular with such a link.
    """
    graph = nx.Graph(pairs[certain].tolist())
    lattice = nx.Graph()
    for ring in nx.simple_cycles(graph, length_bound=7):
        if len(ring) > 4:
            nx.add_cycle(lattice, ring)
    off = np.zeros(len(pairs), bool)
    for hubs in nx.connected_components(lattice):
        if len(hubs) >= FEWEST_ON_SURFACE:
            leaving = np.flatnonzero(np.isin(pairs, list(hubs)).sum(axis=1) == 1)
            heights = heights_above_sphere(points[list(hubs)], points[pairs[leaving]])
            off[leaving] |= np.abs(heights[:, 0] - heights[:, 1]) > OFF_SURFACE
    return off
