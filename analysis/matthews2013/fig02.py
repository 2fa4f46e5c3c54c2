"""Fig. 2: one triskelion with its bead types and patches."""

from dataclasses import replace

import numpy as np
from matplotlib.lines import Line2D
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from analysis.matthews2013.plan import Matthews2013
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera, Scene

BEAD_COLOURS = ("#5E5E5E", "#A9A9A9", "#F4F1EA", style.COAT, "#B98FB0")
PAIR_COLOURS = dict(
    zip(tables.ATTRACTING_PATCHES, (style.RED, style.BLUE, style.GREEN), strict=True)
)
HALF_WIDTH = 2.7
ROUNDING = 0.05  # the paper gives both distances to one decimal


def make(plan: Matthews2013) -> Result:
    # Heated and then minimised, so that the shape comes from the forces and not from the builder.
    with Simulation(patchy.monomer()) as simulation:
        simulation.run(500)
        simulation.minimize(1e-6)
        triskelion = simulation.system()
    turns = Rotation.from_quat(triskelion.quaternions, scalar_first=True)
    positions = turns[0].inv().apply(triskelion.unwrapped - triskelion.unwrapped[0])
    turns = turns[0].inv() * turns

    scene = Scene()
    for bead, kind in enumerate(triskelion.types):
        scene.ball(positions[bead], 0.5, BEAD_COLOURS[kind])
        for pair, colour in PAIR_COLOURS.items():
            for patch in (patch for patch in pair if patch[0] == tables.BEADS[kind]):
                direction = turns[bead].apply(tables.unit(tables.PATCHES[patch]))
                scene.ball(positions[bead] + 0.36 * direction, 0.235, colour)

    figure = style.new_figure(8.0, 3.3)
    across = np.cross(tables.AXIS, (0, 1, 0))
    views = {
        "(a) from outside a cage": (-tables.AXIS, across),
        "(b) from the side": (across, -tables.AXIS),
        "(c) from inside": (tables.AXIS, across),
    }
    for axes, (title, (viewer, up)) in zip(figure.subplots(1, 3), views.items(), strict=True):
        camera = replace(Camera.fitting(positions, 0, viewer, up), half_width=HALF_WIDTH)
        axes.imshow(scene.render(camera, plan.pixels))
        axes.set_title(title)
        axes.set_axis_off()
    key = [_mark(colour, bead, 11) for bead, colour in zip(tables.BEADS, BEAD_COLOURS, strict=True)]
    key += [_mark(colour, f"{a} binds {b}", 6) for (a, b), colour in PAIR_COLOURS.items()]
    figure.legend(
        handles=key, loc="outside upper center", ncols=len(key), handletextpad=0.1, columnspacing=1
    )

    tips = positions[triskelion.types == tables.BEADS.index("E")]
    hub_to_tip = Estimate(float(np.linalg.norm(tips, axis=1).mean()), 0.0)
    tip_to_tip = Estimate(float(pdist(tips).mean()), 0.0)
    return Result(
        figure,
        checks(
            [
                close_to(
                    "At rest a tip is about 2.8 σ from the hub", hub_to_tip, 2.8, ROUNDING, "σ"
                ),
                close_to("At rest two tips are about 3.4 σ apart", tip_to_tip, 3.4, ROUNDING, "σ"),
            ]
        ),
        "A triskelion at its energy minimum, with its beads A to E and their patches. Hub to tip "
        f"{hub_to_tip.value:.3f} σ, tip to tip {tip_to_tip.value:.3f} σ.",
    )


def _mark(colour: str, label: str, size: float) -> Line2D:
    return Line2D([], [], marker="o", ls="", ms=size, mfc=colour, mec="black", mew=0.4, label=label)
