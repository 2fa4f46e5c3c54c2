"""The shape of a coat, from a frame of any clathrin model or from bare hub positions."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats, nearest_image, rows
from pyclathrin.core.errors import InputError
from pyclathrin.measure import cages, necks, pits
from pyclathrin.system import System

FEWEST_HUBS = 5  # any four lie on a sphere


class Cap(NamedTuple):
    """The spherical cap that points cover evenly. Lengths are in their unit."""

    radius: float  # infinite for a plane
    closing_angle: float  # in degrees: 0 if flat, 90 for a hemisphere, 180 for a whole sphere
    area: float
    rim_length: float
    roughness: float  # the points' root mean square distance from the sphere
    pole: Floats
    axis: Floats  # the outward normal there


class Coat(NamedTuple):
    size: int  # hubs
    radius: float
    curvature: float  # 1 / radius; negative if the coat is convex towards the membrane
    closing_angle: float
    area: float
    rim_length: float
    neck_radius: float  # NaN without a membrane, or up to 90 degrees; 0 once the neck has broken
    roughness: float
    pentagons: int
    hexagons: int
    heptagons: int


class Pentagon(NamedTuple):
    x: float
    y: float
    z: float
    polar_angle: float  # in degrees, from the cap's pole


def fit_cap(points: ArrayLike) -> Cap:
    """Return the cap through `points` (N, 3), which may be anything from a disc to a sphere."""
    places = rows("points", points, 3)
    if len(places) < FEWEST_HUBS:
        raise InputError(f"A cap needs at least {FEWEST_HUBS} points, not {len(places)}.")
    middle = places.mean(axis=0)
    x = places - middle
    if np.linalg.matrix_rank(x, 1e-9 * np.abs(x).max()) < 2:
        raise InputError("The points lie on one line, so no cap fits them.")
    # Taubin's fit of a (|x|^2 - spread) + b.x = 0 with a unit mean gradient; a plane has a = 0.
    squares = np.sum(x**2, axis=1)
    spread = squares.mean()
    terms = np.column_stack([(squares - spread) / (2 * np.sqrt(spread)), x])
    fit = np.linalg.svd(terms, full_matrices=False)[2][-1]
    fit *= np.copysign(1, fit[0])
    curvature, b = fit[0] / np.sqrt(spread), fit[1:]
    axis = b / np.linalg.norm(b) if b.any() else np.array([0.0, 0.0, 1.0])
    pole = curvature * spread / (1 + np.linalg.norm(b)) * axis
    # On a cap the squared distance from the pole is uniform, up to area / pi.
    area = 2 * np.pi * (spread + pole @ pole)
    covered = min(area * curvature**2 / (4 * np.pi), 1.0)
    return Cap(
        float(1 / curvature) if curvature > 1e-12 / np.sqrt(spread) else np.inf,
        float(np.degrees(2 * np.arcsin(np.sqrt(covered)))),
        float(area),
        float(2 * np.sqrt(np.pi * area * (1 - covered))),
        float(np.sqrt(np.mean((terms @ fit) ** 2))),
        middle + pole,
        axis,
    )


def shape(source: System | nx.Graph | ArrayLike, membrane: ArrayLike | None = None) -> Coat:
    """Return the shape of the largest cluster of a frame or graph, or of bare hubs (N, 3).

    A frame brings its own membrane; for the others `membrane` may give points on one. A cluster of
    fewer than five hubs has NaN for its shape.
    """
    graph = _coat_of(source)
    hubs = _positions(graph, graph)
    sides = [len(ring) for ring in pits.rings(graph)]
    faces = sides.count(5), sides.count(6), sides.count(7)
    if len(hubs) < FEWEST_HUBS:
        return Coat(len(hubs), np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, *faces)
    cap = fit_cap(hubs)
    if all(links == 3 for _, links in graph.degree):
        cap = cap._replace(closing_angle=180.0, rim_length=0.0)

    sheet = np.empty((0, 3)) if membrane is None else rows("membrane", membrane, 3)
    if isinstance(source, System) and membrane is None:
        middle = hubs.mean(axis=0)
        sheet = middle + nearest_image(source.positions[source.in_membrane] - middle, source.box)
    side, neck = 1.0, np.nan
    if len(sheet) and cap.closing_angle > 90:
        neck = necks.neck_radius(sheet, cap.pole - cap.radius * cap.axis, cap.radius, cap.axis)
    elif len(sheet):
        nearest = sheet[np.linalg.norm(sheet - cap.pole, axis=1).argmin()]
        side = float(np.copysign(1, (cap.pole - nearest) @ cap.axis))
    return Coat(len(hubs), cap.radius, side / cap.radius, *cap[1:4], neck, cap.roughness, *faces)


def pentagons(source: System | nx.Graph | ArrayLike) -> list[Pentagon]:
    """Return the centre of each pentagon of the coat that `shape` measures."""
    graph = _coat_of(source)
    centres = [_positions(graph, ring).mean(axis=0) for ring in pits.rings(graph) if len(ring) == 5]
    if not centres:
        return []
    cap = fit_cap(_positions(graph, graph))
    normals = cap.axis + (np.array(centres) - cap.pole) / cap.radius
    angles = np.arctan2(np.linalg.norm(np.cross(normals, cap.axis), axis=1), normals @ cap.axis)
    return [Pentagon(*row) for row in np.column_stack([centres, np.degrees(angles)]).tolist()]


def _coat_of(source: System | nx.Graph | ArrayLike) -> nx.Graph:
    if isinstance(source, System | nx.Graph):
        return next(iter(cages.clusters(source)), nx.Graph())
    return cages.graph_from_points(source)


def _positions(graph: nx.Graph, nodes: nx.Graph | tuple[int, ...]) -> Floats:
    if any("position" not in graph.nodes[node] for node in nodes):
        raise InputError('Every node of the graph needs a "position".')
    return np.array([graph.nodes[node]["position"] for node in nodes], dtype=float).reshape(-1, 3)
