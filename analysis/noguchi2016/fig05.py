"""Fig. 5: Fourier amplitudes of tubes with rods, relative to those at zero curvature."""

import pandas as pd

from analysis.noguchi2016.ladders import LABELS, Ladder, method, plot_curves, too_small
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin.pipeline.claims import inconclusive_misses, positive_in_all
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

DENSITY_MODES = ("n_theta", "n_z")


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
    softest, stiffest = ladders[0], ladders[-1]
    claims = [
        positive_in_all(
            "Up to CR = 1 the rods do not assemble",
            "3 × random − density mode > 0",
            (
                own.excess(name, cr).times(-1)
                for own in ladders
                for name in DENSITY_MODES
                for cr in own.cr
                if cr <= 1
            ),
        ),
        positive_in_all(
            "The stiffest rods assemble round the tube before they do along it",
            "axial onset − azimuthal onset > 0",
            [stiffest.onset("n_z").minus(stiffest.onset("n_theta"))],
        ),
        positive_in_all(
            "Both steps come earlier for stiffer rods",
            "onset of the softest − that of the stiffest > 0",
            (
                softest.onset(name).minus(stiffest.onset(name))
                for name in DENSITY_MODES
                if len(ladders) > 1
            ),
        ),
    ]
    table = pd.concat([ladder.table() for ladder in ladders])
    return Result(
        figure, inconclusive_misses(claims, too_small(plan)), method(plan, ladders), table
    )
