"""What the supplement's methods say of the rate of net assembly."""

import pandas as pd

from analysis.castle2013.claims.rates import ON_FACTOR, near
from analysis.castle2013.plan import Castle2013
from analysis.tables import first, over, where
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.caveats import at_smaller_scale, resting_on
from pyclathrin.pipeline.claims import Claim

PAPER_SECONDS = 60
EQUAL_GROWTH = "With {} and the paper's stronger bond, net assembly is as fast as with none"


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    def speed(condition: str) -> Estimate:
        rows = where(table, quantity="dimers_per_second", condition=condition)
        return first(rows, "value", plan.tip_runs - 1)

    claims = (
        near(
            EQUAL_GROWTH.format(name), over(speed(name), speed("no penalty")), 1, ON_FACTOR
        ).part_of("C6", name)
        for name in ("two-neighbour penalty", "both penalties")
    )
    short = f"the runs last {plan.tip_seconds} s, not the paper's {PAPER_SECONDS}"
    return resting_on(
        "our calibrated penalties and an inferred lateral free energy",
        at_smaller_scale(claims, short if plan.tip_seconds < PAPER_SECONDS else None),
    )
