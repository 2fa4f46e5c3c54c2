"""Fig. 2: vesicles with isotropic inclusions."""

import numpy as np
import pandas as pd

from analysis.noguchi2016.ladders import (
    Ladder,
    changed_topology,
    look,
    method,
    plot_curves,
)
from analysis.noguchi2016.pictures import draw
from analysis.noguchi2016.plan import DIVIDED_VESICLE, Noguchi2016
from pyclathrin.measure import membranes
from pyclathrin.pipeline.result import Result
from pyclathrin.system import Frame
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    ladders = [Ladder(plan, series, _measure) for series in plan.inclusion_vesicles()]
    stiffest = ladders[-1]

    def nearest(wanted: float) -> float:
        return min(stiffest.cr, key=lambda cr: abs(cr - wanted))

    figure = style.new_figure(7.5, 6.2)
    pictures, plots = np.ravel(figure.subfigures(2, 1, height_ratios=[1, 1.2], squeeze=False))
    for letter, axes, cr in zip(
        "abc", pictures.subplots(1, 3), map(nearest, (0, 0.7, 2)), strict=True
    ):
        frame = stiffest.runs_at(cr)[0].frames[-1]
        points = membranes.centred(frame)
        shortest, middle, _ = np.linalg.eigh(points.T @ points)[1].T
        draw(axes, plan, frame, see_through=True, viewer=tuple(middle), up=tuple(shortest))
        axes.set_title(f"({letter}) $CR$ = {cr:g}", y=0.95)
    shape, profile = plots.subplots(1, 2)
    for name in ("largest", "middle", "smallest"):
        plot_curves(shape, ladders, name)
    shape.legend(*(entries[: len(ladders)] for entries in shape.get_legend_handles_labels()))
    shape.set(title="(d)", ylabel=r"gyration eigenvalues ($\sigma^2$)")
    for number, cr in enumerate(sorted(set(map(nearest, (0, 0.7, 1.1, 3))))):
        ratios = _profiles(stiffest, cr)
        profile.errorbar(
            ratios.index,
            ratios.mean(axis=1),
            ratios.sem(axis=1),
            label=f"$CR$ = {cr:g}",
            **look(number),
        )
    profile.set(title="(e)", xlabel=r"$|z|$ ($\sigma$)", ylabel=r"$P_\mathrm{iso}/P_\mathrm{mb}$")
    profile.legend()
    return Result(
        figure,
        [],
        f"{method(plan, ladders)} Snapshots (mixed start, shortest axis upright) and (e): k_r = "
        f"{stiffest.series.k_r:g}. (e) is folded about z = 0.",
        pd.concat([ladder.table() for ladder in ladders]).assign(
            **changed_topology(plan, DIVIDED_VESICLE, pieces=2, euler=4)
        ),
    )


def _measure(frame: Frame) -> dict[str, float]:
    """Adds how much further than other particles the inclusions are along the shortest axis."""
    shares = membranes.inclusion_profile(frame, bin_width=0.25)
    inclusions, particles = shares["height"] @ shares[["inclusions", "particles"]]
    return membranes.vesicle(frame) | {"excess_height": inclusions / particles - 1}


def _profiles(ladder: Ladder, cr: float) -> pd.DataFrame:
    """Return a column for each repeat, without the heights that hardly a particle reaches."""
    ratios = []
    for run in ladder.runs_at(cr):
        table = run.measure(membranes.inclusion_profile, start=len(run.frames) // 2)
        sums = table.groupby("height")[["inclusions", "particles"]].sum()
        reached = sums[sums["particles"] > 0.01 * sums["particles"].sum()]
        ratios.append(reached["inclusions"] / reached["particles"])
    return pd.concat(ratios, axis=1).dropna()
