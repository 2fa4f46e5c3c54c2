"""A flat coat curls as it grows, between the limits of constant area and constant curvature."""

from itertools import cycle

import numpy as np
import pandas as pd

from analysis.extensions.coat_views import histories, history, settled_curvature
from analysis.extensions.plan import Extensions
from analysis.tables import counted
from pyclathrin.measure import coat
from pyclathrin.models import patchy
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

AREA = r"coat area ($\sigma^2$)"
CURVATURE = r"curvature ($1/\sigma$)"


def make(plan: Extensions) -> Result:
    sweep, rigidities, tensions = (
        plan.curling_runs(),
        plan.curling_rigidities,
        plan.curling_tensions,
    )
    figure = style.new_figure(10.0, 1.0 + 2.7 * len(rigidities))
    grid = figure.subplots(len(rigidities), 3, squeeze=False, sharex="col", sharey="col")
    tables = {key: histories(runs.growing) for key, runs in sweep.items()}
    alone = {key: settled_curvature(histories(runs.alone)) for key, runs in sweep.items()}
    start = next(iter(tables.values()))["area"].iloc[0]
    barrel = coat.shape(patchy.cage("barrel"))
    areas = np.linspace(0, barrel.area, 200)
    for rigidity, (angles, curvatures, fixed) in zip(rigidities, grid, strict=True):
        for tension, colour, marker in zip(tensions, cycle(style.PALETTE), cycle("os^Dv")):
            table = tables[rigidity, tension]
            look = {"color": colour, "ms": 2.5, "alpha": 0.6, "label": f"tension {tension:g}"}
            angles.plot(table["area"], table["closing_angle"], marker, **look)
            curvatures.plot(table["area"], table["curvature"], marker, **look)
            fixed.errorbar(tension, *alone[rigidity, tension], fmt=marker, color=colour)
        closing = np.degrees(2 * np.arcsin(np.sqrt(areas / barrel.area)))
        angles.plot(areas, closing, "k--", label="constant curvature")
        angles.plot([start, start], [0, 180], "k:", label="constant area")
        curvatures.plot([0, barrel.area], [barrel.curvature] * 2, "k--")
        curvatures.plot([start, start], [0, np.sqrt(4 * np.pi / start)], "k:")
        angles.set(title=f"κ = {rigidity:g} $k_BT$", ylabel="closing angle (°)")
        curvatures.set(ylabel=CURVATURE)
        fixed.set(ylabel=CURVATURE, ylim=(0, 1.2 * max(own.value for own in alone.values())))
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    grid[0, 2].set_title("the lattice alone")
    for axes, label in zip(grid[-1], (AREA, AREA, r"tension ($k_BT/\sigma^2$)"), strict=True):
        axes.set_xlabel(label)

    return Result(
        figure,
        [],
        "Ours, and in no paper. A prepared flat lattice of 24 patchy triskelia on a triangulated "
        f"sheet; tensions are in kT/σ². Left and middle: every frame of "
        f"{counted(plan.curling_repeats)} of {plan.coat_steps} steps with {plan.coat_free} "
        "free triskelia. The limits are those of the start's area and of a barrel's "
        "curvature. Right: "
        f"{counted(plan.lattice_repeats)} of {plan.lattice_steps} steps with none.",
        pd.concat(
            history(spec).assign(
                bending_rigidity=rigidity, tension=tension, free=spec.knobs["free"]
            )
            for (rigidity, tension), runs in sweep.items()
            for spec in (*runs.alone, *runs.growing)
        ),
    )
