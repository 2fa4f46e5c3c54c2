"""Brings a mesh's edges into the range that a tethered membrane allows."""

from collections.abc import Iterator

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Positive, checked
from pyclathrin.surface.cleaning import cleaned
from pyclathrin.surface.edits import collapsed, split
from pyclathrin.surface.projection import Guide, MeshGuide
from pyclathrin.surface.record import Surface
from pyclathrin.surface.relaxation import Band, evened, faults, tightened

FEWEST_VERTICES, MOST_VERTICES = 12, 5_000_000
FURTHEST_DRIFT = 0.35  # of a vertex from the original surface, in mean edges
WIDEST_MISS = 2.0  # from a vertex of the original to the nearest new one, in mean edges
HOLDS = (1.0, 0.1, 0.02)
TRIANGLE = np.sqrt(3) / 4  # the area, for sides of one


def fit_edges(
    surface: Surface, mean: float, shortest: float, longest: float, vertices: int | None = None
) -> Surface:
    """Scale a mesh and even it out, so that the lengths of all its edges lie in a range.

    The mesh is first `cleaned`. One that fits already is only scaled. Otherwise vertices slide
    along the surface and edges are flipped, and if need be split and collapsed. An `InputError`
    says where a neck, a tip or a gap is too narrow for the edges.

    Parameters
    ----------
    surface
        The mesh, in any unit of length.
    mean
        The mean length of an edge in the result, in the unit that the result is to have.
    shortest, longest
        The range of the edges' lengths, in the same unit as `mean`.
    vertices
        The number of vertices of the result. By default the mesh keeps its own.

    Returns
    -------
    Surface
        The same shape with the same topology, scaled about the origin together with its box. No two
        vertices are closer than `shortest`, and inner ones have at least four edges.

    Examples
    --------
    >>> mesh = surface.fit_edges(surface.shapes.spheroid(42), 2.0, 1.5, 2.5, vertices=100)
    >>> len(mesh.vertices), round(float(mesh.edge_lengths.mean()), 2)
    (100, 2.0)
    """
    mean = checked("mean", mean, Positive)
    shortest = checked("shortest", shortest, Positive)
    longest = checked("longest", longest, Positive)
    if not shortest < mean < longest:
        raise InputError(
            f"mean cannot be {mean:g}: it must be between {shortest:g} and {longest:g}."
        )
    surface = cleaned(surface)
    count = len(surface.vertices) if vertices is None else vertex_count("vertices", vertices)
    band = Band(shortest / mean, longest / mean)
    if count == len(surface.vertices) and faults(surface, band).total == 0:
        return scaled(surface, mean / surface.edge_lengths.mean())

    spacing = _spacing(surface, count)
    _check_pieces(surface, spacing)
    guide = MeshGuide(surface, spacing)
    for mesh in _attempts(surface, guide, band, count):
        factor = mean / mesh.edge_lengths.mean()
        problem = _misfit(mesh, band, mean) or _distortion(mesh, guide)
        if not problem and mesh.periodic_axes != surface.periodic_axes:
            problem = "its edges would span half the box"
        if not problem:
            return scaled(mesh, factor)
    raise InputError(
        f"With {len(mesh.vertices)} vertices, the mesh cannot have all its edges from {shortest:g} "
        f"to {longest:g} and keep its shape: {problem}. A neck, a tip or a gap between two sheets "
        "is probably narrower than an edge there. Ask for more vertices, or widen it."
    )


def vertex_count(name: str, value: int) -> int:
    count: int = checked(name, value, Count)
    if not FEWEST_VERTICES <= count <= MOST_VERTICES:
        raise InputError(
            f"{name} cannot be {count}: it must be from {FEWEST_VERTICES} to {MOST_VERTICES}."
        )
    return count


def scaled(surface: Surface, factor: float) -> Surface:
    box = None if surface.box is None else surface.box * factor
    return Surface(surface.vertices * factor, surface.triangles, box)


def settled(mesh: Surface, guide: Guide, band: Band) -> Surface:
    """Tighten the mesh on the guide, and let vertices leave it only to mend a few last faults."""
    for hold in HOLDS:
        mesh = tightened(mesh, guide, band, hold, rounds=25)
        if not 0 < faults(mesh, band).total <= 20 + len(mesh.vertices) / 100:
            break
    return mesh


