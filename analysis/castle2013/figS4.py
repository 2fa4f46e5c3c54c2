"""Fig. S4: rates and energies against the stiffness of the longitudinal bond."""

import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import STIFFNESS, Castle2013
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

ENERGIES = (("ΔG⁰", style.GREEN), ("ΔG$_B$", style.PURPLE), ("ΔG$_S$", style.BLUE))


def make(plan: Castle2013) -> Result:
    found = {k: sites.Site(plan.stiffness_run(), stiffness=k) for k in plan.stiffnesses}
    found[STIFFNESS] = sites.Site(plan.tubulin_run(), neighbours=0)
    x = sorted(found)
    ordered = [found[k] for k in x]
    figure = style.new_figure(9.5, 3.5)
    on_axes, off_axes, energy_axes = figure.subplots(1, 3)
    on, off = ([site.get(name) for site in ordered] for name in ("k_on", "k_off"))
    balanced = [site.balanced_off_rate for site in ordered]
    sites.draw(on_axes, x, on, color="black")
    sites.draw_rates(off_axes, x, off, color="black", ls="", label="by splitting")
    sites.draw_rates(off_axes, x, balanced, color=style.GREY, marker="", label="$k_{on}$ / K")
    sites.log_scale(off_axes, off + balanced)
    tables = [sites.rows("k_on", on), sites.rows("k_off", off), sites.rows("k_on/K", balanced)]
    for k, (label, colour) in enumerate(ENERGIES):
        by_rates, exact = ([s.by_rates[k] for s in ordered], [s.by_integral[k] for s in ordered])
        sites.draw(energy_axes, x, by_rates, color=colour, ls="", label=label)
        sites.draw(energy_axes, x, exact, color=colour, marker="")
        name = ordered[0].by_rates._fields[k]
        tables += [sites.rows(name, by_rates), sites.rows(f"{name}_by_integral", exact)]
    for axes, letter, label in zip(
        figure.axes, "ABC", (sites.K_ON, sites.K_OFF, "kT"), strict=True
    ):
        axes.set(title=letter, xlabel="stiffness of a zone (kT/nm²)", ylabel=label)
    off_axes.legend()
    energy_axes.legend(ncols=3, loc=(0.02, 0.62), columnspacing=0.6, handletextpad=0.1)

    return Result(
        figure,
        [],
        "The well's depth is −20.4 kT throughout. In C, points are from the rates and lines from "
        f"the integral of the binding constant K. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(table.assign(stiffness=x) for table in tables),
    )
