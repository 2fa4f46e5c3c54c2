"""Fig. S5: rates and energies for Lennard-Jones zones of several depths and widths."""

from collections.abc import Callable
from itertools import product

import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import Castle2013
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

QUANTITIES: dict[str, tuple[str, Callable[[sites.Site], Estimate]]] = {
    "k_on": (sites.K_ON, lambda site: site.get("k_on")),
    "k_off": (sites.K_OFF, lambda site: site.get("k_off")),
    "free_energy": ("ΔG⁰ (kT)", lambda site: site.by_integral.free_energy),
    "entropy_cost": ("ΔG$_S$ (kT)", lambda site: site.by_integral.entropy_cost),
}
COLOURS = (style.BLUE, style.RED, "black", *style.PALETTE[2:])


def make(plan: Castle2013) -> Result:
    depths, widths = plan.lj_depths[::-1], plan.lj_widths
    grid = {
        (u, sigma): sites.Site(plan.lj_grid_run(), u_long=u, sigma=sigma)
        for u, sigma in product(depths, widths)
    }
    figure = style.new_figure(7, 9)
    tables = []
    for row, (name, (label, find)) in zip(figure.subplots(4, 2), QUANTITIES.items(), strict=True):
        found = {key: find(site) for key, site in grid.items()}
        by_depth = {f"σ = {s:g} nm": [found[u, s] for u in depths] for s in widths}
        by_width = {f"U = {u:g} kT": [found[u, s] for s in widths] for u in depths}
        sweeps = ((depths, by_depth), (widths, by_width))
        for axes, (x, curves) in zip(row, sweeps, strict=True):
            for (legend, points), colour in zip(curves.items(), COLOURS, strict=False):
                draw = sites.draw_rates if name.startswith("k_") else sites.draw
                draw(axes, x, points, color=colour, label=legend.replace("-", "−"))
            axes.set(ylabel=label, xticks=x)
            if name == "k_off":
                sites.log_scale(axes, list(found.values()))
        tables.append(
            pd.DataFrame(grid.keys(), columns=["u_long", "sigma"]).join(
                sites.rows(name, list(found.values()))
            )
        )
    for number, axes in enumerate(figure.axes):
        axes.set_title("AEBFCGDH"[number], loc="left")
    for top, bottom, label in zip(
        figure.axes, figure.axes[-2:], ("U (kT)", "σ (nm)"), strict=False
    ):
        top.legend()
        bottom.set_xlabel(label)
    return Result(
        figure,
        [],
        f"{len(grid)} of the paper's 9 conditions. Energies are from the integral of the binding "
        f"constant, and off-rates by splitting. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(tables),
    )
