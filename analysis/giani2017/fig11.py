"""Fig. 11 and its movie: a coat assembles on the membrane, and bends it."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from analysis.giani2017 import coats
from analysis.giani2017.plan import WEAK, Giani2017
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.raytrace import Image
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
    kinds = (
        grown
        | {"kinetic": plan.kinetic_runs()}
        | {f"patch, k_κ = {k:g}, run": specs for k, specs in caps.items()}
    )
    tables = {kind: list(map(coats.largest, specs)) for kind, specs in kinds.items()}
    ends = pd.DataFrame(table.iloc[-1] for table in tables["free"])
    shown = int(np.argmax(ends["size"] * (ends["side"] > 0) * (ends["orientation"] > UPRIGHT)))
    frames = coats.run_of(grown["free"][shown]).frames

    heights = [1.0] * len(plan.kinetic_runs()) + [1, 0.55, 1.05]
    figure = style.new_figure(10.0, 2.6 * sum(heights))
    rows = figure.add_gridspec(len(heights), 1, height_ratios=heights)
    *first, top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(len(heights)))
    for row, spec in zip(first, plan.kinetic_runs(), strict=True):
        _draw_kinetics(row, plan, spec)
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
    patches = dict(zip(caps, list(tables.values())[-len(caps) :], strict=True))
    for axes, column in ((depth, "depth"), (curvature, "curvature")):
        _draw_means(axes, plan, {f"$k_κ$ = {k:g}": (own, column) for k, own in patches.items()})
    size.set(title="From solution", ylabel="triskelia in the largest coat")
    rings.set(title="From solution", ylabel="its rings")
    depth.set(title="Prepared patch", ylabel="depth of the pit (σ)")
    curvature.set(title="Prepared patch", ylabel="curvature under it (1/σ)")

    films = [_film(plan, spec, free="shown") for spec in plan.kinetic_runs()]
    films.append(_film(plan, grown["free"][shown]))
    kinetics = (
        f"First row, and the left of the movie: the paper's 60 triskelia and 100 AP2 at its rates, "
        f"with both strengths at 10, for {coats.seconds(plan.kinetic_steps)}. Nothing is adsorbed "
        "at the start. "
    )
    patch = (
        "the paper's seed of 24 on 20 AP2, with the same reservoirs and clicks, on"
        if plan.patch == "seed"
        else f"a prepared patch of {plan.cap_size} on a flat membrane of"
    )
    named = {
        f"{kind} {repeat}".removesuffix(", run 1"): table
        for kind, own in tables.items()
        for repeat, table in enumerate(own, 1)
    }
    return Result(
        figure,
        [],
        kinetics
        * bool(plan.kinetic_steps)
        + "From solution, and in the movie: the run that ends with the largest upright coat in "
        f"the interior, of {coats.how_made(plan)} {coats.pace(plan)} Weak clicks: {WEAK:g} kT. "
        f"From the side: {patch} {plan.cap_nodes} nodes, for "
        f"{coats.length_of(plan, plan.cap_steps)}. Pentagons are red. Curves are means over the "
        "runs, with bands of one standard error.",
        pd.concat(named, names=["run", "frame"]).reset_index(),
        list(map(np.hstack, zip(*films, strict=True))),
        coats.departure(plan),
    )


def _film(plan: Giani2017, spec: RunSpec, **look: str) -> list[Image]:
    frames = coats.run_of(spec).frames
    count = min(MOVIE_FRAMES, plan.pixels // 16)  # tiny pictures are for tests, which need few
    filmed = [frames[round(k)] for k in np.linspace(0, len(frames) - 1, count)]
    return list(coats.pictures(filmed, round(MOVIE_SCALE * plan.pixels), samples=9, **look))


def _draw_kinetics(figure: FigureBase, plan: Giani2017, spec: RunSpec) -> None:
    *views, axes = figure.subplots(1, 4)
    frames, largest = coats.run_of(spec).frames, coats.largest(spec)
    stills = [frames[(len(frames) - 1) * k // 10] for k in (1, 5, 10)]
    for view, frame, picture in zip(
        views, stills, coats.pictures(stills, plan.pixels, free="shown"), strict=True
    ):
        coats.show(view, picture, f"The paper's kinetics: {coats.seconds(frame.step)}")
    tethered = coats.all_coats(spec).groupby("frame")["size"].sum()
    axes.plot(
        largest["time"],
        tethered.reindex(largest.index, fill_value=0),
        LINES[0],
        label="on the membrane",
    )
    axes.plot(largest["time"], largest["size"], LINES[1], label="in the largest coat")
    axes.set(xlabel="time (s)", ylabel="triskelia", title="The paper's kinetics")
    axes.legend(fontsize=7)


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
