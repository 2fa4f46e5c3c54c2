"""Fig. 9: the largest cluster and the frame in single runs."""

import pandas as pd

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, PAPER
from analysis.matthews2013.plan import Matthews2013
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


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

    colours = "Each run has its own colour. " if plan.bud_size.repeats > 1 else ""
    return Result(
        figure,
        [],
        f"The curves are of {plan.bud_size}, with {FIG6} in kT. {colours}The paper has {PAPER}.",
        pd.concat(dict(enumerate(runs)), names=["repeat"]).reset_index(level=0),
    )
