"""The same coat on a triangulated and on a meshless membrane, side by side."""

import pandas as pd

from analysis.extensions.coat_runs import KINDS, RIGIDITY
from analysis.extensions.coat_views import (
    histories,
    history,
    is_released,
    settled_curvature,
    show_cut,
)
from analysis.extensions.plan import Extensions
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

PANELS = {
    "size": "triskelia in the coat",
    "closing_angle": "closing angle (°)",
    "curvature": r"curvature ($1/\sigma$)",
}


def make(plan: Extensions) -> Result:
    figure = style.new_figure(9.0, 7.0)
    *pictures, plots = figure.subplots(3, 3, height_ratios=[1, 1, 1.3])
    tables = []
    for kind, row, colour, line in zip(KINDS, pictures, style.PALETTE, ("-", "--"), strict=False):
        runs = plan.coat_runs(kind, plan.coat_repeats)
        frames = load(runs[0].folder).frames
        for axes, frame in zip(
            row, (frames[(len(frames) - 1) * k // 12] for k in (1, 6, 12)), strict=True
        ):
            show_cut(axes, frame, plan.pixels)
            axes.set_title(f"{kind}, $t$ = {frame.time:g} $t_0$")
        for spec in runs:
            released = kind == "meshless" and is_released(load(spec.folder).frames)
            tables.append(table := history(spec).assign(membrane=kind, released=released))
            for axes, column in zip(plots, PANELS, strict=True):
                label = None if spec.repeat else kind
                axes.plot(table["time"], table[column], line, color=colour, lw=0.9, label=label)

    mesh, meshless = (settled_curvature(histories(plan.lattice_runs(kind))) for kind in KINDS)
    gap = cells("lattice_gap", meshless.minus(mesh).times(1 / mesh.value))
    for axes, label in zip(plots, PANELS.values(), strict=True):
        axes.set(xlabel="time ($t_0$)", ylabel=label, xlim=(0, tables[0]["time"].max()))
    plots[0].legend()
    return Result(
        figure,
        [],
        f"Ours, and in no paper. A prepared flat lattice of 24 triskelia and {plan.coat_free} free "
        f"ones, on {plan.coat_area:g} σ² of tensionless membrane with κ = {RIGIDITY:g} kT. "
        "Langevin dynamics; a line for each run. The pictures are of the first run, cut open.",
        pd.concat(tables).assign(**gap),
    )
