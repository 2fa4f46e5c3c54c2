"""The energies of a triangulated membrane in plain numpy, from the papers' formulas."""

from collections import defaultdict

import numpy as np


def wall(s, strength=80.0, reach=0.18):
    s = np.asarray(s, dtype=float)
    inside = np.clip(s, 1e-3, reach * (1 - 1e-15))
    return np.select(
        [s <= 0, s >= reach], [0, np.inf], strength * np.exp(-1 / inside) / (reach - inside)
    )


def fene(length, k, rest, reach):
    return -k * reach**2 / 2 * np.log(1 - ((length - rest) / reach) ** 2)


class Mesh:
    """`x` must be whole, unless there is a `box`."""

    def __init__(self, x, triangles, box=None):
        self.x, self.triangles, self.box = np.asarray(x), np.asarray(triangles), box
        a, b, c = self.triangles.T
        vectors = np.cross(self.between(a, b), self.between(a, c)) / 2
        self.areas = np.linalg.norm(vectors, axis=1)
        self.vector_areas, self.normals = vectors, vectors / self.areas[:, None]
        self.sides = defaultdict(list)  # edge -> (triangle, opposite vertex)
        for t, (i, j, k) in enumerate(self.triangles.tolist()):
            for first, second, apex in ((i, j, k), (j, k, i), (k, i, j)):
                self.sides[min(first, second), max(first, second)].append((t, apex))
        self.edges = np.array(list(self.sides))
        self.lengths = np.linalg.norm(self.between(*self.edges.T), axis=1)
        self.border = sorted({v for e, sides in self.sides.items() if len(sides) == 1 for v in e})
        self.inner = np.setdiff1d(self.triangles, self.border)

    def between(self, i, j):
        d = self.x[j] - self.x[i]
        return d if self.box is None else d - self.box * np.round(d / self.box)

    def at_vertices(self, per_triangle):
        sums = np.zeros((len(self.x), *per_triangle.shape[1:]))
        for corner in self.triangles.T:
            np.add.at(sums, corner, per_triangle)
        return sums[self.inner]

    @property
    def area(self):
        return self.areas.sum()

    @property
    def volume(self):
        return np.linalg.det(self.x[self.triangles]).sum() / 6

    def dihedral(self, clamped=False):
        normals = [[self.normals[t] for t, _ in sides] for sides in self.sides.values()]
        inner = sum(1 - pair[0] @ pair[1] for pair in normals if len(pair) == 2)
        return inner + clamped * sum(1 - pair[0][2] for pair in normals if len(pair) == 1)

    def laplacian(self):
        sums = np.zeros_like(self.x)
        i, j = self.edges.T
        np.add.at(sums, i, self.between(j, i))
        np.add.at(sums, j, self.between(i, j))
        return np.sum(np.sum(sums[self.inner] ** 2, axis=1) / self.at_vertices(self.areas)) / 2

    def curvature_vectors(self):
        """(c1 + c2) n, the dual areas, and the normals of the inner vertices."""
        sums, cells = np.zeros_like(self.x), np.zeros(len(self.x))
        for (i, j), sides in self.sides.items():
            weight = 0
            for _, apex in sides:
                u, v = self.between(apex, i), self.between(apex, j)
                weight += 0.5 / np.tan(np.arccos(u @ v / np.sqrt((u @ u) * (v @ v))))
            d = self.between(j, i)
            sums[i] += weight * d
            sums[j] -= weight * d
            cells[[i, j]] += weight * (d @ d) / 4
        normals = self.at_vertices(self.vector_areas)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        return sums[self.inner] / cells[self.inner, None], cells[self.inner], normals

    def helfrich(self, spontaneous=0.0):
        vectors, cells, normals = self.curvature_vectors()
        own = np.broadcast_to(spontaneous, len(self.x))[self.inner, None]
        return cells @ np.sum((vectors - own * normals) ** 2, axis=1) / 2

    def integrated_curvature(self):
        vectors, cells, normals = self.curvature_vectors()
        return cells @ np.sum(vectors * normals, axis=1) / 2

    def distances(self):
        return np.linalg.norm(self.between(*np.triu_indices(len(self.x), 1)), axis=1)


def frame_distance(x, box, inset, width=1.0, height=4.0):
    """To the band, taken as the union of four bars."""
    r, half = np.atleast_2d(x) - np.asarray(box) / 2, np.asarray(box)[:2] / 2 - inset
    found = []
    for axis in (0, 1):
        for sign in (1, -1):
            centre, size = np.zeros(3), np.array([*(half + width / 2), height / 2])
            centre[axis], size[axis] = sign * half[axis], width / 2
            found.append(np.linalg.norm(np.maximum(abs(r - centre) - size, 0), axis=1))
    return np.min(found, axis=0)
