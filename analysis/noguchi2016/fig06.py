"""Fig. 6: the curvatures at which rods assemble, against stiffness, density and tube radius."""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from analysis.noguchi2016.claims.fig06 import ALONG, ROUND
from analysis.noguchi2016.ladders import Ladder, look, method
from analysis.noguchi2016.plan import ROD_LENGTH, STARTS, Noguchi2016, Series
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

STEPS = {"n_theta": ROUND, "n_z": ALONG}
AXES = {
    "k_r": ("$k_r$", 1.0),
    "density": (r"$\phi_\mathrm{rod}$", 1.0),
    "radius": (r"$R_\mathrm{cyl}/r_\mathrm{rod}$", ROD_LENGTH),
}


def make(plan: Noguchi2016) -> Result:
    @cache
    def ladder_of(series: Series) -> Ladder:
        return Ladder(plan, series)

    scans = {name: list(map(ladder_of, series)) for name, series in plan.rod_scans().items()}
    figure = style.new_figure(9.0, 4.1)
    rows = []
    for letter, axes, (name, ladders) in zip(
        "abc", figure.subplots(1, 3), scans.items(), strict=True
    ):
        label, unit = AXES[name]
        places = np.array([getattr(ladder.series, name) for ladder in ladders]) / unit
        for number, ((mode, step), start) in enumerate(product(STEPS.items(), STARTS)):
            onsets, errors = np.array([ladder.onset(mode, start) for ladder in ladders]).T
            # Larger, so that it shows behind the other start's marker where the two agree.
            own_look = look(number // 2, start) | ({"markersize": 7} if start == "mixed" else {})
            axes.errorbar(places, onsets, errors, label=f"{step}, {start} start", **own_look)
            unseen = places[np.isnan(onsets)]
            beyond = np.full(len(unseen), plan.rod_cr[-1] * (1.06 + 0.05 * number))
            axes.plot(unseen, beyond, **own_look | {"linestyle": ""})
        axes.axhspan(plan.rod_cr[-1], 1.27 * plan.rod_cr[-1], color="#eeeeee", zorder=0)
        rows += [
            (
                name,
                *own.series[1:],
                step,
                *own.onset(mode),
                *(own.onset(mode, s).value for s in STARTS),
                *own.curves.onset(mode),
            )
            for mode, step in STEPS.items()
            for own in ladders
        ]
        axes.set(title=f"({letter})", xlabel=label, ylim=(0, 1.27 * plan.rod_cr[-1]))
        axes.locator_params(axis="x", nbins=5)
    figure.axes[0].set_ylabel(r"$C_\mathrm{rod} R_\mathrm{cyl}$")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)

    return Result(
        figure,
        [],
        f"{method(plan, scans['k_r'], curves=False)} An onset is where a density mode rises "
        "fastest, to the grid's resolution. In the grey band, a run showed no onset.",
        pd.DataFrame(
            rows,
            columns=[
                "scan",
                "k_r",
                "density",
                "radius",
                "step",
                "cr",
                "cr_error",
                *(f"cr_from_{start}" for start in STARTS),
                "cr_low",
                "cr_high",
            ],
        ),
    )
