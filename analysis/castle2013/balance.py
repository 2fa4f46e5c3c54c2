"""Ours: tubulin's off-rates by splitting, by detailed balance and from plain runs."""

import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import NEIGHBOURS, Castle2013
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Castle2013) -> Result:
    found = [sites.Site(plan.tubulin_run(), neighbours=n) for n in NEIGHBOURS]
    split, balanced = [s.get("k_off") for s in found], [s.balanced_off_rate for s in found]
    plain = sites.Site(plan.unbinding_run()).get("k_off", "lifetimes")
    figure = style.new_figure(5.5, 3.9)
    axes = figure.add_subplot()
    sites.draw_rates(axes, NEIGHBOURS, split, ls="", color=style.BLUE, label="splitting")
    beside = [n + 0.08 for n in NEIGHBOURS]
    sites.draw_rates(
        axes, beside, balanced, ls="", color=style.RED, marker="s", label="$k_{on}$ / K"
    )
    sites.draw_rates(axes, [-0.08], [plain], ls="", color="black", marker="^", label="plain runs")
    axes.set(xlabel="lateral neighbours", ylabel=sites.K_OFF, xticks=NEIGHBOURS)
    sites.log_scale(axes, [*split, *balanced])
    axes.legend()
    columns = {
        "k_on": [s.get("k_on") for s in found],
        "k_off": split,
        "k_on/K": balanced,
        "free_energy": [s.by_rates.free_energy for s in found],
        "free_energy_by_integral": [s.by_integral.free_energy for s in found],
        "bond_energy": [s.by_integral.bond_energy for s in found],
        "entropy_cost": [s.by_integral.entropy_cost for s in found],
    }
    tables = [sites.rows(name, points, neighbours=NEIGHBOURS) for name, points in columns.items()]
    return Result(
        figure,
        [],
        "K is the integral of the Boltzmann factor over bound poses. With two neighbours the paper "
        f"saw no escape, and gives only a bound. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat([*tables, sites.rows("k_off_plain", [plain], neighbours=0)]),
    )
