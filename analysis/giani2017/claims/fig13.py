"""What the paper says of the coats that each variant of AP2 builds."""

import numpy as np
import pandas as pd

from analysis.giani2017.claims.shortfalls import at_own_clicks, brief, crowded
from analysis.giani2017.plan import ADAPTOR_VARIANTS, Giani2017
from analysis.tables import estimate, exact, padded
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.segmented import Proteins
from pyclathrin.pipeline.caveats import at_smaller_scale, checks, needing
from pyclathrin.pipeline.claims import Claim, Kind, close_to, positive, positive_in_all
from pyclathrin.pipeline.counts import Share, more_often, occurs

LEAST_SHARE = 0.25  # of the runs; the paper gives none, but draws such coats upside down


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    rows = padded(table, "runs", "runs_with_coat", "runs_upside_down", fill=0)
    rows = rows.set_index("adaptor")

    def mean(adaptor: str, name: str) -> Estimate:
        return estimate(rows.loc[adaptor], name, plan.pit_repeats - 1)

    def stands(adaptor: str, sign: int) -> Claim:
        found = mean(adaptor, "coats")
        return Claim.of(
            f"Coats grow {'upright' if sign > 0 else 'upside down'}: {adaptor}",
            f"orientation {'>' if sign > 0 else '<'} 0",
            found,
            positive(found.times(sign)),
        )

    def share(adaptor: str, outcome: str) -> Share:
        return Share(*rows.loc[adaptor, [outcome, "runs"]].astype(int))

    long, wild = (share(name, "runs_upside_down") for name in ("long linker", "wild type"))

    def counted(claim: Claim) -> Claim:
        (limited,) = at_smaller_scale(
            at_smaller_scale([claim], crowded(plan, *ADAPTOR_VARIANTS)),
            brief(plan, plan.mutant_steps),
            hit_stands="a short run has less time to grow a coat",
        )
        return needing(table, "runs", limited)

    def grows(adaptor: str) -> Claim:
        found = share(adaptor, "runs_with_coat")
        return counted(occurs(f"Coats grow: {adaptor}", found, 0.5).part_of("G7", "coats"))

    inward = positive_in_all(
        "Without β2, coats bend the membrane inward", "depth > 0 σ", [mean("no β2", "depth")]
    )
    seen = occurs("With a long linker, upside-down coats occur", long, LEAST_SHARE)
    more = more_often("They are more common than with the wild type", long, wild)
    by_variant = {
        "wild type": [stands("wild type", 1)],
        "no β2": [
            grows("no β2"),
            stands("no β2", 1).part_of("G7", "upright without β2"),
            needing(table, "depth", inward).part_of("G7", "inward without β2"),
        ],
        "no β1": [grows("no β1"), stands("no β1", -1).part_of("G7", "upside down")],
        "long linker": [
            counted(seen.part_of("G8", "long linker")),
            needing(table, "runs", more.counted_as(Kind.OURS)),
        ],
    }
    claims = [own for name, found in by_variant.items() for own in at_own_clicks(plan, name, found)]
    stretch = _mean_length(ADAPTOR_VARIANTS["long linker"]["k01"]) / _mean_length(Proteins().k01)
    tripled = close_to("k01 = 1 about triples the free linker's length", exact(stretch), 3, 0.3)
    return [*at_smaller_scale(claims, crowded(plan, *ADAPTOR_VARIANTS)), *checks([tripled])]


def _mean_length(stiffness: float) -> float:
    length = Proteins().l01
    r = np.linspace(0, length, 10_001)
    return float(
        np.average(r, weights=r**2 * (1 - (r / length) ** 2) ** (stiffness * length**2 / 2))
    )
