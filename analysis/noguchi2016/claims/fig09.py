"""What the paper says of a curvature that grows slowly."""

import pandas as pd

from analysis.noguchi2016.claims import genus
from analysis.noguchi2016.plan import TAU, Noguchi2016, fragile
from analysis.tables import exact, where
from pyclathrin.pipeline.claims import Claim, positive_in_all, untested
from pyclathrin.pipeline.counts import Share, occurs, prevented

SLOW = 40 * TAU


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ends, fastest, slowest = genus.Ends(plan, table), plan.ramps(1)[0], plan.ramps(1)[-1]

    def ruptured(ramp_steps: int) -> Share:
        return Share.of(genus.has_torn(where(ends.rows, sign=1, ramp_steps=ramp_steps)))

    calmer = positive_in_all(
        "A slower ramp to positive curvature gives a lower genus",
        "fastest − slowest > 0",
        [ends.mean(fastest).minus(ends.mean(slowest))] if fastest != slowest else [],
    )
    whole = prevented(
        "Ramped over 40 τ to positive curvature, no vesicle ruptures",
        ruptured(SLOW),
        ruptured(fastest.ramp_steps),
    )
    torn = positive_in_all(
        "Ramped over 40 τ to negative curvature, vesicles still reach high genus",
        f"mean genus − {genus.HIGH_GENUS} > 0",
        [ends.mean(fragile(-1)._replace(ramp_steps=SLOW)).minus(exact(genus.HIGH_GENUS))],
    )
    whole, torn = (
        claim
        if any(ramp.ramp_steps == SLOW for ramp in plan.ramps(sign))
        else untested(claim.claim, claim.expected, "no such ramp is of 40 τ")
        for claim, sign in ((whole, 1), (torn, -1))
    )
    sudden = occurs("A quench to positive curvature ruptures a vesicle", ruptured(0), 0.5)
    final = "what has ruptured has done so in a longer run too"
    return [
        *ends.limit([sudden.part_of("N6", "ruptures")], slow=True, hit_stands=final),
        *ends.limit([whole.part_of("N6", "whole")], slow=True, miss_stands=final),
        *ends.limit([calmer, torn], slow=True),
    ]
