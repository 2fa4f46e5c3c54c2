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
    """A mesh of triangles, and the geometry that follows from it.

    Lengths are in the unit of the vertices, and all arrays that are given are kept as read-only
    copies. The mesh has V vertices, F triangles and E edges. Each triangle has three directed
    sides, and two triangles that share an edge each have a side on it. Side 3f + k runs from corner
    k of triangle f to its next corner.

    Parameters
    ----------
    vertices
        The positions of the vertices, shape (V, 3), in any unit of length.
    triangles
        The three vertices of each triangle, shape (F, 3), anticlockwise round its normal.
    box
        Three periodic lengths, or one for a cube. An edge then joins nearest images, so the
        vertices may be wrapped anywhere. By default nothing is periodic.

    Examples
    --------
    >>> corners = [[0, 0, 0], [3, 0, 0], [0, 3, 0], [0, 0, 3]]
    >>> tetrahedron = surface.Surface(corners, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
    >>> len(tetrahedron.edges), tetrahedron.euler, round(tetrahedron.volume, 2)
    (6, 2, 4.5)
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
        """Put the same triangles on other vertices, without finding their edges again.

        Parameters
        ----------
        vertices
            The new positions, shape (V, 3).

        Returns
        -------
        Surface
            A new surface with the same triangles and box.

        Examples
        --------
        >>> ball = surface.shapes.spheroid(42)
        >>> round(ball.moved(2 * ball.vertices).area / ball.area, 2)
        4.0
        """
        other = Surface(vertices, self.triangles, self.box)
        vars(other).update({name: vars(self)[name] for name in _CONNECTIVITY & set(vars(self))})
        return other

    def nearest(self, separations: Floats) -> Floats:
        """Replace separations by their nearest periodic images.

        Parameters
        ----------
        separations
            Vectors between points, shape (M, 3).

        Returns
        -------
        ndarray
            The shortest equivalent vectors, shape (M, 3). Without a box they are unchanged.

        Examples
        --------
        >>> mesh = surface.Surface(np.eye(3), [[0, 1, 2]], box=10)
        >>> mesh.nearest(np.array([[9.0, 1.0, 2.0]])).tolist()
        [[-1.0, 1.0, 2.0]]
        """
        return separations if self.box is None else nearest_image(separations, self.box)

    def vectors(self, pairs: Ints) -> Floats:
        """Compute the vector from the first to the second vertex of each pair.

        Parameters
        ----------
        pairs
            Indices of vertices, shape (M, 2).

        Returns
        -------
        ndarray
            The vectors between nearest images, shape (M, 3).

        Examples
        --------
        >>> surface.Surface(np.eye(3), [[0, 1, 2]]).vectors(np.array([[0, 1]])).tolist()
        [[-1.0, 1.0, 0.0]]
        """
        first, second = (self.vertices.take(ends, axis=0) for ends in pairs.T)
        return self.nearest(second - first)

    def wrapped(self, points: Floats) -> Floats:
        """Move points into the periodic box.

        Parameters
        ----------
        points
            Positions, shape (M, 3).

        Returns
        -------
        ndarray
            Their images inside the box, shape (M, 3). Without a box they are unchanged.

        Examples
        --------
        >>> mesh = surface.Surface(np.eye(3), [[0, 1, 2]], box=10)
        >>> mesh.wrapped(np.array([[12.0, -1.0, 3.0]])).tolist()
        [[2.0, 9.0, 3.0]]
        """
        return points if self.box is None else wrap(points, self.box)[0]

    def tree(self, points: Floats) -> Any:
        """Build a KD-tree that finds neighbours across the periodic box.

        Parameters
        ----------
        points
            Positions, shape (M, 3).

        Returns
        -------
        scipy.spatial.KDTree
            The tree of the points, wrapped into the box if there is one.

        Examples
        --------
        >>> mesh = surface.Surface(np.eye(3), [[0, 1, 2]], box=10)
        >>> mesh.tree(np.array([[0.5, 1, 1], [5, 1, 1], [9.5, 1, 1]])).query_pairs(2.0)
        {(0, 2)}
        """
        from scipy.spatial import KDTree

        return KDTree(self.wrapped(points), boxsize=self.box, balanced_tree=False)

    @cached_property
    def sides(self) -> Ints:
        """The vertices at which each side starts and ends, shape (3F, 2)."""
        return self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)

    @cached_property
    def side_vectors(self) -> Floats:
        """The vector along each side, shape (F, 3, 3), indexed by triangle, side and axis."""
        return self.vectors(self.sides).reshape(-1, 3, 3)

    @cached_property
    def edge_of_side(self) -> Ints:
        """The row of `edges` on which each side lies, shape (3F,)."""
        start, end = self.sides.T
        keys = np.minimum(start, end) * len(self.vertices) + np.maximum(start, end)
        return np.unique(keys, return_inverse=True)[1]

    @cached_property
    def edges(self) -> Ints:
        """The two vertices of each edge, shape (E, 2), sorted and with the lower index first."""
        edges = np.empty((self.edge_of_side.max() + 1, 2), dtype=np.int64)
        edges[self.edge_of_side] = self.sides
        return np.column_stack([np.minimum(*edges.T), np.maximum(*edges.T)])

    @cached_property
    def edge_sides(self) -> Ints:
        """The two sides on each edge, shape (E, 2). A boundary edge has its one side twice."""
        order = np.argsort(self.edge_of_side, kind="stable")
        counts = np.bincount(self.edge_of_side)
        ends = np.cumsum(counts)
        return np.column_stack([order[ends - counts], order[ends - 1]])

    @cached_property
    def edge_lengths(self) -> Floats:
        """The length of each edge, shape (E,), in the unit of the vertices."""
        return np.asarray(np.linalg.norm(self.vectors(self.edges), axis=1))

    @cached_property
    def boundary_edges(self) -> Ints:
        """The B edges that have only one triangle, shape (B, 2), in the direction of its side."""
        return self.sides[np.flatnonzero(np.bincount(self.edge_of_side)[self.edge_of_side] == 1)]

    @cached_property
    def on_boundary(self) -> NDArray[np.bool_]:
        """Whether each vertex is on a boundary edge, shape (V,)."""
        return np.bincount(self.boundary_edges.ravel(), minlength=len(self.vertices)) > 0

    @cached_property
    def degrees(self) -> Ints:
        """The number of edges at each vertex, shape (V,)."""
        return np.bincount(self.edges.ravel(), minlength=len(self.vertices))

    @cached_property
    def piece_of_vertex(self) -> Ints:
        """The number of the connected piece that each vertex belongs to, shape (V,)."""
        return components(self.edges, len(self.vertices))

    @property
    def euler(self) -> int:
        """The Euler number V − E + F, which is 2 for a sphere and 0 for a torus."""
        return len(self.vertices) - len(self.edges) + len(self.triangles)

    @cached_property
    def vector_areas(self) -> Floats:
        """Each triangle's unit normal times its area, shape (F, 3)."""
        return np.asarray(np.cross(self.side_vectors[:, 0], self.side_vectors[:, 1]) / 2)

    @cached_property
    def folds(self) -> Floats:
        """The angle in radians between the normals on the two sides of each edge, shape (E,).

        It is positive where the surface is convex.
        """
        one, other = self.vector_areas[self.edge_sides.T // 3]
        along = self.side_vectors.reshape(-1, 3)[self.edge_sides[:, 0]]
        sines = np.sum(np.cross(one, other) * along, axis=1)
        return np.asarray(np.arctan2(sines, np.sum(one * other, axis=1) * self.edge_lengths))

    @cached_property
    def vertex_normals(self) -> Floats:
        """The unit normal at each vertex, shape (V, 3).

        It is the mean of its triangles' normals, weighted by area, and zero where they cancel.
        """
        areas = np.repeat(self.vector_areas, 3, axis=0)
        sums = summed_by(self.triangles.ravel(), areas, len(self.vertices))
        return np.asarray(sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-300))

    @property
    def area(self) -> float:
        """The total area, in the square of the vertices' unit."""
        return float(np.linalg.norm(self.vector_areas, axis=1).sum())

    @cached_property
    def whole_vertices(self) -> Floats:
        """The vertices, shape (V, 3), moved by box lengths so that each piece hangs together.

        A surface that closes through the box keeps a seam.
        """
        if self.box is None:
            return self.vertices
        parents = spanning_forest(self.edges, len(self.vertices))
        jumps = np.round((self.vertices - self.vertices[parents]) / self.box)
        return self.vertices - self.box * summed_from_root(parents, jumps)

    @cached_property
    def periodic_axes(self) -> tuple[bool, bool, bool]:
        """Whether the surface closes through the box along x, along y and along z."""
        if self.box is None:
            return False, False, False
        first, second = self.whole_vertices[self.edges.T]
        x, y, z = np.round((second - first) / self.box).any(axis=0).tolist()
        return x, y, z

    @cached_property
    def volume(self) -> float | None:
        """The volume inside a closed surface or one period of a tube, or None for other shapes.

        It is in the cube of the vertices' unit, and is negative if the normals point inward.
        """
        free = ~np.array(self.periodic_axes)
        if len(self.boundary_edges) or free.sum() < 2:
            return None
        # The divergence theorem, on the coordinates that do not jump at a seam.
        centres = (self.whole_vertices - self.whole_vertices[0])[self.triangles].mean(axis=1)
        return float((centres * self.vector_areas)[:, free].sum() / free.sum())
