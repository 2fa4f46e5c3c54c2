"""Keeps the vertices of a changing mesh on the surface that it started as."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.surface.edits import split
from pyclathrin.surface.record import Surface

CANDIDATES = 6
CORNER = np.radians(50)  # a sharper turn of the boundary keeps a vertex


class Anchors(NamedTuple):
    """For each vertex, the plane, line or point that it should stay on."""

    feet: Floats  # (V, 3): the nearest point
    across: Floats  # (V, 3, 3): projects on the directions that lead off it

    def offsets(self, vertices: Floats) -> Floats:
        return np.asarray(np.einsum("ixy,iy->ix", self.across, vertices - self.feet))


Guide = Callable[[Surface], Anchors]


def on_planes(feet: Floats, normals: Floats) -> Anchors:
    return Anchors(feet, normals[:, :, None] * normals[:, None, :])


class MeshGuide:
    """Anchors on the triangles, boundary edges and corners of `original`."""

    def __init__(self, original: Surface, spacing: float) -> None:
        # The nearest triangle is among those with the nearest centres only if none is long.
        while (finer := split(original, original.edge_lengths - 2 * spacing)) is not original:
            original = finer
        self.surface, self._spacing = original, spacing
        areas = np.linalg.norm(original.vector_areas, axis=1)
        faces = areas > 1e-12 * spacing**2
        self._normals = original.vector_areas[faces] / areas[faces, None]
        self._sides = original.side_vectors[faces]
        self._origins = original.vertices[original.triangles[faces, 0]]
        self._faces = original.tree(self._origins + (self._sides[:, 0] - self._sides[:, 2]) / 3)
        if len(rim := original.boundary_edges):
            self._starts, self._steps = original.vertices[rim[:, 0]], original.vectors(rim)
            self._tangents = self._steps / np.linalg.norm(self._steps, axis=1, keepdims=True)
            self._segments = original.tree(self._starts + self._steps / 2)
            self._corners = self._lone_corners(rim)

    def __call__(self, mesh: Surface) -> Anchors:
        feet, across = self._on_faces(mesh)
        if len(rim := np.flatnonzero(mesh.on_boundary)):
            points = mesh.vertices[rim]
            feet[rim], across[rim] = self._on_boundary(points)
            held = rim[mesh.tree(points).query(mesh.wrapped(self._corners))[1]]
            feet[held] = mesh.vertices[held] + mesh.nearest(self._corners - mesh.vertices[held])
            across[held] = np.eye(3)
        return Anchors(feet, across)

    def _on_faces(self, mesh: Surface) -> Anchors:
        points = mesh.vertices
        faces = self._candidates(self._faces, points)
        sides, normals = self._sides[faces], self._normals[faces]
        from_origin = mesh.nearest(points[:, None] - self._origins[faces])
        from_corners = from_origin[:, :, None] - (np.cumsum(sides, axis=2) - sides)
        inside = _dot(np.cross(sides, from_corners), normals[:, :, None]).min(axis=2) >= 0
        heights = _dot(from_origin, normals)
        off_sides = _off_segments(from_corners, sides)
        nearest_side = _dot(off_sides, off_sides).argmin(axis=2)[:, :, None, None]
        off_side = np.take_along_axis(off_sides, nearest_side, axis=2)[:, :, 0]
        offsets = np.where(inside[:, :, None], heights[:, :, None] * normals, off_side)
        # Beyond a crease two faces are equally near; the one that faces the point leads back.
        distances = np.sqrt(_dot(offsets, offsets)) - 1e-3 * np.abs(heights)
        other_side = _dot(normals, mesh.vertex_normals[:, None]) < -0.2
        best = np.arange(len(points)), (distances + self._spacing * other_side).argmin(axis=1)
        return on_planes(points - offsets[best], normals[best])

    def _on_boundary(self, points: Floats) -> Anchors:
        edges = self._candidates(self._segments, points)
        from_starts = self.surface.nearest(points[:, None] - self._starts[edges])
        offsets = _off_segments(from_starts, self._steps[edges])
        best = np.arange(len(points)), _dot(offsets, offsets).argmin(axis=1)
        feet, along = on_planes(points - offsets[best], self._tangents[edges[best]])
        return Anchors(feet, np.eye(3) - along)

    def _candidates(self, tree: Any, points: Floats) -> Ints:
        ranks = range(1, min(CANDIDATES, tree.n) + 1)
        return np.asarray(tree.query(self.surface.wrapped(points), k=ranks)[1])

    def _lone_corners(self, rim: Ints) -> Floats:
        """A ragged boundary has more corners than the new mesh has vertices for."""
        leaving = np.zeros_like(self.surface.vertices)
        leaving[rim[:, 0]] = self._tangents
        turns = _dot(self._tangents, leaving[rim[:, 1]]) < np.cos(CORNER)
        corners = self.surface.vertices[rim[turns, 1]]
        crowded = self.surface.tree(corners).query_pairs(2.5 * self._spacing, output_type="ndarray")
        return np.asarray(np.delete(corners, crowded.ravel(), axis=0))


def _off_segments(from_starts: Floats, steps: Floats) -> Floats:
    shares = np.clip(_dot(from_starts, steps) / _dot(steps, steps), 0, 1)
    return np.asarray(from_starts - shares[..., None] * steps)


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...x,...x->...", a, b))