def remeshed(mesh: Surface, guide: Guide, count: int) -> Surface:
    """Return about `count` evenly spread vertices, by the method of Botsch and Kobbelt (2004)."""
    for _ in range(100):  # collapses keep clear of each other, so a round takes a tenth or so
        before, spacing = len(mesh.vertices), _spacing(mesh, count)
        for _ in range(3):
            mesh = split(mesh, mesh.edge_lengths - spacing * _by_kind(mesh, 1.4, 1.3))
        for _ in range(6):
            mesh = collapsed(mesh, spacing * _by_kind(mesh, 0.7, 0.85) - mesh.edge_lengths)
        mesh = evened(mesh, guide)
        if abs(len(mesh.vertices) - before) <= 0.01 * before:
            break
    for _ in range(100):
        if not (lacking := count - len(mesh.vertices)):
            break
        sizes = _local_sizes(mesh)
        if lacking > 0:
            changed = split(mesh, sizes, min(lacking, count // 20 + 1))
        else:
            changed = collapsed(mesh, sizes.max() * 1.01 - sizes, -lacking)
        if changed is mesh:
            break
        mesh = evened(changed, guide)
    for _ in range(4):
        mesh = evened(mesh, guide)
    return mesh


def _attempts(mesh: Surface, guide: Guide, band: Band, count: int) -> Iterator[Surface]:
    """Yield meshes that are ever further from the one given."""
    if count == len(mesh.vertices):
        irregular = (np.abs(mesh.degrees - 6) > 1) & ~mesh.on_boundary
        if irregular.mean() < 0.05:  # springs alone would keep the odd degrees
            yield settled(mesh, guide, band)
        even = mesh
        for _ in range(8):
            even = evened(even, guide)
        yield settled(even, guide, band)
    for _ in range(4):
        mesh = settled(remeshed(mesh, guide, count), guide, band)
        yield mesh


def _spacing(surface: Surface, count: int) -> float:
    """Return the edge of equilateral triangles on `count` vertices: F = 2V - B - 2 euler."""
    perimeter = np.linalg.norm(surface.vectors(surface.boundary_edges), axis=1).sum()
    faces = max(2 * (count - surface.euler), 1)
    return float(
        (perimeter + np.sqrt(perimeter**2 + 4 * faces * surface.area / TRIANGLE)) / faces / 2
    )


def _check_pieces(surface: Surface, spacing: float) -> None:
    """Scans often hold specks, and even a single triangle has more room than these."""
    piece = surface.piece_of_vertex[surface.triangles[:, 0]]
    areas = np.bincount(piece, np.linalg.norm(surface.vector_areas, axis=1))
    if len(specks := np.flatnonzero(areas < 0.5 * TRIANGLE * spacing**2)):
        place = _place(surface.vertices[np.argmax(surface.piece_of_vertex == specks[0])])
        raise InputError(
            f"Of the mesh's {len(areas)} separate pieces, {len(specks)} would be smaller than one "
            f"triangle; the first is at {place}. Delete them, or ask for more vertices."
        )


def _by_kind(mesh: Surface, inner: float, boundary: float) -> Floats:
    """Boundary edges need narrower limits, since no flip changes their number."""
    return np.where(np.equal(*mesh.edge_sides.T), boundary, inner)


def _local_sizes(mesh: Surface) -> Floats:
    """Return each edge's length, averaged with those of the edges at its ends."""
    sums = np.bincount(mesh.edges.ravel(), np.repeat(mesh.edge_lengths, 2))
    return np.asarray((sums / mesh.degrees)[mesh.edges].sum(axis=1) + mesh.edge_lengths)


def _misfit(mesh: Surface, band: Band, mean: float) -> str:
    found, factor = faults(mesh, band), mean / mesh.edge_lengths.mean()

    def worst(what: str, pairs: Ints, sign: int) -> str:
        lengths = factor * np.linalg.norm(mesh.vectors(pairs), axis=1)
        listed = ", ".join(
            f"{lengths[k]:.3f} at {_place(mesh.vertices[pairs[k, 0]])}"
            for k in np.argsort(sign * lengths)[:3]
        )
        return f"{what}: {len(pairs)} ({listed})"

    problems = []
    if len(found.long_edges):
        problems.append(worst("edges that stay too long", found.long_edges, -1))
    if len(found.close_pairs):
        problems.append(worst("pairs of vertices that stay too close", found.close_pairs, 1))
    if len(low := found.low_degrees):
        problems.append(
            f"vertices with three edges: {len(low)} (at {_place(mesh.vertices[low[0]])})"
        )
    return "; ".join(problems)


def _distortion(mesh: Surface, guide: MeshGuide) -> str:
    mean, original = mesh.edge_lengths.mean(), guide.surface.vertices
    drifts = np.linalg.norm(mesh.vertices - guide(mesh).feet, axis=1) / mean
    if drifts.max() > FURTHEST_DRIFT:
        place = _place(mesh.vertices[drifts.argmax()])
        return f"the vertex at {place} would be {drifts.max():.2f} edges off the surface"
    misses = mesh.tree(mesh.vertices).query(mesh.wrapped(original))[0] / mean
    if misses.max() > WIDEST_MISS:
        return f"the part at {_place(original[misses.argmax()])} would be lost"
    return ""


def _place(point: Floats) -> str:
    return "({:.4g}, {:.4g}, {:.4g})".format(*point)
