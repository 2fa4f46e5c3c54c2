"""Whether the free energies of necks have settled, and what a coat does to the barrier."""

import numpy as np
import pandas as pd

from analysis.extensions.plan import Extensions
from analysis.tables import padded
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, Kind, all_close_to, positive_in_all

AGREEMENT = 5.0  # kT, between the two starts; it is a tenth of the bare tube's work
DOF = 4  # the errors are from five blocks, at the least
WORK = 10.0  # kT; a neck would not often gather more by chance


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    # The first release scanned prepared buds, and its table has no profiles.
    table = padded(table, "neck", "start", "coordinate", "free_energy", "error")
    claims = []
    for name in plan.necks():
        own = table[table["neck"] == name].dropna(subset="free_energy")
        wide, narrow = (
            own[(own["start"] == start) & (own["repeat"] == 0)] for start in ("wide", "narrow")
        )
        both = [rows for rows in (wide, narrow) if len(rows)]
        radius = max((rows["coordinate"].min() for rows in both), default=np.nan)
        works = [_work(rows, radius) for rows in both]
        claims += [
            all_close_to(
                f"Both starts need the same work to narrow the {name}: the difference",
                [works[0].minus(other) for other in works[1:]],
                0,
                AGREEMENT,
                "kT",
            ),
            positive_in_all(
                f"The {name} takes over {WORK:g} kT of work before it breaks",
                f"the work less {WORK:g} > 0 kT",
                [work.minus(Estimate(WORK, 0)) for work in works],
            ),
        ]
    return [claim.counted_as(Kind.OURS) for claim in claims]


def _work(rows: pd.DataFrame, radius: float) -> Estimate:
    """Return the free energy at a `radius`, above the lowest."""
    value, error = (
        np.interp(radius, rows["coordinate"], rows[c]) for c in ("free_energy", "error")
    )
    lowest = rows["error"].iloc[rows["free_energy"].argmin()]
    # The two ends of a profile err in opposite directions, so their errors add.
    return Estimate(float(value), float(error + lowest), DOF)
