"""Fig. 13: which way up triskelia and their coats stand, for each variant of AP2."""

import numpy as np
import pandas as pd

from analysis.giani2017 import coats
from analysis.giani2017.plan import ADAPTOR_VARIANTS, Giani2017
from pyclathrin.measure.statistics import Estimate, mean_of_runs
from pyclathrin.models.segmented import Proteins
from pyclathrin.pipeline.claims import Claim, close_to, positive
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

UPRIGHT = {"wild type": True, "no β2": True, "no β1": False, "long linker": False}  # in the paper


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
        coats.show(axes, next(coats.pictures(last, plan.pixels, coats.FROM_THE_SIDE)), name)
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

    claims = [
        Claim.of(
            f"Coats grow {'upright' if upright else 'upside down'}: {name}",
            f"orientation {'>' if upright else '<'} 0",
            of_coats[name],
            positive(of_coats[name].times(1 if upright else -1)),
        )
        for name, upright in UPRIGHT.items()
    ]
    for name in (name for name, upright in UPRIGHT.items() if not upright):
        lead = of_all["wild type"].minus(of_all[name])
        text = f"Tethered triskelia are more often upright with the wild type than with: {name}"
        claims.append(Claim.of(text, "a difference > 0", lead, positive(lead)))
    stretch = _mean_length(ADAPTOR_VARIANTS["long linker"]["k01"]) / _mean_length(Proteins().k01)
    claims.append(
        close_to("k01 = 1 about triples the free linker's length", Estimate(stretch, 0), 3, 0.3)
    )
    return Result(
        figure,
        claims,
        f"The paper has cartoons; these are simulations. {coats.how_made(plan, plan.mutant_steps)} "
        f"The wild type ran for {coats.seconds(plan.pit_steps)}. Bars are over the second half; "
        "those of coats have errors only from three runs on.",
        pd.DataFrame(
            [(name, *of_all[name], *of_coats[name]) for name in runs],
            columns=["adaptor", "tethered", "tethered_error", "coats", "coats_error"],
        ),
    )


def _tethered(spec: RunSpec) -> Estimate:
    table = coats.all_coats(spec)
    sums = (
        table.assign(summed=table["orientation"] * table["size"])
        .groupby("time", as_index=False)
        .sum()
    )
    return coats.late_mean(sums.assign(orientation=sums["summed"] / sums["size"]), "orientation")


def _mean_length(stiffness: float) -> float:
    length = Proteins().l01
    r = np.linspace(0, length, 10_001)
    return float(
        np.average(r, weights=r**2 * (1 - (r / length) ** 2) ** (stiffness * length**2 / 2))
    )
