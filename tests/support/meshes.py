"""Small meshes whose measures are known exactly."""

import numpy as np

from pyclathrin.surface import Surface

CUBE_CORNERS = np.array([[x, y, z] for x in (0.0, 1.0) for y in (0, 1) for z in (0, 1)])
CUBE_QUADS = np.array(
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
)
GOOD_PUBLIC_MESHES = [
    "freedts/G20Stomatocyte_wPro.tsi",
    "freedts/flat.q",
    "freedts/vesicle.q",
    "mem3dg/oblate.ply",
    "mem3dg/patch.ply",
    "trimesh/ico4.obj",
    "trimesh/torus.STL",
    "ts2cg/Small_Curved.tsi",
    "ts2cg/Sphere_inclusions.tsi",
]


def brick(lengths=(2, 3, 5)):
    return Surface(CUBE_CORNERS * lengths, CUBE_QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))


def grid(columns, rows, closed=(False, False)):
    """Return each vertex's column and row, and anticlockwise triangles."""
    i, j = np.mgrid[: columns - 1 + closed[0], : rows - 1 + closed[1]].reshape(2, -1)
    steps = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
    corners = [(i + di) % columns * rows + (j + dj) % rows for di, dj in steps]
    return *np.divmod(np.arange(columns * rows), rows), np.column_stack(corners).reshape(-1, 3)


def sheet(columns=8, rows=6, periodic=False):
    i, j, triangles = grid(columns, rows, (periodic, periodic))
    box = [columns, rows, 9] if periodic else None
    return Surface(np.column_stack([i, j, 0 * i]), triangles, box)


def tube(radius=3.0, length=10.0, round_it=20, along=12):
    """A prism round the z axis, and so across the box's sides, that closes through the box."""
    i, j, triangles = grid(round_it, along, (True, True))
    angle, box = 2 * np.pi * i / round_it, np.array([5 * radius, 5 * radius, length])
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), length * j / along])
    return Surface(points % box, triangles, box)


def joined(one, other):
    triangles = np.vstack([one.triangles, other.triangles + len(one.vertices)])
    return Surface(np.vstack([one.vertices, other.vertices]), triangles, one.box)
