"""Fig. 4: snapshots of four cages, each with three triskelia picked out."""

import numpy as np

from analysis.matthews2013.plan import CAGES, Matthews2013
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.claims import untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera
from pyclathrin.view.snapshot import OBLIQUE, scene_of, whole_positions

HALF_WIDTH = 8.0  # the same for all, so that sizes compare


def make(plan: Matthews2013) -> Result:
    figure = style.new_figure(6.5, 7.0)
    for letter, axes, name in zip("abcd", figure.subplots(2, 2).flat, CAGES, strict=True):
        frame = load(plan.snapshot_run(name).folder).frame()
        positions = whole_positions(frame)
        graph = cages.clusters(frame)[0]
        height = {
            hub: position @ np.array(OBLIQUE) for hub, position in graph.nodes(data="position")
        }
        front = max(height, key=height.__getitem__)
        picked = dict(
            zip([front, *graph[front]], (style.RED, style.BLUE, style.GREEN), strict=False)
        )
        camera = Camera.fitting(positions.mean(axis=0)[None], HALF_WIDTH, OBLIQUE)
        axes.imshow(scene_of(frame, positions, picked).render(camera, plan.pixels))
        found = cages.classify(graph).name
        axes.set_title(f"({letter}) {found or f'{name}, broken'}, N = {len(graph)}")
        axes.set_axis_off()
    reason = "these cages were prepared"
    return Result(
        figure,
        [
            untested("Mini-coats, barrels and tennis balls assemble freely", "all form", reason),
            untested("The truncated icosahedron does not assemble freely", "none forms", reason),
        ],
        f"Prepared cages after {frame.time:g} t₀ of Langevin dynamics at ε_tt = {plan.eps_tt[0]} "
        f"kT and leg stiffness {plan.leg_stiffness[0]}; in the paper (a) to (c) assembled freely. "
        "Three linked triskelia are coloured. Beads are drawn at two thirds of their size.",
    )
