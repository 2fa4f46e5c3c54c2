"""Takes the steps out of a surface that was traced round the voxels of a segmentation."""

import numpy as np

from pyclathrin.surface.graphs import summed_by
from pyclathrin.surface.record import Surface

FEWEST_VERTICES = 100  # a coarser mesh means its corners
STEEP, FLAT = np.radians(25), np.radians(0.5)
# The least shares of the edges, in a staircase. Thermal noise has steep folds, but no flat ones.
CONCAVE_SHARE, FLAT_SHARE = 0.05, 0.2
# Taubin's (1995) pair of steps damps ripples of a few edges, and does not shrink the shape.
SHRINK, INFLATE, ROUNDS = 0.5, -0.52, 30


def without_voxel_steps(surface: Surface) -> Surface:
    """Return a `cleaned` surface, smoothed if it is a staircase. Its boundary stays in place."""
    folds = surface.folds
    is_stepped = np.mean(folds < -STEEP) > CONCAVE_SHARE and np.mean(abs(folds) < FLAT) > FLAT_SHARE
    if len(surface.vertices) < FEWEST_VERTICES or not is_stepped:
        return surface
    ends, weights = surface.edges.T.ravel(), ~surface.on_boundary / surface.degrees
    for rate in ROUNDS * (SHRINK, INFLATE):
        along = surface.vectors(surface.edges)
        pulls = summed_by(ends, np.vstack([along, -along]), len(surface.vertices))
        surface = surface.moved(surface.vertices + rate * weights[:, None] * pulls)
    return surface
