"""How much of a sticky sphere a membrane without tension wraps."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from analysis.extensions import adhesion
from analysis.extensions.plan import Extensions
from analysis.tables import counted
from pyclathrin import System, load
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import cropped, pictures

TOUCHING = 1.5  # in sigma: where the well has a fifth of its depth


def make(plan: Extensions) -> Result:
    runs = {own: [load(s.folder) for s in specs] for own, specs in plan.wrapping_runs().items()}
    table = pd.concat(
        run.measure(_wrapped).assign(strength=strength, repeat=k)
        for strength, own in runs.items()
        for k, run in enumerate(own)
    )
    figure = style.new_figure(9.0, 5.2)
    top, bottom = figure.subfigures(2, 1, squeeze=False, height_ratios=[1, 1.6]).flat
    for view, (strength, own) in zip(
        top.subplots(1, len(runs), squeeze=False)[0], runs.items(), strict=True
    ):
        images = pictures([own[0].frames[-1]], pixels=plan.pixels, samples=16, camera=(0, -1, 0.15))
        view.imshow(cropped(next(images)))
        view.set(title=f"{strength:g}", anchor="N")
        view.set_axis_off()
    in_time, at_end = bottom.subplots(1, 2, sharey=True)
    for (strength, own), shade in zip(
        table.groupby("strength"), np.linspace(0.75, 0, len(runs)), strict=True
    ):
        in_time.plot(own.groupby("time")["wrapped"].mean(), color=str(shade), label=f"{strength:g}")
    late = table[table["time"] > 0.75 * table["time"].max()]
    means = late.groupby(["strength", "repeat"])["wrapped"].mean().groupby("strength")
    at_end.errorbar(list(runs), means.mean(), means.sem(), fmt="o-")
    at_end.axvline(1, color=style.GREY, ls=":", lw=0.8)
    in_time.set(xlabel="time ($t_0$)", ylabel="wrapped share", ylim=(0, 1))
    in_time.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, fontsize="small")
    at_end.set(xlabel=r"adhesion per area, over $2\kappa/R^2$")
    return Result(
        figure,
        [],
        f"Ours, and in no paper. A sphere of beads with a radius of {adhesion.RADIUS:g} σ, on a "
        f"Helfrich mesh of κ = {adhesion.RIGIDITY:g} kT. Numbers give the adhesion per area over "
        "2κ/R², as the pair energy has it for a smooth membrane of the best radius R. A bead is "
        f"wrapped within {TOUCHING} σ of a vertex. Each point has {counted(plan.wrapping_repeats)} "
        f"of {plan.wrapping_steps:,} steps, and is the mean over their last quarter.",
        table,
    )


def _wrapped(frame: System) -> dict[str, float]:
    sheet = KDTree(frame.positions[frame.in_membrane], boxsize=frame.box)
    gaps = sheet.query(frame.positions[~frame.in_membrane])[0]
    return {"wrapped": float(np.mean(gaps < TOUCHING))}
