"""Fig. 13: which way up triskelia and their coats stand, for each variant of AP2."""

import numpy as np
import pandas as pd

from analysis.giani2017 import coats
from analysis.giani2017.plan import ADAPTOR_VARIANTS, Giani2017
from analysis.tables import cells
from pyclathrin.measure.statistics import Estimate, mean_of_runs
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    runs = {name: plan.variant_runs(name) for name in ADAPTOR_VARIANTS}
    of_coats = {name: coats.coat_orientation(specs) for name, specs in runs.items()}
    of_all = {
        name: mean_of_runs([_tethered(spec) for spec in specs]) for name, specs in runs.items()
    }
    figure = style.new_figure(9.0, 4.8)
    rows = figure.add_gridspec(2, 1, height_ratios=[0.7, 1])
    top, bottom = (figure.add_subfigure(rows[k]) for k in range(2))
    for axes, (name, specs) in zip(top.subplots(1, 4), runs.items(), strict=True):
        last = [coats.run_of(specs[0]).frame(-1)]
        coats.show(
            axes, next(coats.pictures(last, plan.pixels, coats.FROM_THE_SIDE, style="beads")), name
        )
    axes = bottom.add_subplot()
    for offset, found, colour, label in (
        (-0.17, of_all, style.GREY, "all tethered triskelia"),
        (0.17, of_coats, style.BLUE, f"coats of {coats.SMALLEST_COAT} or more"),
    ):
        values, errors = np.array(list(found.values())).T
        axes.bar(
            np.arange(4) + offset,
            values,
            0.32,
            yerr=np.nan_to_num(errors),
            color=colour,
            label=label,
        )
    axes.axhline(0, color="k", lw=0.6)
    axes.set(
        xticks=range(4),
        xticklabels=list(runs),
        ylim=(-1, 1),
        ylabel="upside down ← orientation → upright",
    )
    axes.legend(loc="lower left")

    how_made = " ".join(
        f"{name[0].upper()}{name[1:]}: {coats.how_made(plan, name)}" for name in runs
    )
    return Result(
        figure,
        [],
        f"The paper has cartoons; these are simulations. {how_made} {coats.pace(plan)} Bars are "
        "over the second half of the runs.",
        pd.DataFrame(
            {"adaptor": name}
            | cells("tethered", of_all[name])
            | cells("coats", of_coats[name])
            | cells("depth", coats.late_depth(specs))
            | _last_coats(specs)
            for name, specs in runs.items()
        ),
        departure=coats.departure(plan),
    )


def _tethered(spec: RunSpec) -> Estimate:
    table = coats.all_coats(spec)
    sums = (
        table.assign(summed=table["orientation"] * table["size"])
        .groupby("time", as_index=False)
        .sum()
    )
    return coats.late_mean(sums.assign(orientation=sums["summed"] / sums["size"]), "orientation")


def _last_coats(specs: list[RunSpec]) -> dict[str, int]:
    """Count the runs, those that end with a coat, and those that end with one upside down."""
    ends = [
        coats.all_coats(spec).query(
            f"frame == {len(coats.run_of(spec).frames) - 1} and size >= {coats.SMALLEST_COAT}"
        )
        for spec in specs
    ]
    return {
        "runs": len(ends),
        "runs_with_coat": sum(not own.empty for own in ends),
        "runs_upside_down": sum(bool((own["orientation"] < 0).any()) for own in ends),
    }
