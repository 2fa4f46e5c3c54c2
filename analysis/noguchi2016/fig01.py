"""Fig. 1: tubes with isotropic inclusions."""

import numpy as np
import pandas as pd

from analysis.noguchi2016.ladders import (
    AMPLITUDES,
    LABELS,
    Ladder,
    changed_topology,
    method,
    plot_curves,
)
from analysis.noguchi2016.pictures import last_frames, tube_views
from analysis.noguchi2016.plan import TORN_TUBE, Noguchi2016
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    ladders = [Ladder(plan, series) for series in plan.inclusion_tubes()]
    figure = style.new_figure(8.5, 8.5)
    pictures, plots = np.ravel(figure.subfigures(2, 1, squeeze=False))
    tube_views(pictures, plan, last_frames(ladders[-1], (0, 0.4, 1, 1.5)))
    panels = plots.subplot_mosaic("egi;fhl")
    for letter, name in zip("efgh", AMPLITUDES, strict=True):
        plot_curves(panels[letter], ladders, name)
        unit = r" ($\sigma$)" if name.startswith("r") else ""
        panels[letter].set(title=f"({letter})", ylabel=f"rms {LABELS[name]}{unit}", ylim=(0, None))
    plot_curves(panels["i"], ladders, "axial_force")
    panels["i"].set(title="inset of (e)", ylabel=r"$f_z$ ($k_BT/\sigma$)")
    panels["l"].set_axis_off()
    panels["l"].legend(*panels["i"].get_legend_handles_labels(), loc="center")
    return Result(
        figure,
        [],
        f"{method(plan, ladders)} Snapshots: k_r = {ladders[-1].series.k_r:g}, mixed start.",
        pd.concat([ladder.table() for ladder in ladders]).assign(
            **changed_topology(plan, TORN_TUBE, pieces=1, euler=2)
        ),
    )
