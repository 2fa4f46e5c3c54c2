"""Fig. 6: snapshots of a bud that grows."""

import pandas as pd

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, FRAMES, PAPER, RELAXING_FRAMES
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import pictures

SNAPSHOTS = 6
VIEWS = {"a": (0.25, -1.0, 0.12), "b": (0.25, -0.6, 1.0)}


def make(plan: Matthews2013) -> Result:
    spec = max(plan.bud_runs, key=lambda run: (coats.last_coats(run)[0].is_bud, -run.repeat))
    frames = load(spec.folder).frames[RELAXING_FRAMES:]
    shown = frames[:: FRAMES // (SNAPSHOTS - 1)]
    figure = style.new_figure(11.0, 8.6)
    grid = figure.add_gridspec(2, 1, height_ratios=[1, 1.1])
    above, below = (figure.add_subfigure(grid[row]) for row in (0, 1))
    for row, (letter, view) in zip(above.subplots(2, SNAPSHOTS), VIEWS.items(), strict=True):
        images = pictures(shown, near=coats.NEAR, pixels=max(plan.pixels * 2 // 3, 16), camera=view)
        for axes, frame, image in zip(row, shown, images, strict=True):
            axes.imshow(image)
            axes.set_title(f"({letter}) t = {frame.time - frames[0].time:g} t₀")
    whole = pictures([frames[0], frames[-1]], pixels=plan.pixels, free="shown")
    titles = ("(c) All triskelia at t = 0", "(d) All triskelia at the end")
    for axes, title, image in zip(below.subplots(1, 2), titles, whole, strict=True):
        axes.imshow(image)
        axes.set_title(title)
    for axes in figure.axes:
        axes.set_axis_off()

    which = f"Run {spec.repeat + 1} of" if plan.bud_size.repeats > 1 else "The frames are of"
    return Result(
        figure,
        [],
        f"{which} {plan.bud_size}, with {FIG6} in kT. "
        f"The paper has {PAPER}. (a) and (b) show only triskelia within {coats.NEAR:g} σ of the "
        "membrane. Coats are drawn as lattices, with pentagons in red.",
        pd.concat(map(_course, plan.bud_runs)),
    )


def _course(spec: RunSpec) -> pd.DataFrame:
    frames = load(spec.folder).frames[RELAXING_FRAMES:]
    return pd.DataFrame(
        {
            "time": frame.time - frames[0].time,
            "on_membrane": sum(coat.size for coat in own),
            "largest_coat": own[0].size,
            "closing_angle": own[0].closing_angle,
            "second_coat": own[1].size,
            "height": frame.unwrapped[frame.select("mesh"), 2].max() - frame.box[2] / 2,
            "roughness": own[0].roughness,
            "repeat": spec.repeat,
        }
        for frame, own in zip(frames, map(coats.coats_of, frames), strict=True)
    )
