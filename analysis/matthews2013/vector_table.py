"""What Tables 1 and 2 share: rows of body-frame vectors."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.patchy import PUBLISHED, Shape
from pyclathrin.models.patchy.tables import Vector, unit
from pyclathrin.pipeline.claims import Claim, Kind, close_to

ROUNDING = 1e-5  # of a vector given to five decimals


Rows = Callable[[Shape], Iterable[tuple[str, str, Vector]]]  # bead, partner, vector


def vector_table(rows: Rows, found: Shape, partner: str) -> pd.DataFrame:
    """Return the paper's rows beside those `found`, numbered within each bead as in the paper."""
    table = pd.DataFrame(
        [
            (
                bead,
                other,
                *vector,
                *ours,
                np.arccos(np.minimum(unit(vector) @ unit(ours), 1)) / np.pi,
            )
            for (bead, other, vector), (*_, ours) in zip(rows(PUBLISHED), rows(found), strict=True)
        ],
        columns=["bead", partner, "x", "y", "z", "our_x", "our_y", "our_z", "angle/π"],
    )
    table.insert(1, "index", table.groupby("bead").cumcount() + 1)
    return table


def vector_claims(table: pd.DataFrame) -> list[Claim]:
    lengths = np.linalg.norm(table[["x", "y", "z"]], axis=1)
    worst = Estimate(float(np.abs(lengths - 1).max()), 0.0)
    return [close_to("They are unit vectors: the largest departure from 1", worst, 0, ROUNDING)]


def found_again(what: str, difference: float, limit: float, units: str) -> Claim:
    """The limit is the paper's largest difference between its own searches."""
    text = f"A search finds these {what} again: the largest difference"
    return close_to(text, Estimate(float(difference), 0.0), 0, limit, units).counted_as(Kind.OURS)
