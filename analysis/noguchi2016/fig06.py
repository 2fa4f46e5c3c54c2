"""Fig. 6: the curvatures at which rods assemble, against stiffness, density and tube radius."""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from analysis.noguchi2016.ladders import Ladder, look, method, too_small
from analysis.noguchi2016.plan import ROD_LENGTH, STARTS, Noguchi2016, Series
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import any_of, given, inconclusive_misses, positive, positive_in_all
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

STEPS = {"n_theta": "azimuthal assembly", "n_z": "axial assembly"}
AXES = {
    "k_r": ("$k_r$", 1.0),
    "density": (r"$\phi_\mathrm{rod}$", 1.0),
    "radius": (r"$R_\mathrm{cyl}/r_\mathrm{rod}$", ROD_LENGTH),
}
CROWDED = 0.25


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
            )
            for mode, step in STEPS.items()
            for own in ladders
        ]
        axes.set(title=f"({letter})", xlabel=label, ylim=(0, 1.27 * plan.rod_cr[-1]))
        axes.locator_params(axis="x", nbins=5)
    figure.axes[0].set_ylabel(r"$C_\mathrm{rod} R_\mathrm{cyl}$")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)

    def falls(name: str, *modes: str, sign: int = 1) -> list[Estimate]:
        first, last = scans[name][0], scans[name][-1]
        return [first.onset(m).minus(last.onset(m)).times(sign) for m in modes if first is not last]

    crowded = [own for own in scans["density"] if own.series.density > CROWDED]
    difference = "difference of the onsets at the two ends > 0"
    claims = [
        positive_in_all("Both onsets fall with k_r", difference, falls("k_r", *STEPS)),
        positive_in_all(
            "The azimuthal onset falls with density", difference, falls("density", "n_theta")
        ),
        positive_in_all(
            "The azimuthal onset rises with radius", difference, falls("radius", "n_theta", sign=-1)
        ),
        given(
            any_of(positive(own.excess("n_z", cr)) for own in scans["density"] for cr in own.cr),
            positive_in_all(
                f"Above a density of {CROWDED} there is no axial assembly",
                "3 × random − density mode > 0",
                (own.excess("n_z", cr).times(-1) for own in crowded for cr in own.cr),
            ),
        ),
    ]
    return Result(
        figure,
        inconclusive_misses(claims, too_small(plan)),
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
            ],
        ),
    )
