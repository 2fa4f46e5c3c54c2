"""What the supplement's methods say of the rate of net assembly."""

import pandas as pd

from analysis.castle2013.claims.rates import ON_FACTOR, near
from analysis.castle2013.plan import Castle2013
from analysis.tables import first, over, padded, where
from pyclathrin.pipeline.caveats import at_smaller_scale, resting_on
from pyclathrin.pipeline.claims import Claim, Kind, untested

PAPER_SECONDS = 60
PENALISED = ("two-neighbour penalty", "both penalties")
EQUAL_GROWTH = "With {} and the paper's stronger bond, net assembly is as fast as with none"
VARIANT = "Variant in which a penalty slows loss too: with {}, it is as fast as with none"


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    # The first release had only the variant.
    speeds = where(padded(table, "slows_loss", fill=True), quantity="dimers_per_second")
    free = first(where(speeds, condition="no penalty"), "value", plan.tip_runs - 1)

    def as_fast(text: str, name: str, slows_loss: bool) -> Claim:
        rows = where(speeds, condition=name, slows_loss=slows_loss)
        speed = first(rows, "value", plan.tip_runs - 1)
        claim = near(text.format(name), over(speed, free), 1, ON_FACTOR)
        missing = "no run has this penalty on addition only"
        return claim if len(rows) else untested(claim.claim, claim.expected, missing)

    claims = [as_fast(EQUAL_GROWTH, name, False).part_of("C6", name) for name in PENALISED]
    claims += [
        as_fast(VARIANT, name, True).counted_as(Kind.OURS)
        for name in PENALISED
        if len(where(speeds, condition=name, slows_loss=True))
    ]
    short = f"the runs last {plan.tip_seconds} s, not the paper's {PAPER_SECONDS}"
    return resting_on(
        "the penalties that our calibrated geometry gives, an inferred lateral free energy, and "
        "our reading that the paper's on-rate penalties do not slow loss",
        at_smaller_scale(claims, short if plan.tip_seconds < PAPER_SECONDS else None),
    )
