"""What the paper says of faulty buds. Each run that budded is one trial."""

import pandas as pd

from analysis.matthews2013.claims.budding import SOME_RUNS, of_size
from analysis.matthews2013.coats import is_bud
from analysis.matthews2013.plan import Matthews2013
from analysis.tables import padded
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import Claim, Verdict
from pyclathrin.pipeline.counts import Share, occurs

HEAD_SIZE, HEAD_ANGLE = 15, 60.0
COLUMNS = ("figure", "size", "closing_angle", "gaps", "second_size", "second_angle")


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    rows = padded(table, *COLUMNS)
    heads = (rows[["size", "second_size"]].min(axis=1) >= HEAD_SIZE) & (
        rows[["closing_angle", "second_angle"]].min(axis=1) > HEAD_ANGLE
    )
    budded = rows["size"].combine(rows["closing_angle"], is_bud).astype(bool) | heads

    def fault(text: str, has_it: pd.Series, least: float) -> Claim:
        return seen(text, has_it[budded], least)

    def seen(text: str, has_it: pd.Series, least: float) -> Claim:
        """The runs of Fig. 6 may be of the paper's size where those of the trends are not."""
        of_fig6, of_trends = (
            of_size(size, [occurs(text, Share.of(has_it[rows["figure"] == figure]), least)])[0]
            for size, figure in ((plan.bud_size, 6), (plan.trend_size, 8))
        )
        return needing(
            table, "gaps", of_fig6 if of_fig6.verdict == Verdict.REPRODUCED else of_trends
        )

    return [
        seen("Some runs end with a bud", budded, SOME_RUNS).part_of("M7", "buds"),
        fault("Some buds have gaps in their coats", rows["gaps"] > 0, SOME_RUNS)
        .noting("A gap is a ring of 8 or more besides the rim.")
        .part_of("M7", "gaps"),
        fault("Some buds have two separate cages", heads, SOME_RUNS / 2)
        .noting(f"Each must have {HEAD_SIZE} triskelia and close beyond {HEAD_ANGLE:g}°.")
        .part_of("M7", "two heads"),
    ]
