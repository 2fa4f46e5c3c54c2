"""The closed cages that an open one could be: its holes filled with pentagons and hexagons."""

from collections.abc import Iterator
from itertools import product

import networkx as nx
import numpy as np

from pyclathrin.core.errors import InputError
from pyclathrin.measure.cages.caps import Size, implied_size
from pyclathrin.measure.cages.classification import Cage, classify
from pyclathrin.measure.cages.geometry import edge_lengths

STRETCHED = 1.15  # of the mean link
MOST_FREE_LEGS = 48  # bounds the search
MOST_MISSING = 12  # hubs
FEWEST_HUBS = 12  # a smaller patch does not show which side is its inside

# Round a hole: each hub with a free leg, and the number of links from it to the next such leg.
Rim = list[tuple[int, int]]
Filling = tuple[list[tuple[int, int]], int]  # the new links, and the number of new hubs


def could_be(patch: nx.Graph) -> list[Cage]:
    """Return the `completions` that fit the patch's curvature, or those without its longest links.

    Noise can bring the neighbours of a missing hub so close that they seem linked. A patch that
    probably lacks more hubs than the search adds gets none, since they would all be too small.
    """
    if (size := size_of(patch)) is None or size.hubs > len(patch) + MOST_MISSING:
        return []

    def fitting() -> list[Cage]:
        found = completions(patch, int(min(size.high + 1 - len(patch), MOST_MISSING)))
        return [cage for cage in found if cage.size >= size.low - 1]

    patch, lengths = patch.copy(), edge_lengths(patch)
    longest = sorted(zip(lengths, patch.edges, strict=True), key=lambda link: -link[0])[:2]
    for length, link in longest:
        if (found := fitting()) or length < STRETCHED * lengths.mean():
            return found
        patch.remove_edge(*link)
    return fitting()


def size_of(patch: nx.Graph) -> Size | None:
    """Return the size of cage that a patch's curvature implies, or None if it shows none."""
    points = np.array([position for _, position in patch.nodes(data="position")])
    if len(patch) < FEWEST_HUBS or not patch.size():
        return None
    lengths = edge_lengths(patch)
    try:
        return implied_size(points, lengths.mean(), lengths.std() / np.sqrt(len(lengths)))
    except InputError:  # the hubs lie on a line
        return None


def completions(patch: nx.Graph, most_missing: int = MOST_MISSING) -> list[Cage]:
    """Return the cages that hold a patch and some more hubs, the smallest first.

    The hubs' positions say on which side of its links a hub's free leg lies.
    """
    free_legs = 3 * len(patch) - 2 * patch.size()
    if len(patch) < FEWEST_HUBS or not 0 < free_legs <= MOST_FREE_LEGS:
        return []
    if any(links > 3 for _, links in patch.degree) or not nx.is_connected(patch):
        return []
    patch = nx.convert_node_labels_to_integers(patch)
    ways: list[Filling] = [([], 0)]
    for number, rim in enumerate(_rims(patch), 1):
        spare = most_missing - min((added for _, added in ways), default=most_missing)
        fillings = _fillings([rim], len(patch) + number * most_missing, spare)
        ways = [
            (links + more, added + extra)
            for (links, added), (more, extra) in product(ways, fillings)
            if added + extra <= most_missing
        ]
    cages = (classify(nx.Graph([*patch.edges, *links])) for links, _ in ways)
    distinct = {cage.key: cage for cage in cages if cage.closed}
    return sorted(distinct.values(), key=lambda cage: (cage.size, cage.key))


def _rims(patch: nx.Graph) -> Iterator[Rim]:
    """Walk round each face of the patch as seen from outside, and yield those with free legs."""
    points = np.array([position for _, position in patch.nodes(data="position")])
    around = [[*patch[hub], *[-1] * (3 - len(patch[hub]))] for hub in patch]  # -1 is a free leg
    ends = np.array(around)
    legs = (points[ends] - points[:, None]) * (ends >= 0)[:, :, None]
    legs -= legs.sum(axis=1, keepdims=True) * (ends < 0)[:, :, None]
    normals = np.cross(legs[:, 1] - legs[:, 0], legs[:, 2] - legs[:, 0])
    for hub in np.flatnonzero(np.sum(normals * (points - points.mean(axis=0)), axis=1) < 0):
        around[hub].reverse()

    walked: set[tuple[int, int]] = set()
    for a, b in [*patch.edges, *((b, a) for a, b in patch.edges)]:
        free, steps = [], 0
        while (a, b) not in walked:
            walked.add((a, b))
            steps += 1
            slot = around[b].index(a) - 1
            while around[b][slot] < 0:
                free.append((b, steps))
                slot -= 1
            a, b = b, around[b][slot]
        if free:
            following = [step for _, step in free[1:]] + [free[0][1] + steps]
            yield [(hub, end - step) for (hub, step), end in zip(free, following, strict=True)]


def _fillings(rims: list[Rim], new_hub: int, spare: int) -> Iterator[Filling]:
    """Yield each way to fill the holes once. A free leg ends at a new hub or at another leg."""
    if not rims:
        yield [], 0
        return
    rim, *later = rims
    gaps = [gap for _, gap in rim]
    pentagons = 6 + 2 * len(rim) - sum(gaps)  # that the hole must take, by Euler's formula
    if max(gaps) > 5 or pentagons < 0:
        return
    # The leg that ends the longest stretch of a face has the fewest choices.
    start = gaps.index(max(gaps)) + 1
    (hub, ahead), *rest = rim[start:] + rim[:start]
    if spare and rest:
        grown = [(new_hub, 0), (new_hub, ahead + 1), *rest[:-1], (rest[-1][0], rest[-1][1] + 1)]
        for links, added in _fillings([grown, *later], new_hub + 1, spare - 1):
            yield [(hub, new_hub), *links], added + 1
    for k, (other, beyond) in enumerate(rest):
        sides = [_joined(rest[:k], ahead), _joined(rest[k + 1 :], beyond)]
        if sides[0] is not None and sides[1] is not None and other != hub:
            holes = [side for side in sides if side]
            for links, added in _fillings(holes + later, new_hub, spare):
                yield [(hub, other), *links], added


def _joined(legs: Rim, gap: int) -> Rim | None:
    """Return the rim on one side of a new link: empty for a whole face, None for a wrong one."""
    if not legs:
        return [] if gap + 1 in (5, 6) else None
    hub, last = legs[-1]
    return [*legs[:-1], (hub, last + 1 + gap)] if last + 1 + gap <= 5 else None
