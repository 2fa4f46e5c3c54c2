"""Whether a tightening helix narrows a tube, and breaks it."""

import pandas as pd

from analysis.extensions.plan import Extensions
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.claims import Claim, Kind, positive_in_all
from pyclathrin.pipeline.counts import Share, occurs


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    whole = table[table["whole"]].groupby("repeat")["tube_radius"]
    narrows = positive_in_all(
        "The helix narrows the tube by over a quarter before it tears",
        "three quarters of its first radius, less its last whole one, > 0 σ",
        [mean_of_values(0.75 * whole.first() - whole.last())],
    )
    severed = Share.of(table.groupby("repeat")["severed"].any())
    found = [narrows, occurs("A helix that tightens to 1.2 σ severs the tube", severed, 0.5)]
    return [claim.counted_as(Kind.OURS) for claim in found]
