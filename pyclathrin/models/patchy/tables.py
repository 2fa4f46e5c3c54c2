"""The triskelion's shape and patches: Tables 1 and 2 and Sec. A.1 of Matthews and Likos (2013)."""

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats

Vector = tuple[float, float, float]

BEADS = "ABCDE"
BEAD_MASS = 5.0
BOND_LENGTH = 0.81597

# Table 1. A bead's bending vector towards the previous bead is minus that bead's outward one.
OUTWARD: dict[str, list[Vector]] = {
    "A": [
        (0.95812, -0.28261, 0.04633),
        (-0.68000, -0.68086, -0.27208),
        (-0.19950, 0.96347, -0.17868),
    ],
    "B": [(0.80148, -0.32975, -0.49889)],
    "C": [(0.73354, 0.08292, -0.67456)],
    "D": [(0.14136, -0.48848, -0.86105)],
    "E": [],
}
BOND_TWIST: dict[str, Vector] = {
    "A": (0.19081, 0.00000, -0.98163),  # also the threefold axis, which points into a cage
    "B": (-0.20924, 0.11629, -0.97092),
    "C": (-0.55936, 0.26125, -0.78668),
    "D": (-0.81931, 0.22663, -0.52665),
    "E": (-0.87421, 0.34653, -0.34012),
}

# Table 2
PATCHES: dict[str, Vector] = {
    "B1": (0.49296, 0.78900, -0.36669),
    "B2": (-0.31730, -0.43760, -0.84132),
    "C1": (0.52052, 0.79423, 0.31345),
    "C2": (-0.40401, -0.09107, -0.91021),
    "D1": (0.82034, -0.13387, 0.55599),
    "E1": (0.62525, -0.39778, 0.67144),
}
PATCH_TWIST: dict[str, Vector] = {
    "B": (0.84037, -0.54084, -0.03577),
    "C": (-0.84655, 0.53135, 0.03203),
    "D": (-0.14006, -0.97990, -0.14203),
    "E": (0.24275, 0.92872, 0.28026),
}
LINKING_PATCHES = ("B1", "C1")
ATTRACTING_PATCHES = (LINKING_PATCHES, ("B2", "D1"), ("C2", "E1"))
LINK_THRESHOLD = 0.25  # linking beads are bound below this energy, in units of -eps_tt

# (plateau, ramp) of the angular factors, in radians
CONE_WINDOW = (0.3, 0.2)
TWIST_WINDOW = (0.6, 0.4)

CORE_RANGE = 2 ** (1 / 6)
SPLINE_START = (26 / 7) ** (1 / 6)
CUTOFF = 67 / 48 * SPLINE_START


BOND_LABELS = ("AB1", "AB2", "AB3", "BC", "CD", "DE")

# One triskelion: the hub, then B, C, D and E of each leg. A bond is (inner, outer, type).
BEAD_TYPES = [0, *3 * [1, 2, 3, 4]]
BONDS = [
    (4 * leg + k if k else 0, 4 * leg + k + 1, 2 + k if k else leg)
    for leg in range(3)
    for k in range(4)
]


def unit(vector: ArrayLike) -> Floats:
    values = np.asarray(vector, dtype=np.float64)
    return np.asarray(values / np.linalg.norm(values, axis=-1, keepdims=True))


AXIS = unit(BOND_TWIST["A"])
