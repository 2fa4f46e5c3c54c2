"""Whether wrapping sets in where the adhesion pays for the bending."""

import pandas as pd

from analysis.extensions.plan import Extensions
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, Kind, positive_in_all

TOLERANCE = 0.25
SETTLED = 200_000  # steps


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    late = table[table["time"] > 0.75 * table["time"].max()]
    shares = late.groupby(["strength", "repeat"], as_index=False)["wrapped"].mean()

    def beyond_half(sign: int) -> Claim:
        own = shares[sign * (shares["strength"] - 1) >= TOLERANCE].groupby("strength")["wrapped"]
        side, word = ("above", "more") if sign > 0 else ("below", "less")
        return positive_in_all(
            f"With an adhesion {TOLERANCE:.0%} {side} 2κ/R² or further, {word} than half is "
            "wrapped",
            f"the wrapped share {side} ½, by > 0",
            [mean_of_values(sign * (values - 0.5)) for _, values in own],
        ).counted_as(Kind.OURS)

    short = "the runs are short" if plan.wrapping_steps < SETTLED else None
    return at_smaller_scale([beyond_half(-1), beyond_half(1)], short)
