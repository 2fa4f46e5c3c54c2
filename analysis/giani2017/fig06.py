"""Fig. 6: the coverage of a membrane by AP2, without the wall and with it."""

import numpy as np
import pandas as pd

from analysis.giani2017 import adsorption
from analysis.giani2017.plan import ADAPTORS, Giani2017
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.models.segmented import theory
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    factors = {False: 1.0, True: theory.wall_factor()}
    table = pd.DataFrame(
        {"wall": wall, "eps_am": eps}
        | cells("coverage", adsorption.warm_mean(load(spec.folder).thermo["coverage"]), prefix="")
        | {"theory": float(theory.langmuir(eps, ADAPTORS, factors[wall]))}
        for (wall, eps), spec in plan.isotherm_runs().items()
    )
    figure = style.new_figure(7.0, 3.5)
    odds_axes, axes = figure.subplots(1, 2)
    strengths = np.linspace(6, 14)
    for wall, colour, marker, line in (
        (False, style.RED, "s", "--"),
        (True, style.GREEN, "^", "-"),
    ):
        eps, found, error = (
            table[table["wall"] == wall][["eps_am", "coverage", "error"]].to_numpy().T
        )
        curve = theory.langmuir(strengths, ADAPTORS, factors[wall])
        look = {"fmt": marker, "color": colour, "label": "wall on" if wall else "wall off"}
        axes.errorbar(eps, found, error, **look)
        axes.plot(strengths, curve, line, color=colour)
        vacant = np.where(found < 1, 1 - found, np.nan)
        odds_axes.errorbar(eps, found / vacant, error / vacant**2, **look)
        odds_axes.semilogy(strengths, curve / (1 - curve), line, color=colour)
    axes.set(xlabel=r"$\epsilon_{Am}$ ($k_BT$)", ylabel=r"$\theta_A$")
    odds_axes.set(xlabel=r"$\epsilon_{Am}$ ($k_BT$)", ylabel=r"$\theta_A / (1 - \theta_A)$")
    odds_axes.legend()

    return Result(
        figure,
        [],
        f"{adsorption.how_made(plan)} The lines are Eq. 35; with the wall, times its integrated "
        f"factor of {factors[True]:.3f}.",
        table,
    )
