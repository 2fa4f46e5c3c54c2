"""What the paper says of the faces at the end of the runs."""

import pandas as pd

from analysis.matthews2013.claims.budding import SOME_RUNS, of_size
from analysis.matthews2013.plan import Matthews2013
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.claims import Claim, positive_in_all
from pyclathrin.pipeline.counts import Share, occurs


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    fives, sixes, sevens = (table.loc[table["sides"] == n, "faces"].to_numpy() for n in (5, 6, 7))
    pentagons = positive_in_all(
        "Pentagons generally outnumber hexagons",
        "their excess, averaged over all runs, > 0",
        [mean_of_values(fives - sixes, step=1)],
    )
    with_faces = fives + sixes + sevens > 0
    heptagons = occurs("Some runs form heptagons", Share.of(sevens[with_faces]), SOME_RUNS)
    return of_size(
        plan.trend_size,
        [pentagons.part_of("M7", "pentagons"), heptagons.part_of("M7", "heptagons")],
    )
