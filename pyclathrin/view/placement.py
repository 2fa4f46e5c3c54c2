"""Where in a periodic box a picture puts things, so that what matters is whole and central."""

from collections.abc import Callable
from dataclasses import replace

import networkx as nx
import numpy as np

from pyclathrin.core.arrays import Floats, nearest_image, widest_gaps, wrap
from pyclathrin.measure import cages
from pyclathrin.system import System

SMALLEST_LATTICE = 4  # triskelia; fewer count as free
GAP = 3.0  # in diameters: a membrane that leaves no wider one closes through the box


def lattices(system: System) -> list[nx.Graph]:
    """Return the clusters of linked triskelia that are drawn as lattices, the largest first."""
    clusters = cages.clusters(system) if system.coats() else []
    return [cluster for cluster in clusters if len(cluster) >= SMALLEST_LATTICE]


def middle(system: System) -> Floats:
    """Return the point to put in the middle: of the largest coat, unless that parts a membrane."""
    centre = system.box / 2
    if found := lattices(system):
        centre = np.mean([at for _, at in found[0].nodes(data="position")], axis=0)
    own = system.in_membrane
    if not own.any():
        if not found and len(np.unique(system.molecules)) == 1:
            return np.asarray(system.unwrapped.mean(axis=0))
        return centre
    widest, end = widest_gaps(system.positions[own], system.box)
    of_membrane = end + (system.box - widest) / 2
    return np.where(widest > GAP * system.diameters[own].min(), of_membrane, centre)


def following(last: System) -> Callable[[System], Floats]:
    """Return what gives the `middle` of each frame of a run that ends with `last`.

    A cage or a vesicle is followed. On a periodic sheet all frames share the last coat's place.
    """
    place, own = middle(last) / last.box, last.in_membrane
    if not own.any():
        return middle
    is_fixed = widest_gaps(last.positions[own], last.box)[0] <= GAP * last.diameters[own].min()
    return lambda frame: np.where(is_fixed, place * frame.box, middle(frame))


def centred(system: System, point: Floats) -> System:
    """Return it with `point` in the middle of the box. Its `unwrapped` molecules are whole."""
    places = wrap(system.positions + system.box / 2 - point, system.box)[0]
    _, firsts, molecule_of = np.unique(system.molecules, return_index=True, return_inverse=True)
    first = firsts[molecule_of]
    shifted = replace(system, positions=places)
    anchors = places.copy()
    for cluster in lattices(shifted):
        hubs = np.array([at for _, at in cluster.nodes(data="position")])
        hubs -= system.box * np.floor(hubs.mean(axis=0) / system.box)
        own = firsts[np.searchsorted(system.molecules[firsts], list(cluster))]
        anchors[own] = hubs + nearest_image(places[own] - hubs, system.box)
    whole = anchors[first] + system.unwrapped - system.unwrapped[first]
    alone = system.in_membrane | (system.molecules < 0)
    positions, images = wrap(np.where(alone[:, None], places, whole), system.box)
    return replace(system, positions=positions, images=images)
