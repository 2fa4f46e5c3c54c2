"""Fig. 6: snapshots of a bud that grows."""

import pandas as pd

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, FRAMES, PAPER, RELAXING_FRAMES
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.pipeline.claims import Claim, holds, inconclusive_misses, untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.snapshot import pictures, pictures_near_mesh

SNAPSHOTS, SAMPLES = 6, 16
VIEWS = {"a": (0.25, -1.0, 0.12), "b": (0.25, -0.6, 1.0)}
ROUND = 0.1  # the most roughness of a coat that counts as spherical
SMALL_CLUSTER = 5  # the fewest triskelia that close a face


def make(plan: Matthews2013) -> Result:
    spec = max(plan.bud_runs, key=lambda run: (coats.last_coats(run)[0].is_bud, -run.repeat))
    frames = load(spec.folder).frames[RELAXING_FRAMES:]
    shown = frames[:: FRAMES // (SNAPSHOTS - 1)]
    figure = style.new_figure(11.0, 8.6)
    grid = figure.add_gridspec(2, 1, height_ratios=[1, 1.1])
    above, below = (figure.add_subfigure(grid[row]) for row in (0, 1))
    for row, (letter, view) in zip(above.subplots(2, SNAPSHOTS), VIEWS.items(), strict=True):
        images = pictures_near_mesh(shown, coats.NEAR, plan.pixels * 2 // 3, SAMPLES, view)
        for axes, frame, image in zip(row, shown, images, strict=True):
            axes.imshow(image)
            axes.set_title(f"({letter}) t = {frame.time - frames[0].time:g} t₀")
    whole = pictures([frames[0], frames[-1]], plan.pixels, SAMPLES)
    titles = ("(c) All triskelia at t = 0", "(d) All triskelia at the end")
    for axes, title, image in zip(below.subplots(1, 2), titles, whole, strict=True):
        axes.imshow(image)
        axes.set_title(title)
    for axes in figure.axes:
        axes.set_axis_off()

    found = [coats.coats_of(frame) for frame in frames]
    table = pd.DataFrame(
        {
            "time": frame.time - frames[0].time,
            "on_membrane": sum(coat.size for coat in own),
            "largest_coat": own[0].size,
            "closing_angle": own[0].closing_angle,
            "second_coat": own[1].size,
            "height": frame.unwrapped[frame.select("mesh"), 2].max() - frame.box[2] / 2,
        }
        for frame, own in zip(frames, found, strict=True)
    )
    return Result(
        figure,
        inconclusive_misses(_claims(found), plan.bud_size.shortfall),
        f"{FIG6} (kT): the first that budded, if any did, of {plan.bud_size}. "
        f"The paper has {PAPER}. (a) and (b) show only triskelia within {coats.NEAR:g} σ of the "
        "membrane. Hubs are darker.",
        table,
    )


def _claims(found: list[list[coats.Coat]]) -> list[Claim]:
    last = found[-1][0]
    budded = Claim("Free triskelia form a coated bud", coats.BUD, str(last), "", holds(last.is_bud))
    spherical = ("The coat is roughly spherical", f"hubs within {ROUND:.0%} (rms) of a sphere")
    merged = (
        "The coat grows from smaller clusters that coalesce",
        f"two earlier clusters of {SMALL_CLUSTER} or more end in it",
    )
    if not last.is_bud:
        return [budded, *(untested(*claim, "no bud formed") for claim in (spherical, merged))]
    second = max(sorted(len(coat.members & last.members) for coat in own)[-2] for own in found)
    return [
        budded,
        Claim(*spherical, f"{last.roughness:.1%}", "", holds(last.roughness < ROUND)),
        Claim(*merged, f"the smaller had {second}", "", holds(second >= SMALL_CLUSTER)),
    ]
