"""What Tables 1 and 2 share: rows of body-frame vectors."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.patchy.tables import Vector
from pyclathrin.pipeline.claims import Claim, Verdict, close_to

ROUNDING = 1e-5  # of a vector given to five decimals


def vector_table(rows: Iterable[tuple[str, str, Vector]], partner: str) -> pd.DataFrame:
    """Return the rows (bead, partner, vector), numbered within each bead as in the paper."""
    table = pd.DataFrame(
        [(bead, other, *vector) for bead, other, vector in rows],
        columns=["bead", partner, "x", "y", "z"],
    )
    table.insert(1, "index", table.groupby("bead").cumcount() + 1)
    return table


def vector_claims(table: pd.DataFrame) -> list[Claim]:
    lengths = np.linalg.norm(table[["x", "y", "z"]], axis=1)
    worst = Estimate(float(np.abs(lengths - 1).max()), 0.0)
    return [
        Claim(
            "The values of the vectors",
            "as printed",
            "taken from the paper",
            "",
            Verdict.CALIBRATED,
        ),
        close_to("They are unit vectors: the largest departure from 1", worst, 0, ROUNDING),
    ]
