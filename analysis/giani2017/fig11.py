"""Fig. 11 and its movie: a coat assembles on the membrane, and bends it."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.giani2017 import coats
from analysis.giani2017.plan import WEAK, Giani2017
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.series import LINES

MOVIE_FRAMES, MOVIE_SCALE = 34, 0.6  # the scale is of the snapshots' pixels
UPRIGHT = 0.5  # the least orientation of a coat that is shown


def make(plan: Giani2017) -> Result:
    caps = plan.cap_runs()
    grown = {
        "free": plan.variant_runs(),
        "weak clicks": plan.weak_runs(),
        "stiff": plan.stiff_runs(),
    }
    kinds = grown | {f"patch, k_κ = {k:g}, run": specs for k, specs in caps.items()}
    tables = {kind: list(map(coats.largest, specs)) for kind, specs in kinds.items()}
    ends = pd.DataFrame(table.iloc[-1] for table in tables["free"])
    shown = int(np.argmax(ends["size"] * (ends["side"] > 0) * (ends["orientation"] > UPRIGHT)))
    frames = coats.run_of(grown["free"][shown]).frames

    figure = style.new_figure(10.0, 6.8)
    rows = figure.add_gridspec(3, 1, height_ratios=[1, 0.55, 1.05])
    top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(3))
    stills = [frames[(len(frames) - 1) * k // 4] for k in range(1, 5)]
    for axes, frame, picture in zip(
        top.subplots(1, 4), stills, coats.pictures(stills, plan.pixels), strict=True
    ):
        coats.show(axes, picture, f"From solution: {coats.length_of(plan, frame.step)}")
    sides = [("Prepared patch: the start", coats.run_of(next(iter(caps.values()))[0]).frames[0])]
    sides += [
        (f"The end, at $k_κ$ = {k:g}", coats.run_of(own[0]).frame()) for k, own in caps.items()
    ]
    for axes, (title, frame) in zip(middle.subplots(1, len(sides)), sides, strict=True):
        coats.show(axes, next(coats.pictures([frame], plan.pixels, coats.FROM_THE_SIDE)), title)

    size, rings, depth, curvature = bottom.subplots(1, 4)
    names = {"free": "as above", "weak clicks": "weak clicks", "stiff": "stiff membrane"}
    _draw_means(size, plan, {names[kind]: (tables[kind], "size") for kind in grown if grown[kind]})
    _draw_means(rings, plan, {name: (tables["free"], name) for name in ("hexagons", "pentagons")})
    patches = dict(zip(caps, list(tables.values())[len(grown) :], strict=True))
    for axes, column in ((depth, "depth"), (curvature, "curvature")):
        _draw_means(axes, plan, {f"$k_κ$ = {k:g}": (own, column) for k, own in patches.items()})
    size.set(title="From solution", ylabel="triskelia in the largest coat")
    rings.set(title="From solution", ylabel="its rings")
    depth.set(title="Prepared patch", ylabel="depth of the pit (σ)")
    curvature.set(title="Prepared patch", ylabel="curvature under it (1/σ)")

    # Tiny pictures are for tests, which need no long movie.
    count = min(MOVIE_FRAMES, plan.pixels // 16)
    filmed = [
        frames[k] for k in np.unique(np.linspace(0, len(frames) - 1, count).round().astype(int))
    ]
    named = {
        f"{kind} {repeat}".removesuffix(", run 1"): table
        for kind, own in tables.items()
        for repeat, table in enumerate(own, 1)
    }
    return Result(
        figure,
        [],
        f"Top, and the movie: the run that ends with the largest upright coat in the interior, of "
        f"{coats.how_made(plan)} "
        f"The paper has 60 triskelia, 100 AP2 and both strengths at 10. {coats.pace(plan)} "
        f"Weak clicks: {WEAK:g} kT. Middle: a prepared patch of {plan.cap_size} on a flat membrane "
        f"of {plan.cap_nodes} nodes, for {coats.length_of(plan, plan.cap_steps)}. Pentagons are "
        "red, and free molecules are not drawn. Curves are means over the runs, with bands of one "
        "standard error.",
        pd.concat(named, names=["run", "frame"]).reset_index(),
        list(coats.pictures(filmed, round(MOVIE_SCALE * plan.pixels), samples=9)),
        coats.departure(plan),
    )


def _draw_means(
    axes: Axes, plan: Giani2017, curves: dict[str, tuple[list[pd.DataFrame], str]]
) -> None:
    scale, time_label = coats.clock(plan)
    for number, (label, (tables, column)) in enumerate(curves.items()):
        values = pd.concat([table[column] for table in tables], axis="columns")
        time, mean, error = scale * tables[0]["time"], values.mean(axis=1), values.sem(axis=1)
        (line,) = axes.plot(time, mean, LINES[number % len(LINES)], label=label)
        axes.fill_between(time, mean - error, mean + error, color=line.get_color(), alpha=0.2, lw=0)
    axes.set_xlabel(time_label)
    axes.legend(fontsize=7)
