"""What the paper says of the largest cluster and the frame in single runs."""

import numpy as np
import pandas as pd

from analysis.matthews2013.buds import ROWS_PER_FRAME
from analysis.matthews2013.claims.budding import of_size
from analysis.matthews2013.plan import Matthews2013
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.pipeline.claims import Claim, holds, positive, unless_refuted, untested, within

WINDOW = 2 * ROWS_PER_FRAME  # rows: a 25th of the run
LARGEST_CHANGES = {"r_frame": 7.0, "n_border": 80.0}
# Of the paper's largest change. Its buds are alike, so a typical one cannot be far below that.
LEAST, MOST = 0.65, 1.15


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    windows = [
        run.iloc[1:].groupby(np.arange(len(run) - 1) // WINDOW).mean()
        for _, run in table.groupby("repeat")
    ]
    return of_size(
        plan.bud_size, [_jumps(windows), *(_change(name, windows) for name in LARGEST_CHANGES)]
    )


def _jumps(windows: list[pd.DataFrame]) -> Claim:
    steps = pd.concat([own.diff().dropna() for own in windows])
    claim = "r_frame rises fastest when the largest cluster does"
    expected = "their steps over a 25th of the run correlate: Fisher's z > 0"
    if steps["largest_cluster"].std() == 0:
        return untested(claim, expected, "no cluster grew")
    correlation = steps["r_frame"].corr(steps["largest_cluster"])
    z = Estimate(float(np.arctanh(correlation)), (len(steps) - 3) ** -0.5, len(steps) - 2)
    return Claim.of(claim, expected, z, positive(z))


def _change(name: str, windows: list[pd.DataFrame]) -> Claim:
    quoted, changes = LARGEST_CHANGES[name], [np.ptp(own[name]) for own in windows]
    low, high, mean = LEAST * quoted, MOST * quoted, mean_of_values(changes)
    return Claim.of(
        f"{name} changes by up to about {quoted:g}",
        f"a mean of {low:g} to {high:g}, and no run above that",
        mean,
        unless_refuted(
            within(mean, (high + low) / 2, (high - low) / 2), holds(max(changes) < high)
        ),
    ).leaning_against(mean.value < low)
