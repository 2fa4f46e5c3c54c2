"""What the paper says of a quench to a curvature against the vesicle's."""

import pandas as pd

from analysis.noguchi2016.claims import genus
from analysis.noguchi2016.plan import DENSE, Noguchi2016
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import Claim, positive_in_all
from pyclathrin.pipeline.counts import Share, occurs, often

SPARSE = 0.6
RARE = 0.1  # of the whole grid, most of whose edges are too strong to tear
# Of the torn vesicles. The paper names two fates, division and partial connection, and no shares.
OFTEN = 0.3


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ends = genus.Ends(plan, table)
    rows, high = ends.rows, genus.high_genus(ends, -1)
    dense = rows[(rows["density"] >= DENSE) & (genus.net_genus(rows) >= genus.HIGH_GENUS)]
    inside_out = positive_in_all(
        "At a high density of rods the torn vesicle turns inside out",
        "the mean of −u · r, with r from its centre, > 0 σ",
        [mean_of_values(-dense["sidedness"])],
    )
    sparse = rows[rows["density"] <= SPARSE]
    torn = sparse[genus.has_torn(sparse)]
    tears = occurs(
        "At a low density of rods a vesicle can tear", Share(len(torn), len(sparse)), RARE
    )
    divides = often(
        "At a low density of rods a torn vesicle often divides", Share.of(torn["pieces"] > 1), OFTEN
    )
    # Tables that lack this column have the sidedness of a single run only.
    inside_out = needing(table, "whole_before", inside_out)
    return [
        *ends.limit([high.part_of("N7", "high genus"), inside_out.part_of("N7", "inside out")]),
        *ends.limit(
            [tears.part_of("N8", "tears"), divides.part_of("N8", "divides")],
            slow=True,
            hit_stands="what has torn or divided has done so in a longer run too",
        ),
        *ends.limit(genus.trends(ends, -1).values()),
        *ends.limit(genus.snapshots(ends, high, -1), slow=True),
    ]
