"""The known shape of a vesicle at reduced volume 0.62, which checks the Helfrich mesh."""

import pandas as pd

from analysis import sheets
from analysis.extensions.plan import Extensions
from analysis.tables import first
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.pipeline.caveats import at_smaller_scale, checks, needing
from pyclathrin.pipeline.claims import Claim, close_to, positive_in_all

RELAXED = 50_000  # steps


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    depths = (mean_of_series(sheets.warm(table)[side]) for side in ("upper", "lower"))
    shape = positive_in_all("It becomes biconcave", "both dimples deeper than 0", depths)
    volume = close_to("It keeps its reduced volume", first(table, "reduced_volume"), 0.62, 0.005)
    short = "the run is short" if plan.vesicle_steps < RELAXED else None
    return checks([*at_smaller_scale([shape], short), needing(table, "reduced_volume", volume)])
