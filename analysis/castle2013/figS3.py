"""Fig. S3: broken contacts, rebinding and lifetimes of a longitudinal bond."""

import numpy as np
import pandas as pd
from scipy import stats

from analysis.castle2013 import sites
from analysis.castle2013.claims.figS3 import BREAKS
from analysis.castle2013.plan import Castle2013
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result
from pyclathrin.run_folder.rates import read_record
from pyclathrin.view import style

RADII, DIVISORS = (9, 9.5, 10, 11, 12), (5, 10, 20)  # as in the deck


def make(plan: Castle2013) -> Result:
    site = sites.Site(plan.unbinding_run())
    runs = read_record(plan.unbinding_run().folder, site.name, "off", "lifetimes")
    escapes = runs[runs["escaped"] == 1]
    breaks, lifetimes = escapes["breaks"].to_numpy(), escapes["lifetime"].to_numpy() / 1000
    figure = style.new_figure(8, 5.8)
    counts, returns, times, steps = figure.subplots(2, 2).ravel()

    if len(escapes):
        whole, fine = np.arange(max(breaks.max(), 60) + 1), np.linspace(0, lifetimes.max(), 200)
        counts.ecdf(breaks, color=style.BLUE, label=f"{len(escapes)} plain runs")
        counts.plot(whole, stats.geom.cdf(whole, 1 / breaks.mean()), "k", label="geometric fit")
        counts.plot(whole, stats.geom.cdf(whole, 1 / BREAKS), "k:", label="the paper's fit")
        counts.legend()
        times.ecdf(lifetimes, color=style.BLUE, label=f"{len(escapes)} plain runs")
        mean = runs["lifetime"].sum() / 1000 / len(escapes)
        times.plot(fine, -np.expm1(-fine / mean), "k", label=f"exponential, mean {mean:.0f} µs")
        times.legend()
    counts.set(title="A", xlabel="losses of all contacts before the escape")
    times.set(title="C", xlabel="lifetime (µs)")
    for axes in (counts, times):
        axes.set_ylabel("cumulative probability")

    rebinding = [site.get("p_rebinding", f"radius_{radius}") for radius in RADII]
    for run in plan.rebinding_runs:
        rebinding[RADII.index(11)] = sites.Site(run).get("p_rebinding", "precise")
    sites.draw_rates(returns, RADII, rebinding, color=style.BLUE)
    returns.axhline(0.01, color="black", ls=":")
    returns.set(title="B", xlabel="distance from the partner (nm)", ylabel="chance of rebinding")
    sites.log_scale(returns, [*rebinding, Estimate(0.01, 0)])

    by_step = [site.get("breaks_per_escape", f"divisor_{divisor}") for divisor in DIVISORS]
    sites.draw(steps, DIVISORS, by_step, color=style.BLUE)
    steps.axhline(BREAKS, color="black", ls=":", label="the paper, at λ = 10")
    steps.set(title="D  Ours: shorter steps see more losses", xlabel="λ", xticks=DIVISORS)
    steps.set(ylabel="losses of all contacts per escape", xlim=(0, 22), ylim=(0, 25))
    steps.legend(loc="lower right")

    off_rates = [site.get("k_off", f"divisor_{divisor}") for divisor in DIVISORS]
    table = pd.concat(
        [
            sites.rows("p_rebinding", rebinding, radius=RADII),
            sites.rows("breaks_per_escape", by_step, divisor=DIVISORS),
            sites.rows("k_off", off_rates, divisor=DIVISORS),
            pd.DataFrame({"quantity": "lifetime_us", "value": lifetimes, "breaks": breaks}),
        ]
    )
    longer = ", with a longer run at 11 nm" if plan.rebinding_runs else ""
    return Result(
        figure,
        [],
        f"A and C: of {len(runs)} plain runs of up to {plan.lifetime_limit / 1000:g} µs, "
        f"{len(escapes)} escaped. B and D: by splitting{longer}. {sites.RECONSTRUCTED} "
        f"{sites.BARS}",
        table,
    )
