"""Fig. 10: the sizes of the faces at the end of the runs."""

import numpy as np
import pandas as pd

from analysis.matthews2013.buds import FIG10, PAPER, Conditions
from analysis.matthews2013.fig08 import COLOURS
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

SIDES = range(4, 8)
BAR = 0.2


def make(plan: Matthews2013) -> Result:
    rows = []
    for conditions in FIG10:
        for spec in plan.trend_runs[conditions]:
            faces = cages.classify(cages.hub_graph(load(spec.folder).frame())).faces
            rows += [(*conditions, spec.repeat, sides, faces.get(sides, 0)) for sides in SIDES]
    table = pd.DataFrame(rows, columns=[*Conditions._fields, "repeat", "sides", "faces"])
    figure = style.new_figure(8.0, 3.9)
    panels = figure.subplots(1, 2, sharey=True)
    for letter, axes, (lambda_b, own) in zip("ab", panels, table.groupby("lambda_b"), strict=True):
        for place, ((eps_mt, eps_tt), colour) in enumerate(COLOURS.items()):
            counts = own[(own["eps_mt"] == eps_mt) & (own["eps_tt"] == eps_tt)].groupby("sides")[
                "faces"
            ]
            axes.bar(
                np.array(SIDES) + BAR * (place - 1.5),
                counts.mean(),
                BAR,
                yerr=counts.std() if plan.trend_size.repeats > 1 else None,
                color=colour,
                label=f"{eps_mt:g}, {eps_tt:g}",
            )
        axes.set(title=f"({letter}) $λ_b$ = {lambda_b:g}√3 kT", xlabel="edges", xticks=SIDES)
    panels[0].set(ylabel="faces", ylim=(0, max(1, 1.15 * table["faces"].max())))
    panels[1].legend(title="$ε_{mt}$, $ε_{tt}$ (kT)")

    return Result(
        figure,
        [],
        f"κ = 800 kT. Faces on the membrane and in the bulk, as means of {plan.trend_size}; the "
        f"paper has {PAPER}. Where there are several runs, bars are their standard deviation.",
        table.rename(columns={"lambda_b": "lambda_b_over_root3"}),
    )
