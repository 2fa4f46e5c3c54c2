"""Fig. 9: simulated occupancies along two cuts through Fig. 8."""

import numpy as np
import pandas as pd

from analysis.giani2017 import adsorption
from analysis.giani2017.plan import ADAPTORS, CLATHRIN, STRONG, Giani2017
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.models.segmented import theory
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

KINDS = {
    "adaptor": (r"$\theta_A$", style.GREEN, "^"),
    "complex": (r"$\theta_{CA}$", style.RED, "s"),
    "total": ("sum", "k", "o"),
}


def make(plan: Giani2017) -> Result:
    rows = []
    for (eps_am, eps_ca), spec in plan.cooperative_runs().items():
        total, loaded = (load(spec.folder).thermo[name] for name in ("coverage", "complexes"))
        expected = theory.cooperative(eps_am, eps_ca, ADAPTORS, CLATHRIN)
        for kind, series, value in zip(
            KINDS, (total - loaded, loaded, total), (*expected, sum(expected)), strict=True
        ):
            coverage = cells("coverage", adsorption.warm_mean(series), prefix="")
            point = {"eps_am": eps_am, "eps_ca": eps_ca, "kind": kind}
            rows.append(point | coverage | {"theory": float(value)})
    table = pd.DataFrame(rows)

    figure = style.new_figure(7.0, 3.6)
    strengths = np.linspace(5, 15)
    cuts = (("eps_am", "eps_ca"), ("eps_ca", "eps_am"))
    symbols = {"eps_am": r"$\epsilon_{Am}$", "eps_ca": r"$\epsilon_{CA}$"}
    panels = figure.subplots(1, 2, sharey=True)
    for letter, axes, (held, varied) in zip("ab", panels, cuts, strict=True):
        cut = table[table[held] == STRONG]
        along = {held: np.full_like(strengths, STRONG), varied: strengths}
        curves = theory.cooperative(along["eps_am"], along["eps_ca"], ADAPTORS, CLATHRIN)
        for (kind, (label, colour, marker)), curve in zip(
            KINDS.items(), (*curves, sum(curves)), strict=True
        ):
            own = cut[cut["kind"] == kind]
            axes.errorbar(
                own[varied], own["coverage"], own["error"], fmt=marker, color=colour, label=label
            )
            axes.plot(strengths, curve, color=colour)
        axes.set(
            title=f"({letter}) {symbols[held]} = {STRONG:g} $k_BT$",
            xlabel=f"{symbols[varied]} ($k_BT$)",
        )
    figure.axes[0].set_ylabel("fraction of the nodes")
    figure.axes[0].legend()
    note = "As in the paper there is no wall, no attraction, no β2 site and one binding toe."
    return Result(figure, [], f"{adsorption.how_made(plan)} {note}", table)
