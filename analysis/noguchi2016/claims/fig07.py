"""What the paper says of a quench to a curvature of the vesicle's own sign."""

import pandas as pd

from analysis.noguchi2016.claims import genus
from analysis.noguchi2016.plan import Noguchi2016, fragile
from pyclathrin.pipeline.claims import Claim, close_to


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ends = genus.Ends(plan, table)
    high = genus.high_genus(ends, 1)
    saturation = "At the lowest edge tension and k_r = 8 the genus saturates near 10"
    return ends.limit(
        [
            high.part_of("N5", "high genus"),
            *(claim.part_of("N5", part) for part, claim in genus.trends(ends, 1).items()),
            close_to(saturation, ends.mean(fragile(1)), 10, genus.TOLERANCE),
        ]
    ) + ends.limit(genus.snapshots(ends, high, 1), slow=True)
