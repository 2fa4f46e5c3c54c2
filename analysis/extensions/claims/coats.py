"""Whether coats grow into buds, and curve alike, on the two kinds of membrane."""

import pandas as pd

from analysis.extensions.coat_runs import KINDS
from analysis.extensions.plan import Extensions
from analysis.tables import first, padded, where
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, Kind, close_to
from pyclathrin.pipeline.counts import Share, occurs

TOLERANCE = 0.15
LONG_RUN = 4_000_000  # steps


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    ends = padded(table, "released", fill=False).drop_duplicates(
        ["membrane", "repeat"], keep="last"
    )
    grown = [
        occurs(
            f"The coat grows past a hemisphere on the {kind} membrane",
            Share.of(where(ends, membrane=kind)["closing_angle"] > 90),
            0.5,
        )
        for kind in KINDS
    ]
    released = occurs(
        "A coat that grew from a flat lattice releases a vesicle",
        Share.of(where(ends, membrane="meshless")["released"]),
        0.5,
    )
    claims = at_smaller_scale(
        [*grown, needing(table, "released", released)],
        "the runs are short" if plan.coat_steps < LONG_RUN else None,
        hit_stands="a short run has less time to grow a bud",
    )
    title = "A lattice of 24 curves alike on both: the difference over the mesh's curvature"
    alike = close_to(title, first(table, "lattice_gap"), 0, TOLERANCE)
    return [
        claim.counted_as(Kind.OURS) for claim in (*claims, needing(table, "lattice_gap", alike))
    ]
