"""What the paper says of the membrane under coats of adaptors that lack β1."""

import pandas as pd

from analysis.giani2017.claims.shortfalls import at_own_clicks, crowded
from analysis.giani2017.coats import late_mean
from analysis.giani2017.plan import Giani2017
from analysis.tables import first
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, Kind, positive

OUTWARD = "The membrane bulges outward under {}"


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    patch = table[table["run"].str.contains("patch")]
    grown, prepared = (
        Claim.of(OUTWARD.format(what), "depth < 0 σ", depth, positive(depth.times(-1)))
        for what, depth in (
            ("the grown coat", first(table, "grown_depth")),
            ("a prepared upside-down patch", late_mean(patch, "depth")),
        )
    )
    grown = needing(table, "grown_depth", grown).part_of("G7", "outward")
    limited = at_smaller_scale([grown], crowded(plan, "no β1"))
    return [*at_own_clicks(plan, "no β1", limited), prepared.counted_as(Kind.OURS)]
