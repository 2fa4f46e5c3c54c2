"""Fig. 3: tubes with stiff rods."""

import pandas as pd

from analysis.noguchi2016.claims.fig05 import TOP_CR
from analysis.noguchi2016.ladders import Ladder, averages, length
from analysis.noguchi2016.pictures import last_frames, tube_views
from analysis.noguchi2016.plan import N_SMALL, Noguchi2016
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.measure import membranes
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    ladder = Ladder(plan, plan.rod_scans()["k_r"][-1])
    gathered, top = load(plan.gathered_run().folder), ladder.cr[-1]
    frames = last_frames(ladder, (0, 1, 2, TOP_CR))
    frames[f"(e) $CR$ = {top:g}, prepared"] = gathered.frames[-1]
    figure = style.new_figure(8.5, 4.4)
    tube_views(figure, plan, frames)
    prepared = cells("n_z", averages(gathered, membranes.tube)["n_z"])
    return Result(
        figure,
        [],
        f"N = {plan.particles} (paper: {N_SMALL}), k_r = {ladder.series.k_r:g}, after up to "
        f"{length(plan, plan.rod_steps)} from mixed, axial rods; from the end and from the "
        "side. (e) is not in the paper: its rods started in two stripes over half of the length.",
        pd.DataFrame([{"k_r": ladder.series.k_r, "cr": top, "start": "gathered", **prepared}]),
    )
