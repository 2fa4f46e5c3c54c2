"""Fig. S6: the penalties of lateral neighbours, for both potentials and several stiffnesses."""

import numpy as np
import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import NEIGHBOURS, STIFFNESS, Castle2013
from pyclathrin.measure.rates import ratio
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Castle2013) -> Result:
    runs = {"harmonic": plan.tubulin_run(), "Lennard-Jones": plan.lj_neighbours_run()}
    on = {
        name: [sites.Site(run, neighbours=n).get("k_on") for n in NEIGHBOURS]
        for name, run in runs.items()
    }
    by_stiffness = {
        k: [sites.Site(plan.stiffness_run(), stiffness=k).get("k_on")]
        + [
            sites.Site(plan.stiffness_neighbours_run(), stiffness=k, neighbours=n).get("k_on")
            for n in (1, 2)
        ]
        for k in plan.stiffnesses
    } | {STIFFNESS: on["harmonic"]}
    x = sorted(by_stiffness)

    figure = style.new_figure(7.5, 5.8)
    rates_axes, penalty_axes, *lower = figure.subplots(2, 2).ravel()
    tables, penalties = [], {}
    for (name, found), colour, shift in zip(on.items(), style.PALETTE, (-0.04, 0.04), strict=False):
        penalties[name] = [ratio(found[0], rate) for rate in found[1:]]
        places = np.add(NEIGHBOURS, shift).tolist()
        sites.draw(rates_axes, places, found, color=colour, ls="", label=name)
        sites.draw(penalty_axes, places[1:], penalties[name], color=colour, ls="")
        tables += [
            sites.rows("k_on", found, potential=name, neighbours=NEIGHBOURS),
            sites.rows("penalty", penalties[name], potential=name, neighbours=(1, 2)),
        ]
    rates_axes.set(title="A", ylabel=sites.K_ON, xticks=NEIGHBOURS, ylim=(0, None))
    penalty_axes.set(title="B", ylabel="penalty", xticks=(1, 2), xlim=(0.5, 2.5), ylim=(0, None))
    for axes in (rates_axes, penalty_axes):
        axes.set_xlabel("lateral neighbours")
    rates_axes.legend()

    for n, axes, title in zip(
        (1, 2), lower, ("C  One neighbour", "D  Two neighbours"), strict=True
    ):
        sweep = [ratio(by_stiffness[k][0], by_stiffness[k][n]) for k in x]
        sites.draw(axes, x, sweep, color=style.BLUE, ls="")
        axes.set(
            title=title, xlabel="stiffness of a zone (kT/nm²)", ylabel="penalty", ylim=(0, None)
        )
        tables.append(sites.rows("penalty", sweep, potential="harmonic", neighbours=n, stiffness=x))
    return Result(
        figure,
        [],
        "A penalty is the on-rate with no neighbour over that with them. Lateral Lennard-Jones "
        f"bonds are deepened as the longitudinal one is. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(tables),
    )
