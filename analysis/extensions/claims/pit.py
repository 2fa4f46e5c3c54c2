"""Whether a growing pit gets a neck."""

import pandas as pd

from analysis.extensions.plan import Extensions
from pyclathrin.pipeline.claims import Claim, Kind
from pyclathrin.pipeline.counts import Share, occurs


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    necked = (table["closing_angle"] > 90) & (table["neck_radius"] > 0)
    claim = occurs("A pit that goes on growing reaches a neck", Share.of([necked.any()]), 0.5)
    return [claim.counted_as(Kind.OURS)]
