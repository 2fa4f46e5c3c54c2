"""Fig. 11 and its movie: a coat assembles on the membrane, and bends it."""

import numpy as np
import pandas as pd

from analysis.giani2017 import coats
from analysis.giani2017.plan import WEAK, Giani2017
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

MOVIE_FRAMES, MOVIE_SCALE = 34, 0.6  # the scale is of the snapshots' pixels
MOST_LINES = 3  # of each kind of run; the table has all


def make(plan: Giani2017) -> Result:
    free, repeated = plan.variant_runs(), plan.cap_runs()
    caps = {k_kappa: specs[0] for k_kappa, specs in repeated.items()}
    frames = coats.run_of(free[0]).frames
    figure = style.new_figure(10.0, 7.0)
    rows = figure.add_gridspec(3, 1, height_ratios=[1, 0.6, 1])
    top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(3))
    stills = [frames[(len(frames) - 1) * k // 4] for k in range(1, 5)]
    for axes, frame, picture in zip(
        top.subplots(1, 4), stills, coats.pictures(stills, plan.pixels), strict=True
    ):
        coats.show(axes, picture, f"From free triskelia: {coats.length_of(plan, frame.step)}")
    cap_frames = coats.run_of(next(iter(caps.values()))).frames
    sides = [("Prepared patch: the start", cap_frames[0])]
    sides += [
        (f"The end, at $k_κ$ = {k:g}", coats.run_of(spec).frame(-1)) for k, spec in caps.items()
    ]
    for axes, (title, frame) in zip(middle.subplots(1, len(sides)), sides, strict=True):
        coats.show(axes, next(coats.pictures([frame], plan.pixels, coats.FROM_THE_SIDE)), title)

    kinds = {
        "free": (free, "-"),
        "weak clicks": (plan.weak_runs(), ":"),
        "stiff": (plan.stiff_runs(), "-."),
        **{f"patch, k_κ = {k:g}, run": (specs, "--") for k, specs in repeated.items()},
    }
    named = {
        f"{kind} {spec.repeat + 1}".removesuffix(", run 1"): (spec, line)
        for kind, (specs, line) in kinds.items()
        for spec in specs
    }
    tables = {name: coats.largest(spec) for name, (spec, _) in named.items()}
    *panels, order = bottom.subplots(1, 5)
    scale, time_label = coats.clock(plan)
    for name, (spec, line) in named.items():
        if spec.repeat >= MOST_LINES:
            continue
        table = tables[name]
        whole = table["size"] >= coats.SMALLEST_COAT
        columns = (
            table["size"],
            table["hexagons"] + table["pentagons"],
            table["depth"].where(whole),
            table["curvature"].where(whole),
        )
        for axes, column in zip(panels, columns, strict=True):
            label = name.replace("k_κ", "$k_κ$") if axes is panels[0] else None
            axes.plot(scale * table["time"], column, line, lw=0.9, label=label)
    labels = (
        "size of the largest coat",
        "its rings",
        "depth of its pit (σ)",
        "curvature there (1/σ)",
    )
    for axes, label in zip(panels, labels, strict=True):
        axes.set(xlabel=time_label, ylabel=label)
    for number, table in enumerate(list(tables.values())[: len(free)]):
        nudge = 0.03 * (number - len(free) / 2)  # so that the runs do not hide each other
        order.plot(table["hexagons"], table["pentagons"] + nudge, color=style.BLUE, lw=0.6)
    order.set(xlabel="hexagons, in each free run", ylabel="pentagons")
    bottom.legend(loc="outside upper center", ncols=5, fontsize=7)

    # Tiny pictures are for tests, which need no long movie.
    count = min(MOVIE_FRAMES, plan.pixels // 16)
    filmed = [
        frames[k] for k in np.unique(np.linspace(0, len(frames) - 1, count).round().astype(int))
    ]
    return Result(
        figure,
        [],
        f"Top, and the movie: {coats.how_made(plan)} The paper has 60 triskelia, 100 AP2 and "
        f"both strengths at 10. {coats.pace(plan)} Weak clicks: {WEAK:g} kT. "
        f"Middle: a prepared patch of {plan.cap_size} on a flat membrane of {plan.cap_nodes} "
        f"nodes, for {coats.length_of(plan, plan.cap_steps)}.",
        pd.concat(tables, names=["run", "frame"]).reset_index(),
        list(coats.pictures(filmed, round(MOVIE_SCALE * plan.pixels), samples=9)),
    )
