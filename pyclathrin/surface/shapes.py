"""Meshes centred on zero, with a mean edge of 1 and all edges from 0.76 to 1.24."""

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.surface.fitting import TRIANGLE, remeshed, scaled, settled, vertex_count
from pyclathrin.surface.projection import Anchors, Guide, on_planes
from pyclathrin.surface.record import Surface
from pyclathrin.surface.relaxation import Band, faults

BAND = Band(0.76, 1.24)
FLATTEST, LONGEST = 0.2, 3.0
GOLDEN = (1 + np.sqrt(5)) / 2


def spheroid(n: int, aspect: float = 1.0) -> Surface:
    """Build an even mesh of a sphere or a spheroid.

    Parameters
    ----------
    n
        The number of vertices, at least 12. A sphere of 10k² + 2 vertices is a geodesic
        icosahedron. Too few vertices for a sharp rim or tip give a rounder shape than was asked
        for.
    aspect
        The length of the axis, which is along z, over the diameter. It may be from 0.2 to 3.

    Returns
    -------
    Surface
        A mesh centred on zero, with a mean edge of 1 and all edges from 0.76 to 1.24.

    Examples
    --------
    >>> surface.shapes.spheroid(42)
    <Surface of 42 vertices and 80 triangles>
    """
    n, aspect = vertex_count("n", n), checked("aspect", aspect, Positive)
    if not FLATTEST <= aspect <= LONGEST:
        raise InputError(f"aspect cannot be {aspect:g}: it must be from {FLATTEST} to {LONGEST:g}.")
    axes = np.array([1, 1, aspect])

    def guide(mesh: Surface) -> Anchors:
        feet = mesh.vertices
        for _ in range(3):  # Newton's steps along the normal
            radii = np.linalg.norm(feet / axes, axis=1, keepdims=True)
            slopes = feet / axes**2 / radii
            feet = feet - (radii - 1) * slopes / np.square(slopes).sum(axis=1, keepdims=True)
        return on_planes(feet, _unit(feet / axes**2))

    frequency = round(np.sqrt((n - 2) / 10))
    if aspect == 1 and n == 10 * frequency**2 + 2:
        points = on_sphere = _geodesic_points(frequency)
    else:
        points, on_sphere = _spiral_points(n, aspect)
    mesh = Surface(points, _hull(on_sphere))
    return _finished(mesh, guide, f"A spheroid with aspect {aspect:g}")


def torus(n: int, ratio: float = 2**0.5) -> Surface:
    """Build an even mesh of a torus round the z axis.

    Parameters
    ----------
    n
        The number of vertices.
    ratio
        The radius of the ring over that of its tube. It must be more than 1.

    Returns
    -------
    Surface
        A mesh centred on zero, with a mean edge of 1 and all edges from 0.76 to 1.24.

    Examples
    --------
    >>> surface.shapes.torus(200, ratio=2).euler
    0
    """
    n, ratio = vertex_count("n", n), checked("ratio", ratio, Positive)
    if ratio <= 1:
        raise InputError(f"ratio cannot be {ratio:g}: a torus with a hole needs more than 1.")
    edge = np.sqrt(4 * np.pi**2 * ratio / (2 * n * TRIANGLE))  # the tube's radius is 1
    if edge > (limit := min(1.6 * (ratio - 1), 1.4)):
        fewest = int(np.ceil(n * (edge / limit) ** 2))
        raise InputError(f"A torus with ratio {ratio:g} needs at least {fewest} vertices, not {n}.")

    def guide(mesh: Surface) -> Anchors:
        centres = ratio * _unit(mesh.vertices * [1, 1, 0])
        normals = _unit(mesh.vertices - centres)
        return on_planes(centres + normals, normals)

    rings = round(2 * np.pi / (2 * TRIANGLE * edge))
    round_tube = 2 * np.pi * np.arange(rings) / rings
    radii = ratio + np.cos(round_tube)
    starts = np.round(n * np.r_[0, np.cumsum(radii)] / radii.sum()).astype(np.int64)
    ring = np.repeat(np.arange(rings), np.diff(starts))
    turns = (np.arange(n) - starts[ring] + 0.25 + ring % 2 / 2) / np.diff(starts)[ring]
    flat = radii[ring] * np.exp(2j * np.pi * turns)
    points = np.column_stack([flat.real, flat.imag, np.sin(round_tube)[ring]])
    members = np.split(np.arange(n), starts[1:-1])
    bands = [_zipped(members[k - 1], members[k], turns) for k in range(rings)]
    return _finished(Surface(points, np.vstack(bands)), guide, f"A torus with ratio {ratio:g}")


