"""Triangular lattices on a rectangle, which sheets and tubes are made from."""

import math
from typing import NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats, Ints

ROW_SPACING = math.sqrt(3) / 2
# The most that a lattice is stretched one way against the other, to have exactly n vertices.
LARGEST_STRETCH = 1.16


class Lattice(NamedTuple):
    places: Floats  # (N, 2), from 0 to 1 each way
    triangles: Ints


def shape_for(n: int, aspect: float = 1.0) -> tuple[int, int]:
    """Return columns and an even number of rows, for about `n` sites on `aspect` by 1."""
    ideal = math.sqrt(n / (aspect * ROW_SPACING))

    def stretch(rows: int) -> float:
        return max(rows / ideal, ideal / rows) ** 2

    nearest = max(2 * round(ideal / 2), 4)
    fitting = [r for r in range(4, 2 * nearest, 2) if n % r == 0 and stretch(r) <= LARGEST_STRETCH]
    rows = min(fitting, key=stretch, default=nearest)
    return max(round(n / rows), 3), rows


def lattice(columns: int, rows: int, periodic: bool) -> Lattice:
    """Odd rows are shifted by half a site. Without periods, the outer sites are about 0 and 1."""
    row, column = np.indices((rows, columns)).reshape(2, -1)
    x = column + 0.5 * (row % 2)
    if periodic:
        places = np.column_stack([(x + 0.25) / columns, (row + 0.5) / rows])
    else:
        places = np.column_stack([(x - 0.25) / (columns - 1), row / (rows - 1)])
        kept = (row < rows - 1) & (column < columns - 1)
        row, column = row[kept], column[kept]
    here, right, above, diagonal = (
        (row + up) % rows * columns + (column + along) % columns
        for up, along in ((0, 0), (0, 1), (1, 0), (1, 1))
    )
    even = np.column_stack([here, right, above, right, diagonal, above])
    odd = np.column_stack([here, right, diagonal, here, diagonal, above])
    return Lattice(places, np.where(row[:, None] % 2, odd, even).reshape(-1, 3))
