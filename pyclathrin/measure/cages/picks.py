"""The graph of hubs that were picked in tomograms: noisy, incomplete, and among false picks."""

import warnings
from collections.abc import Iterator, Sequence

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats, Ints, rows, unit_rows
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.measure.cages.caps import heights_above_sphere
from pyclathrin.measure.cages.completions import completions
from pyclathrin.measure.cages.legs import FEWEST_ENDS, Legs, learnt_legs
from pyclathrin.measure.cages.link_odds import STRAY_DENSITY, Links, link_probabilities
from pyclathrin.measure.cages.rings import short_rings
from pyclathrin.measure.cages.spacing import SAME_HUB, first_guess, without_repeats

Mask = NDArray[np.bool_]

# Lengths are in units of the typical link.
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


def graph_from_picks(
    hubs: ArrayLike,
    tomograms: Sequence[str] | None = None,
    orientations: ArrayLike | None = None,
    *,
    usual_link: float | None = None,
) -> nx.Graph:
    """Build the graph of hubs that were picked in tomograms, with the links that are certain.

    The picks may be noisy and incomplete, and some may be false. Each possible link is weighed by
    its length, its angles and the faces that it would make.

    Parameters
    ----------
    hubs
        The positions, shape (N, 3), in any unit of length.
    tomograms
        The name of each hub's tomogram. All share one length of link and one level of noise.
    orientations
        The quaternions (w, x, y, z) that turn a reference into each hub, shape (N, 4). With them,
        more links are found.
    usual_link
        The length of a link in the unit of `hubs`, in case the hubs are too dilute to show it.
        Without it they then stay unlinked, with a warning.

    Returns
    -------
    networkx.Graph
        Nodes are row numbers, with a "position", a "tomogram" and, as "doubts", the hubs to which
        they may or may not be linked. Repeated picks of one hub become the first, at their mean
        position. The graph's own "link_length" and "noise" are estimates, in the unit of `hubs`.

    Examples
    --------
    >>> picked = cages.synthetic_picks(["barrel"], seed=1, noise=1.0)
    >>> graph = cages.graph_from_picks(picked[["x_nm", "y_nm", "z_nm"]])
    >>> cages.classify(graph).name, round(graph.graph["link_length"], 1)
    ('barrel', 18.5)
    """
    points = rows("hubs", hubs, 3)
    names = [""] * len(points) if tomograms is None else list(tomograms)
    if len(names) != len(points):
        raise InputError(f"There are {len(points)} hubs, but {len(names)} names of tomograms.")
    turns = None if orientations is None else unit_rows("orientations", orientations, 4)
    if turns is not None and len(turns) != len(points):
        raise InputError(f"There are {len(points)} hubs, but {len(turns)} orientations.")
    groups = _rows_by_name(names)
    length, gas = first_guess([points[own] for own in groups.values()])
    if gas and not length and usual_link is None:
        warnings.warn(
            "The hubs lie like a gas, with no one distance between neighbours, so none is linked. "
            "With a pixel size, those at clathrin's distance would be.",
            stacklevel=2,
        )
        graph = nx.Graph()
        for node, (place, name) in enumerate(zip(points, names, strict=True)):
            graph.add_node(node, position=place, tomogram=name, doubts=[])
        return graph
    length = length or checked("usual_link", 1.0 if usual_link is None else usual_link, Positive)

    points = points.copy()
    for name, own in groups.items():
        kept, places = without_repeats(points[own], SAME_HUB * length)
        groups[name], points[own[kept]] = own[kept], places
    strays = gas * length**3 if gas else STRAY_DENSITY
    length, noise, sure = _calibrate(points, list(groups.values()), length, strays)
    legs = None if turns is None else learnt_legs(points, turns, sure)
    if turns is not None and legs is None and 2 * len(sure) >= FEWEST_ENDS:
        warnings.warn(
            "The picks' angles are not used, as their links follow no three legs.", stacklevel=2
        )
    _warn_of_limits({name: points[own] for name, own in groups.items()}, length, noise)

    graph = nx.Graph(link_length=length, noise=noise * length)
    for name, nodes in groups.items():
        own_legs = None if legs is None else Legs(legs.directions[nodes], legs.spread)
        places = points[nodes] / length
        links, doubts = _decide(
            places, link_probabilities(places, max(noise, LEAST_NOISE), 30, own_legs, strays)
        )
        graph.add_nodes_from(
            (node, {"position": points[node], "tomogram": name, "doubts": []})
            for node in nodes.tolist()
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


def _warn_of_limits(clouds: dict[str, Floats], length: float, noise: float) -> None:
    if noise > MOST_NOISE:
        warnings.warn(
            f"The picks scatter by about {noise:.0%} of a link on each axis. Above "
            f"{MOST_NOISE:.0%} many whole cages are reported as open.",
            stacklevel=3,
        )
    for name, points in clouds.items():
        if len(points) < FEWEST_ON_SURFACE:
            continue
        # Missing hubs and false picks lengthen the spacing, but leave some usual links.
        spacing, nearest = first_guess([points]).link, KDTree(points).query(points, [2])[0]
        usual = np.mean(np.abs(np.log(nearest / length)) < np.log(1.3))
        if spacing and abs(np.log(spacing / length)) > np.log(1.4) and usual < 0.25:
            warnings.warn(
                f"In tomogram {name!r} the picks are {spacing / length:.2g} typical links apart. "
                "Its unit is doubtful, or most of its picks are not hubs.",
                stacklevel=3,
            )


def _calibrate(
    points: Floats, groups: list[Ints], length: float, strays: float
) -> tuple[float, float, Ints]:
    """Return the mean link, the noise as a fraction of it, and the pairs that imply them."""
    every = 1 + sum(map(len, groups)) // CALIBRATED_ON
    largest_first = sorted(groups, key=len, reverse=True)
    groups = [own[np.argsort(points[own, 0])[:CALIBRATED_ON]] for own in largest_first[::every]]
    noise = 0.12
    for _ in range(3):
        sure = [np.empty((0, 2), dtype=np.int64)]
        for own in groups:
            found = link_probabilities(
                points[own] / length, max(noise, LEAST_NOISE), 8, None, strays
            )
            sure.append(own[found.pairs[found.probabilities >= CERTAIN]])
        if not len(pairs := np.vstack(sure)):
            break
        lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
        length, noise = float(lengths.mean()), float(lengths.std() / lengths.mean() / np.sqrt(2))
    return length, noise, pairs


def _decide(points: Floats, links: Links) -> tuple[Ints, Ints]:
    """Return the pairs that are linked, and the pairs that may be."""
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
    plausible = nx.empty_graph(count)
    plausible.add_edges_from(links.pairs[links.probabilities > DOUBTFUL / 2].tolist())
    for hubs in nx.connected_components(graph):
        if any(len(graph[hub]) < 3 for hub in hubs):
            continue
        rotation = polyhedra.rotation_system(nx.Graph(graph.edges(hubs)))
        if rotation is None:
            continue
        own = [index for *_, index in graph.edges(hubs, data="index")]
        is_fullerene = all(len(face) in (5, 6) for face in polyhedra.faces(rotation))
        credit = FULLERENE_CREDIT if is_fullerene else POLYHEDRON_CREDIT
        has_rival = any(b in hubs and b not in graph[a] for a, b in plausible.edges(hubs))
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
    graph = nx.empty_graph(len(points))
    graph.add_edges_from(pairs[certain].tolist())
    lattice = nx.Graph()
    for ring in short_rings([list(graph[hub]) for hub in graph], 7):
        if len(ring) > 4:
            nx.add_cycle(lattice, ring)
    touching = nx.empty_graph(len(points))
    touching.add_edges_from((a, b, {"index": k}) for k, (a, b) in enumerate(pairs.tolist()))
    off = np.zeros(len(pairs), bool)
    for hubs in nx.connected_components(lattice):
        leaving = [k for _, b, k in touching.edges(hubs, data="index") if b not in hubs]
        if len(hubs) >= FEWEST_ON_SURFACE and leaving:
            heights = heights_above_sphere(points[list(hubs)], points[pairs[leaving]])
            off[leaving] |= np.abs(heights[:, 0] - heights[:, 1]) > OFF_SURFACE
    return off
