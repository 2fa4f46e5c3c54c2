"""Fig. 2: one triskelion with its bead types and patches."""

import numpy as np
from matplotlib.lines import Line2D
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from analysis.matthews2013.plan import Matthews2013
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera, Scene

BEAD_COLOURS = ("#7D7D7D", "#F2E3B8", style.COAT, "#F2E3B8", style.COAT)
PAIR_COLOURS = dict(
    zip(tables.ATTRACTING_PATCHES, (style.RED, style.BLUE, style.GREEN), strict=True)
)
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

    scene, patch_tips = Scene(), {}
    for bead, kind in enumerate(triskelion.types):
        scene.ball(positions[bead], 0.5, BEAD_COLOURS[kind])
        for pair, colour in PAIR_COLOURS.items():
            for patch in (patch for patch in pair if patch[0] == tables.BEADS[kind]):
                direction = turns[bead].apply(tables.unit(tables.PATCHES[patch]))
                scene.ball(positions[bead] + 0.36 * direction, 0.235, colour)
                patch_tips[bead, patch] = positions[bead] + 0.6 * direction

    figure = style.new_figure(7.5, 4.3)
    views = {"(a) from outside a cage": -tables.AXIS, "(b) from inside": tables.AXIS}
    for axes, (title, viewer) in zip(figure.subplots(1, 2), views.items(), strict=True):
        camera = Camera.fitting(positions, 0.9, viewer, up=(0, 1, 0))
        axes.imshow(scene.render(camera, plan.pixels), extent=camera.extent)
        for bead in range(5):
            x, y = camera.project(positions[bead])
            axes.text(x, y, tables.BEADS[bead], ha="center", va="center", weight="bold", size=11)
        hub = camera.project(positions[0])
        for (bead, patch), tip in patch_tips.items():
            facing = (tip - positions[bead]) @ viewer > -0.2
            if bead > 8 and facing:
                at, centre = camera.project(tip), camera.project(positions[bead])
                away = at - centre if np.linalg.norm(at - centre) > 0.3 else at - hub
                label = at + 0.6 * away / np.linalg.norm(away)
                axes.annotate(
                    patch,
                    tuple(at),
                    tuple(label),
                    ha="center",
                    va="center",
                    arrowprops={"arrowstyle": "-"},
                )
        axes.set_title(title)
        axes.set_axis_off()
    marks = [Line2D([], [], marker="o", ls="", ms=8, color=c) for c in PAIR_COLOURS.values()]
    labels = [f"{a} attracts {b}" for a, b in PAIR_COLOURS]
    figure.legend(marks, labels, loc="outside upper center", ncols=3)

    tips = positions[triskelion.types == tables.BEADS.index("E")]
    hub_to_tip = Estimate(float(np.linalg.norm(tips, axis=1).mean()), 0.0)
    tip_to_tip = Estimate(float(pdist(tips).mean()), 0.0)
    return Result(
        figure,
        [
            close_to("At rest a tip is about 2.8 σ from the hub", hub_to_tip, 2.8, ROUNDING, "σ"),
            close_to("At rest two tips are about 3.4 σ apart", tip_to_tip, 3.4, ROUNDING, "σ"),
        ],
        f"A triskelion at its energy minimum, beads at full size. Hub to tip {hub_to_tip.value:.3f} "
        f"σ, tip to tip {tip_to_tip.value:.3f} σ. All three legs are alike.",
    )
