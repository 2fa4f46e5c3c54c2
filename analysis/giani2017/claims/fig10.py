"""What the paper says of its phase diagram. Each point of the grid is an independent trial."""

import pandas as pd

from analysis.giani2017.claims.shortfalls import short, small_seed
from analysis.giani2017.plan import Giani2017
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, untested
from pyclathrin.pipeline.counts import Share, mostly, occurs, prevented

LEAST_AM, LEAST_CA = 9.0, 7.0  # for assembly, in the paper
ABOUT = 1.0  # kT: a point is outside the paper's region only by this much


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    am, ca, closes = table["eps_am"], table["eps_ca"], table["rings_closed"] > 0
    strong_am, strong_ca = am >= LEAST_AM, ca >= LEAST_CA
    weak_am, weak_ca = am <= LEAST_AM - ABOUT, ca <= LEAST_CA - ABOUT
    inside = Share.of(closes[strong_am & strong_ca])
    outside = prevented(
        "No ring closes at weaker clicks", Share.of(closes[weak_am | weak_ca]), inside
    )
    if not ((weak_am & strong_ca).any() and (weak_ca & strong_am).any()):
        outside = untested(outside.claim, outside.expected, "the grid does not cross both borders")
    hurried = "the moves are faster than the paper's" if plan.pit_rates else None
    nucleation = [
        occurs("Rings close from solution where ε_CA ≥ 7 and ε_Am ≥ 9", inside, 0.5).part_of(
            "G3", "inside"
        ),
        outside.part_of("G3", "outside"),
        prevented(
            "No ring closes away from the membrane", Share.of(table["rings_in_bulk"] > 0), inside
        ),
    ]
    lasts = table["patch_lasts"]
    patches = [
        mostly(
            "A tethered patch persists where ε_CA ≥ 7 and ε_Am ≥ 9",
            Share.of(lasts[strong_am & strong_ca]),
        ),
        occurs("A patch is lost where both are weaker", Share.of(~lasts[weak_am & weak_ca]), 0.7),
    ]
    unlike = short(plan.phase_steps) or hurried
    return [
        *at_smaller_scale(nucleation, unlike),
        *at_smaller_scale(patches, unlike or small_seed(plan.phase_cap_size)),
    ]
