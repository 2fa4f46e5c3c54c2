"""A triangle mesh, and what follows from its vertices and triangles alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Floats, Ints, box_lengths, nearest_image, rows, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.surface.graphs import components, spanning_forest, summed_by, summed_from_root

_CONNECTIVITY = {"sides", "edge_of_side", "edges", "edge_sides", "boundary_edges", "on_boundary"}


@dataclass(frozen=True, eq=False, repr=False)
class Surface:
    """`vertices` (V, 3) and `triangles` (F, 3), whose corners run anticlockwise round the normal.

    In a periodic `box` an edge joins nearest images, so vertices may be wrapped anywhere. The
    arrays are read-only copies. Side 3f + k runs from corner k of triangle f to its next corner.
    """

    vertices: Floats
    triangles: Ints
    box: Floats | None = None

    def __post_init__(self) -> None:
        vertices = rows("vertices", self.vertices, 3)
        corners = rows("triangles", self.triangles, 3)
        stray = (corners < 0) | (corners >= len(vertices)) | (corners != np.floor(corners))
        for face, corner in np.argwhere(stray):
            raise InputError(
                f"triangles[{face}] holds {corners[face, corner]:g}, which is no index from 0 to "
                f"{len(vertices) - 1}."
            )
        arrays: dict[str, NDArray[Any]] = {
            "vertices": vertices,
            "triangles": corners.astype(np.int64),
        }
        if self.box is not None:
            arrays["box"] = box_lengths(self.box)
        for name, array in arrays.items():
            array.flags.writeable = False  # or the cached properties could go stale
            object.__setattr__(self, name, array)

    def __repr__(self) -> str:
        return f"<Surface of {len(self.vertices)} vertices and {len(self.triangles)} triangles>"

    def moved(self, vertices: Floats) -> "Surface":
        """Return the same triangles on other vertices, without finding their edges again."""
        other = Surface(vertices, self.triangles, self.box)
        vars(other).update({name: vars(self)[name] for name in _CONNECTIVITY & set(vars(self))})
        return other

    def nearest(self, separations: Floats) -> Floats:
        """Return the nearest images of `separations`."""
        return separations if self.box is None else nearest_image(separations, self.box)

    def vectors(self, pairs: Ints) -> Floats:
        """Return the vector from the first to the second vertex of each pair."""
        first, second = (self.vertices.take(ends, axis=0) for ends in pairs.T)
        return self.nearest(second - first)

    def wrapped(self, points: Floats) -> Floats:
        return points if self.box is None else wrap(points, self.box)[0]

    def tree(self, points: Floats) -> Any:
        """Return a KD-tree of `points` that knows the box."""
        from scipy.spatial import KDTree

        return KDTree(self.wrapped(points), boxsize=self.box, balanced_tree=False)

    @cached_property
    def sides(self) -> Ints:
        """(3F, 2): the vertices that each side starts and ends at."""
        return self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)

    @cached_property
    def side_vectors(self) -> Floats:
        """(F, 3, 3): triangle, side, axis."""
        return self.vectors(self.sides).reshape(-1, 3, 3)

    @cached_property
    def edge_of_side(self) -> Ints:
        """(3F,): each side's row of `edges`."""
        start, end = self.sides.T
        keys = np.minimum(start, end) * len(self.vertices) + np.maximum(start, end)
        return np.unique(keys, return_inverse=True)[1]

    @cached_property
    def edges(self) -> Ints:
        """(E, 2): each edge once, with the lower vertex first, sorted."""
        edges = np.empty((self.edge_of_side.max() + 1, 2), dtype=np.int64)
        edges[self.edge_of_side] = self.sides
        return np.column_stack([np.minimum(*edges.T), np.maximum(*edges.T)])

    @cached_property
    def edge_sides(self) -> Ints:
        """(E, 2): two sides that lie on each edge; on a boundary, the same one twice."""
        order = np.argsort(self.edge_of_side, kind="stable")
        counts = np.bincount(self.edge_of_side)
        ends = np.cumsum(counts)
        return np.column_stack([order[ends - counts], order[ends - 1]])

    @cached_property
    def edge_lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.vectors(self.edges), axis=1))

    @cached_property
    def boundary_edges(self) -> Ints:
        """(B, 2): the edges that have one triangle, in the direction of its side."""
        return self.sides[np.flatnonzero(np.bincount(self.edge_of_side)[self.edge_of_side] == 1)]

    @cached_property
    def on_boundary(self) -> NDArray[np.bool_]:
        """(V,): whether a vertex is on a boundary edge."""
        return np.bincount(self.boundary_edges.ravel(), minlength=len(self.vertices)) > 0

    @cached_property
    def degrees(self) -> Ints:
        """(V,): the number of edges at each vertex."""
        return np.bincount(self.edges.ravel(), minlength=len(self.vertices))

    @cached_property
    def piece_of_vertex(self) -> Ints:
        """(V,): the number of each vertex's connected piece."""
        return components(self.edges, len(self.vertices))

    @property
    def euler(self) -> int:
        return len(self.vertices) - len(self.edges) + len(self.triangles)

    @cached_property
    def vector_areas(self) -> Floats:
        """(F, 3): each triangle's normal times its area."""
        return np.asarray(np.cross(self.side_vectors[:, 0], self.side_vectors[:, 1]) / 2)

    @cached_property
    def folds(self) -> Floats:
        """(E,): the angle between each edge's triangles, in radians; positive if it is convex."""
        one, other = self.vector_areas[self.edge_sides.T // 3]
        along = self.side_vectors.reshape(-1, 3)[self.edge_sides[:, 0]]
        sines = np.sum(np.cross(one, other) * along, axis=1)
        return np.asarray(np.arctan2(sines, np.sum(one * other, axis=1) * self.edge_lengths))

    @cached_property
    def vertex_normals(self) -> Floats:
        """(V, 3): unit normals, weighted by area; zero where the triangles cancel."""
        areas = np.repeat(self.vector_areas, 3, axis=0)
        sums = summed_by(self.triangles.ravel(), areas, len(self.vertices))
        return np.asarray(sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-300))

    @property
    def area(self) -> float:
        return float(np.linalg.norm(self.vector_areas, axis=1).sum())

    @cached_property
    def whole_vertices(self) -> Floats:
        """The vertices, moved by box lengths so that each piece hangs together.

        A surface that closes through the box keeps a seam.
        """
        if self.box is None:
            return self.vertices
        parents = spanning_forest(self.edges, len(self.vertices))
        jumps = np.round((self.vertices - self.vertices[parents]) / self.box)
        return self.vertices - self.box * summed_from_root(parents, jumps)

    @cached_property
    def periodic_axes(self) -> tuple[bool, bool, bool]:
        """Along which axes the surface closes through the box."""
        if self.box is None:
            return False, False, False
        first, second = self.whole_vertices[self.edges.T]
        x, y, z = np.round((second - first) / self.box).any(axis=0).tolist()
        return x, y, z

    @cached_property
    def volume(self) -> float | None:
        """The signed volume inside a closed surface, or inside one period of a tube; else None."""
        free = ~np.array(self.periodic_axes)
        if len(self.boundary_edges) or free.sum() < 2:
            return None
        # The divergence theorem, on the coordinates that do not jump at a seam.
        centres = (self.whole_vertices - self.whole_vertices[0])[self.triangles].mean(axis=1)
        return float((centres * self.vector_areas)[:, free].sum() / free.sum())
