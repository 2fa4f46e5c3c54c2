"""Fig. 5: the undulations of two sheets under the barostat."""

import pandas as pd

from analysis import sheets
from analysis.giani2017.plan import SPECTRA, Giani2017
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    figure = style.new_figure(5.5, 3.8)
    axes = figure.add_subplot()
    tables = []
    looks = ((style.GREEN, "o"), (style.RED, "s"))
    for k_kappa, (colour, marker) in zip(SPECTRA, looks, strict=True):
        spectrum = sheets.Spectrum.of(plan.tensionless_run(k_kappa), long_wave_limit=False)
        label = f"$k_κ$ = {k_kappa:g}: κ = {spectrum.rigidity.value:.1f} $k_BT$"
        spectrum.draw(axes, colour, label, marker)
        tables.append(spectrum.table.assign(k_kappa=k_kappa))
    axes.legend()
    return Result(
        figure,
        [],
        f"{plan.nodes} nodes (the paper has 1188) for {plan.sheet_steps} steps of Langevin "
        "dynamics. The lines are straight, as in the paper, and fitted up to q = "
        f"{2 * sheets.LARGEST_Q:g}/σ.",
        pd.concat(tables),
    )
