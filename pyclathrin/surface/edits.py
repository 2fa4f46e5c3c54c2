"""Flips, splits and collapses on an oriented manifold, many at a time. None changes its topology.

Each function takes a score for every edge. It edits edges with a positive score, the higher first,
as far as they are allowed and stay clear of each other. If there is none, it returns its argument.
"""

from typing import Any

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.surface.cleaning import without_unused_vertices
from pyclathrin.surface.graphs import adjacency
from pyclathrin.surface.record import Surface

LEAST_DEGREE = 4  # inside; on a boundary, 2


def diamonds(surface: Surface) -> Ints:
    """Return (E, 4): each edge's a, b, c, d, with triangles abc and bad. On a boundary, d is c."""
    one, other = surface.edge_sides.T
    apex = surface.triangles[:, [2, 0, 1]].ravel()
    return np.column_stack([surface.sides[one], apex[one], apex[other]])


def spare_degrees(surface: Surface) -> Ints:
    """Return how many edges each vertex can lose."""
    return surface.degrees - np.where(surface.on_boundary, 2, LEAST_DEGREE)


def flipped(surface: Surface, scores: Floats) -> Surface:
    edges = _best_first(scores)
    corners, spare, count = diamonds(surface)[edges], spare_degrees(surface), len(surface.vertices)
    a, b, c, d = corners.T
    ab, ac, ad = (surface.vectors(corners[:, [0, k]]) for k in (1, 2, 3))
    normal = np.cross(ab, ac - ad)
    folds = np.minimum(_dot(np.cross(ad, ac), normal), _dot(np.cross(ac - ab, ad - ab), normal))
    keys, new = surface.edges @ [count, 1], np.minimum(c, d) * count + np.maximum(c, d)
    exists = keys[np.searchsorted(keys, new).clip(max=len(keys) - 1)] == new
    allowed = (c != d) & ~exists & (spare[a] > 0) & (spare[b] > 0) & (folds > 0)
    edges, corners = edges[allowed], corners[allowed]
    if len(edges) == 0:
        return surface
    chosen = _apart(corners, count)
    triangles = surface.triangles.copy()
    one, other = surface.edge_sides[edges[chosen]].T // 3
    triangles[one], triangles[other] = corners[chosen][:, [0, 3, 2]], corners[chosen][:, [1, 2, 3]]
    return Surface(surface.vertices, triangles, surface.box)


def split(surface: Surface, scores: Floats, most: int | None = None) -> Surface:
    """Put a vertex in the middle of at most `most` edges."""
    edges = _best_first(scores)
    edges = edges[_apart(surface.edge_sides[edges] // 3, len(surface.triangles))][:most]
    if len(edges) == 0:
        return surface
    ends = surface.edges[edges]
    middles = surface.vertices[ends[:, 0]] + surface.vectors(ends) / 2
    sides, place = np.unique(surface.edge_sides[edges], return_index=True)
    new, (faces, corner) = len(surface.vertices) + place // 2, np.divmod(sides, 3)
    triangles, halves = surface.triangles.copy(), surface.triangles[faces]
    triangles[faces, corner] = halves[np.arange(len(faces)), (corner + 1) % 3] = new
    return Surface(
        np.vstack([surface.vertices, middles]), np.vstack([triangles, halves]), surface.box
    )


def collapsed(surface: Surface, scores: Floats, most: int | None = None) -> Surface:
    """Merge the ends of at most `most` edges, in the middle or else on the boundary."""
    edges, count = _best_first(scores), len(surface.vertices)
    if len(edges) == 0:
        return surface
    corners, rim = diamonds(surface)[edges], surface.on_boundary
    a, b, c, d = corners.T
    linked, spare = adjacency(surface.edges, count), spare_degrees(surface)
    # Any common neighbour but c and d would pinch the surface, and so would a chord of the rim.
    allowed = (linked[a] * linked[b]).sum(axis=1) == np.where(c == d, 1, 2)
    allowed &= ((c == d) | ~(rim[a] & rim[b])) & (np.minimum(spare[c], spare[d]) > 0)
    corners = corners[allowed]
    corners = corners[_apart(corners[:, :2], count, linked)]
    ends = corners[_apart(corners[:, 2:], count), :2][:most]
    if len(ends) == 0:
        return surface
    a, b = ends.T
    vertices, renamed = surface.vertices.copy(), np.arange(count)
    vertices[a] += surface.vectors(ends) * (1.0 + rim[b] - rim[a])[:, None] / 2
    renamed[b] = a
    triangles = renamed[surface.triangles]
    triangles = triangles[(triangles != triangles[:, [1, 2, 0]]).all(axis=1)]
    return without_unused_vertices(Surface(vertices, triangles, surface.box))


def _best_first(scores: Floats) -> Ints:
    edges = np.flatnonzero(scores > 0)
    # Among near-equal scores the order is scrambled: on a grid, only the first would be apart.
    scramble = 1 + 0.02 * np.random.default_rng(0).random(len(edges))
    return edges[np.argsort(-scores[edges] * scramble)]


def _apart(claims: Ints, count: int, linked: Any = None) -> Ints:
    """Return the rows that are the first to claim all their items, and the items linked to them."""
    order, first = np.arange(len(claims)), np.full(count, len(claims))
    np.minimum.at(first, claims, order[:, None])
    if linked is not None:
        first = np.minimum(first, np.minimum.reduceat(first[linked.indices], linked.indptr[:-1]))
    return np.flatnonzero((first[claims] == order[:, None]).all(axis=1))


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ix,ix->i", a, b))
