"""What the paper says of its phase diagram. Each run is an independent trial."""

import pandas as pd

from analysis.giani2017.claims.shortfalls import SAMPLED, short, small_seed, unlike_seed
from analysis.giani2017.plan import ABOUT, LEAST_AM, LEAST_CA, Giani2017
from analysis.tables import padded
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, untested
from pyclathrin.pipeline.counts import Share, mostly, occurs, prevented


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    table = padded(padded(table, "repeat", fill=0), "seed_tethers", "seed_depth")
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
    borders = {"ε_Am": am <= LEAST_AM + ABOUT, "ε_CA": ca <= LEAST_CA + ABOUT}
    nucleation = [
        occurs("Rings close from solution where ε_CA ≥ 7 and ε_Am ≥ 9", inside, 0.5).part_of(
            "G3", "inside"
        ),
        *(
            occurs(
                f"They close there within {ABOUT:g} kT of the border in {name}",
                Share.of(closes[strong_am & strong_ca & near]),
                0.5,
            ).part_of("G3", f"border in {name}")
            for name, near in borders.items()
        ),
        outside.part_of("G3", "outside"),
        prevented(
            "No ring closes away from the membrane", Share.of(table["rings_in_bulk"] > 0), inside
        ),
    ]
    lasts, once = table["patch_lasts"], table["repeat"] == 0  # a point has a single patch
    patches = [
        mostly(
            "A tethered patch persists where ε_CA ≥ 7 and ε_Am ≥ 9",
            Share.of(lasts[strong_am & strong_ca & once]),
        ),
        occurs("A patch is lost where both are weaker", Share.of(~lasts[weak_am & weak_ca]), 0.7),
    ]
    unlike = SAMPLED if plan.phase_sampling == "equilibrium" else short(plan.phase_steps) or hurried
    seed = small_seed(plan.phase_cap_size) or unlike_seed(
        table["seed_tethers"], table["seed_depth"]
    )
    return [
        *at_smaller_scale(nucleation, unlike),
        *at_smaller_scale(patches, unlike or seed),
    ]
