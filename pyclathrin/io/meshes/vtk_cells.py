"""The cells of VTK's files that make up a surface."""

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.polygons import Polygons, flattened

TRIANGLE, STRIP, POLYGON, PIXEL, QUAD = 5, 6, 7, 8, 9  # lower types are points and lines


def surface_cells(points: Floats, corners: Ints, sizes: Ints, types: Ints) -> Polygons:
    if len(types) != len(sizes) or sizes.sum() != len(corners) or (sizes < 0).any():
        raise InputError("the offsets, connectivity and types of its cells do not match.")
    for cell in np.flatnonzero(types > QUAD):
        raise InputError(
            f"cell {cell}: has type {types[cell]}, a volume or a curved element. Save only the "
            "surface, as ParaView's filter Extract Surface gives it."
        )
    kept = types >= TRIANGLE
    corners, sizes, numbers = corners[np.repeat(kept, sizes)], sizes[kept], np.flatnonzero(kept)
    if (zigzag := np.isin(types[kept], [STRIP, PIXEL])).any():
        faces, cells = [], np.split(corners, np.cumsum(sizes)[:-1])
        for cell_corners, is_strip in zip(cells, zigzag, strict=True):
            ring = cell_corners.tolist()
            strip = [ring[k : k + 3][:: (-1) ** k] for k in range(max(len(ring) - 2, 1))]
            faces += strip if is_strip else [ring]
        numbers = np.repeat(numbers, np.where(zigzag, np.maximum(sizes - 2, 1), 1))
        corners, sizes = flattened(faces)
    return Polygons(points, corners, sizes, place="cell {}".format, numbers=numbers)
