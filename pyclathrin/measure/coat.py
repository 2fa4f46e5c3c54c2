"""The shape of a coat, from a frame of any clathrin model or from bare hub positions.

A coat needs at least `FEWEST_HUBS` (five) hubs to have a shape, since any four lie on a sphere.
"""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats, nearest_image, rows
from pyclathrin.core.errors import InputError
from pyclathrin.measure import cages, necks, pits
from pyclathrin.measure.cages.caps import FEWEST_HUBS, Cap, fit_cap
from pyclathrin.measure.columns import with_units
from pyclathrin.system import System

__all__ = [
    "FEWEST_HUBS",
    "Cap",
    "Cargo",
    "Coat",
    "Pentagon",
    "cargo",
    "fit_cap",
    "pentagons",
    "shape",
]


CONTACT = 1.6  # a membrane's particle this near a bead of the coat is under it


class Cargo(NamedTuple):
    """The cargo that a coat has gathered, as `cargo` returns it.

    Attributes
    ----------
    under_coat
        The number of cargo particles under the coat.
    enrichment
        The cargo's share of the membrane's particles there, over its share of all of them. It is
        NaN if the coat touches no membrane.
    """

    under_coat: int
    enrichment: float  # their share of the particles there, over their share of all


class Coat(NamedTuple):
    """The shape of a coat, as `shape` returns it.

    Lengths are in σ, or in the unit of the hubs' positions.

    Attributes
    ----------
    size
        The number of hubs.
    radius
        The radius of the sphere that fits the hubs, which is infinite for a plane.
    curvature
        1 / `radius`. It is negative if the coat is convex towards the membrane.
    closing_angle
        The angle from the pole to the rim in degrees: 0 if the coat is flat, 90 for a hemisphere,
        and 180 for a closed cage.
    area
        The area of the cap, at the level of the hubs.
    rim_length
        The length of the cap's rim.
    neck_radius
        The radius of the membrane's neck, or 0 once the neck has broken. It is NaN without a
        membrane, and for closing angles up to 90 degrees.
    roughness
        The root mean square distance of the hubs from the sphere.
    pentagons
        The number of closed rings of five hubs.
    hexagons
        The number of closed rings of six hubs.
    heptagons
        The number of closed rings of seven hubs.
    """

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
    """The place of a pentagon in a coat, as `pentagons` returns it.

    Attributes
    ----------
    x
        The x coordinate of its centre, in σ or in the unit of the hubs' positions.
    y
        The y coordinate, in the same unit.
    z
        The z coordinate, in the same unit.
    polar_angle
        Its angle from the pole of the coat's cap, in degrees.
    """

    x: float
    y: float
    z: float
    polar_angle: float  # in degrees, from the cap's pole


@with_units(
    radius="sigma",
    rim_length="sigma",
    neck_radius="sigma",
    roughness="sigma",
    curvature="1/sigma",
    closing_angle="degrees",
    area="sigma^2",
)
def shape(source: System | nx.Graph | ArrayLike, membrane: ArrayLike | None = None) -> Coat:
    """Measure a coat's size, curvature and faces, from the spherical cap that fits its hubs.

    Parameters
    ----------
    source
        A frame, or a graph of hubs with positions, of which the largest cluster is measured. It may
        also be the bare positions of hubs, shape (N, 3), in any unit of length.
    membrane
        Points on the membrane, shape (M, 3), in the same unit. They give the neck and the sign of
        the curvature. A frame brings its own.

    Returns
    -------
    Coat
        The coat's shape. With fewer than five hubs, all but the counts are NaN.

    Examples
    --------
    >>> pit = coat.shape(patchy.cap(42, on=meshless.bud(4.05, neck=2.2, n=400)))
    >>> pit.size, round(pit.closing_angle), round(pit.neck_radius, 1)
    (42, 114, 2.2)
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


@with_units(x="sigma", y="sigma", z="sigma", polar_angle="degrees")
def pentagons(source: System | nx.Graph | ArrayLike) -> list[Pentagon]:
    """Find where the pentagons of a coat are.

    Parameters
    ----------
    source
        A frame, a graph of hubs, or their positions (N, 3), as for `shape`.

    Returns
    -------
    list of Pentagon
        The centre of each pentagon, in σ or in the unit of the positions, and its angle from the
        coat's pole in degrees.

    Examples
    --------
    >>> sorted(round(pentagon.polar_angle) for pentagon in coat.pentagons(patchy.cap(42)))
    [37, 37, 37, 79, 79, 79]
    """
    graph = _coat_of(source)
    centres = [_positions(graph, ring).mean(axis=0) for ring in pits.rings(graph) if len(ring) == 5]
    if not centres:
        return []
    cap = fit_cap(_positions(graph, graph))
    normals = cap.axis + (np.array(centres) - cap.pole) / cap.radius
    angles = np.arctan2(np.linalg.norm(np.cross(normals, cap.axis), axis=1), normals @ cap.axis)
    return [Pentagon(*row) for row in np.column_stack([centres, np.degrees(angles)]).tolist()]


@with_units()
def cargo(frame: System) -> Cargo:
    """Count the cargo that the largest patchy coat of a frame touches.

    Cargo is a meshless membrane's inclusions, or a mesh's second type of vertex. A particle of the
    membrane is under the coat if it is within 1.6 σ of one of the coat's beads.

    Parameters
    ----------
    frame
        A system with patchy triskelia, and a membrane that holds cargo.

    Returns
    -------
    Cargo
        The number of cargo particles `under_coat`, and their `enrichment` there.

    Examples
    --------
    The inclusions here lie at random, so the enrichment is about 1.

    >>> found = coat.cargo(patchy.lattice(24, on=meshless.sheet(900, inclusions=450, seed=1)))
    >>> round(found.enrichment)
    1
    """
    membranes = [c.name for c in frame.components if c.model.is_membrane]
    kinds = [kind for name in membranes for kind in frame.types_of(name)[1:2]]
    if not (is_cargo := np.isin(frame.types[frame.in_membrane], kinds)).any():
        raise InputError(f"{frame!r} has no cargo in a membrane.")
    beads = frame.positions[np.isin(frame.molecules, list(_coat_of(frame)))]
    gaps = KDTree(beads, boxsize=frame.box).query(frame.positions[frame.in_membrane])[0]
    under = is_cargo[gaps < CONTACT]
    return Cargo(int(under.sum()), float(under.mean() / is_cargo.mean()) if len(under) else np.nan)


def _coat_of(source: System | nx.Graph | ArrayLike) -> nx.Graph:
    if isinstance(source, System | nx.Graph):
        return next(iter(cages.clusters(source)), nx.Graph())
    return cages.graph_from_points(source)


def _positions(graph: nx.Graph, nodes: nx.Graph | tuple[int, ...]) -> Floats:
    if any("position" not in graph.nodes[node] for node in nodes):
        raise InputError('Every node of the graph needs a "position".')
    return np.array([graph.nodes[node]["position"] for node in nodes], dtype=float).reshape(-1, 3)
