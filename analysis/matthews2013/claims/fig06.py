"""What the paper says of the bud of Fig. 6."""

import pandas as pd

from analysis.matthews2013.claims.budding import MOST_RUNS, of_size
from analysis.matthews2013.coats import BUD, is_bud
from analysis.matthews2013.plan import Matthews2013
from analysis.tables import padded
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import Claim
from pyclathrin.pipeline.counts import Share, occurs

HEIGHT = 5.0  # in sigma: a bud lifts the membrane by at least a cage's radius
ROUND = 0.1  # the most roughness of a coat that counts as spherical
SMALL_CLUSTER = 5  # the fewest triskelia that close a face


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    rows = padded(padded(table, "repeat", fill=0), "roughness")
    runs = [run for _, run in rows.groupby("repeat")]
    buds = [run for run in runs if _has_budded(run.iloc[-1])]
    bud = occurs(
        f"Free triskelia can pull a bud {HEIGHT:g} σ high, with {BUD}",
        Share(len(buds), len(runs)),
        MOST_RUNS,
    )
    merge = occurs(
        f"A bud's coat can gain {SMALL_CLUSTER} or more at once, as the next largest loses as many",
        Share.of(map(_has_merged, buds)),
        MOST_RUNS,
    )
    spherical = occurs(
        "The coat is roughly spherical",
        Share.of(run["roughness"].iloc[-1] < ROUND for run in buds),
        MOST_RUNS,
    ).noting(f"Its hubs must be within {ROUND:.0%} (rms) of a sphere.")
    return of_size(
        plan.bud_size,
        [
            bud.part_of("M5", "bud"),
            merge.part_of("M5", "merge"),
            needing(table, "roughness", spherical),
        ],
    )


def _has_budded(end: pd.Series) -> bool:
    return is_bud(end["largest_coat"], end["closing_angle"]) and end["height"] >= HEIGHT


def _has_merged(run: pd.DataFrame) -> bool:
    gains, losses = run["largest_coat"].diff(), -run["second_coat"].diff()
    return bool(((gains >= SMALL_CLUSTER) & (losses >= SMALL_CLUSTER)).any())
