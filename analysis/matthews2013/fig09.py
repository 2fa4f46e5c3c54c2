"""Fig. 9: the largest cluster and the frame in single runs."""

import numpy as np
import pandas as pd

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, PAPER, ROWS_PER_FRAME
from analysis.matthews2013.plan import Matthews2013
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, given, holds, inconclusive_misses, positive, untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

WINDOW = 2 * ROWS_PER_FRAME  # rows: a 25th of the run
LARGEST_CHANGES = {"r_frame": 7.0, "n_border": 80.0}
ROUNDING = 1.15  # the paper says "about"


def make(plan: Matthews2013) -> Result:
    columns = ["time", "largest_cluster", "r_frame", "n_border"]
    runs = [coats.history(spec)[columns] for spec in plan.bud_runs]
    figure = style.new_figure(6.5, 6.0)
    cluster, frame = figure.subplots(2, 1, sharex=True)
    for number, run in enumerate(runs):
        colour = style.PALETTE[number % len(style.PALETTE)]
        cluster.plot(run["time"], run["largest_cluster"], color=colour)
        frame.plot(run["time"], run["r_frame"], color=colour)
    cluster.set(title="(a)", ylabel="$N_{max}$", ylim=0)
    frame.set(title="(b)", xlabel="t ($t_0$)", ylabel="$r_{frame}$ (σ)")

    windows = [run.iloc[1:].groupby(np.arange(len(run) - 1) // WINDOW).mean() for run in runs]
    control = coats.buds(plan.bud_runs)
    claims = [_jumps(windows), *(_change(name, windows, plan) for name in LARGEST_CHANGES)]
    return Result(
        figure,
        inconclusive_misses((given(control, claim) for claim in claims), plan.bud_size.shortfall),
        f"{FIG6} (kT): {plan.bud_size}, a colour each. The paper has {PAPER}.",
        pd.concat(dict(enumerate(runs)), names=["repeat"]).reset_index(level=0),
    )


def _jumps(windows: list[pd.DataFrame]) -> Claim:
    steps = pd.concat([own.diff().dropna() for own in windows])
    claim = "r_frame rises fastest when the largest cluster does"
    expected = "their steps over a 25th of the run correlate: Fisher's z > 0"
    if steps["largest_cluster"].std() == 0:
        return untested(claim, expected, "no cluster grew")
    correlation = steps["r_frame"].corr(steps["largest_cluster"])
    z = Estimate(float(np.arctanh(correlation)), (len(steps) - 3) ** -0.5)
    return Claim.of(claim, expected, z, positive(z))


def _change(name: str, windows: list[pd.DataFrame], plan: Matthews2013) -> Claim:
    claim = f"{name} changes by at most about {LARGEST_CHANGES[name]:g}"
    limit = ROUNDING * LARGEST_CHANGES[name]
    if not plan.bud_size.is_the_papers:
        return untested(claim, f"under {limit:g}", "it needs the paper's size and length")
    change = max(np.ptp(own[name]) for own in windows)
    return Claim(claim, f"under {limit:g}", f"{change:.3g}", "", holds(change < limit))