def _finished(mesh: Surface, guide: Guide, name: str) -> Surface:
    n = len(mesh.vertices)
    for _ in range(6):
        mesh = settled(mesh, guide, BAND)
        if faults(mesh, BAND).total == 0 and len(mesh.vertices) == n:
            return scaled(mesh, 1 / mesh.edge_lengths.mean())
        mesh = remeshed(mesh, guide, n)
    raise InputError(f"{name} cannot be made of even triangles on {n} vertices. Ask for more.")


def _geodesic_points(frequency: int) -> Floats:
    rectangle = [[0, y, z] for y in (-1, 1) for z in (-GOLDEN, GOLDEN)]
    corners = _unit(np.vstack([np.roll(rectangle, shift, axis=1) for shift in range(3)]))
    icosahedron = Surface(corners, _hull(corners))
    # Weights of sin(share × angle) divide each edge into equal arcs.
    weights = np.sin(np.arange(frequency + 1) / frequency * np.arctan(2))
    along = np.arange(1, frequency)
    i, j = along[np.array(np.triu_indices(frequency - 1, 1))]
    on_edges = weights[np.column_stack([along, frequency - along])] @ corners[icosahedron.edges]
    on_faces = weights[np.column_stack([i, j - i, frequency - j])] @ corners[icosahedron.triangles]
    return _unit(np.vstack([corners, *on_edges, *on_faces]))


def _spiral_points(n: int, aspect: float) -> tuple[Floats, Floats]:
    """Return a golden spiral with equal areas, and its image on a sphere that keeps its angles."""
    grid = np.linspace(0, np.pi, 4 * n + 1)
    middles = (grid[1:] + grid[:-1]) / 2
    arcs = np.hypot(np.cos(middles), aspect * np.sin(middles)) * grid[1]
    areas = np.r_[0, np.cumsum(arcs * np.sin(middles))]
    polar = np.interp((np.arange(n) + 0.5) / n, areas / areas[-1], grid)
    # Mercator's height, as the sphere's plus a correction that is finite at the poles.
    extra = np.r_[0, np.cumsum((arcs - grid[1]) / np.sin(middles))]
    height = np.log(np.tan(polar / 2)) + np.interp(polar, grid, extra - extra[-1] / 2)
    azimuth = 2 * np.pi * GOLDEN * np.arange(n)
    ring = np.column_stack([np.cos(azimuth), np.sin(azimuth)])
    return (
        np.column_stack([ring * np.sin(polar)[:, None], aspect * np.cos(polar)]),
        np.column_stack([ring / np.cosh(height)[:, None], -np.tanh(height)]),
    )


def _hull(on_sphere: Floats) -> Ints:
    from scipy.spatial import ConvexHull

    hull = ConvexHull(on_sphere)
    normals = Surface(on_sphere, hull.simplices).vector_areas
    outward = np.einsum("ix,ix->i", normals, hull.equations[:, :3]) > 0
    return np.asarray(np.where(outward[:, None], hull.simplices, hull.simplices[:, ::-1]))


def _zipped(lower: Ints, upper: Ints, turns: Floats) -> Ints:
    """Return the triangles between two rings: each edge, with the vertex opposite its middle."""
    middles = [(turns[ring] + 0.5 / len(ring)) for ring in (lower, upper)]
    above = upper[np.searchsorted(middles[1], middles[0], "left") % len(upper)]
    below = lower[np.searchsorted(middles[0], middles[1], "right") % len(lower)]
    return np.vstack(
        [
            np.column_stack([lower, np.roll(lower, -1), above]),
            np.column_stack([np.roll(upper, -1), upper, below]),
        ]
    )


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
