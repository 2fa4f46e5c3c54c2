"""The frame round a sheet, with the defaults of fix mesh/frame."""

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Floats

HALF_WIDTH, HALF_HEIGHT, WALL = 0.5, 2.0, 0.18
REACH = HALF_WIDTH + WALL
ZONE_INWARD, ZONE_OUTWARD, ZONE_HALF_HEIGHT = 1.7, 2.6, 4.1


def near_zone(points: Floats, border: Floats, box: Floats) -> NDArray[np.bool_]:
    """Return which points the zone may repel, wherever a frame can hold the vertices `border`."""
    border_insets, insets = (np.minimum(x, box - x)[:, :2].min(axis=1) for x in (border, points))
    least, most = border_insets.max() - REACH, border_insets.min() + REACH
    # The zone keeps its area, so it is thinnest where the frame is largest.
    width = ZONE_INWARD + ZONE_OUTWARD
    sides = box[:2].sum() / 2
    hole = sides - 2 * (least + ZONE_INWARD)
    outer_face = least + ZONE_INWARD - (np.sqrt(hole**2 + 4 * width * (sides - width)) - hole) / 2
    skin = 2 ** (1 / 6) - 1
    level = np.abs(points[:, 2] - box[2] / 2) < ZONE_HALF_HEIGHT + skin
    return np.asarray(level & (insets > outer_face - skin) & (insets < most + ZONE_INWARD + skin))
