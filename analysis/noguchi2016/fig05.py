"""Fig. 5: Fourier amplitudes of tubes with rods, relative to those at zero curvature."""

import pandas as pd

from analysis.noguchi2016.ladders import LABELS, Ladder, method, plot_curves
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    ladders = [Ladder(plan, series) for series in plan.rod_scans()["k_r"]]
    figure = style.new_figure(7.0, 5.6)
    names = ("r_theta", "n_theta", "r_z", "n_z")
    for letter, axes, name in zip("abcd", figure.subplots(2, 2).flat, names, strict=True):
        plot_curves(axes, ladders, name, relative=True)
        axes.set(
            title=f"({letter})", ylabel=f"rms {LABELS[name]} over that at $C$ = {plan.rod_cr[0]:g}"
        )
    figure.axes[0].legend()
    table = pd.concat([ladder.table() for ladder in ladders])
    return Result(figure, [], method(plan, ladders), table)
