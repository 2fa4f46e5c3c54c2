"""Fig. 1: the triskelion and AP2, drawn from the model's own geometry."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from analysis.giani2017.plan import Giani2017
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import segmented
from pyclathrin.pipeline.caveats import calibrated, checks
from pyclathrin.pipeline.claims import Claim, close_to, holds
from pyclathrin.pipeline.result import Result
from pyclathrin.view import snapshot, style
from pyclathrin.view.raytrace import Camera

BOX, HALF_WIDTH = 10.0, 1.9


def make(plan: Giani2017) -> Result:
    model = segmented.Proteins()
    shape, middle = model.shape, np.full(3, BOX / 2)
    triskelion = segmented.from_poses([middle], [[1, 0, 0, 0]], BOX)
    beads = np.array([[-0.7, 0, -0.7], [-0.3, 0, -0.3], [0.6, 0, 0.1]])
    adaptor = replace(segmented.bulk(0, 1, BOX), positions=middle + beads)
    joints = dict(zip("hkat", shape.sites[[0, 1, 4, 7]], strict=True))
    panels = (
        ("(A) Along the axis", triskelion, (0, -1e-3, 1), joints),
        ("(B) From the side", triskelion, (0, -1, 0.1), joints),
        ("(C) AP2", adaptor, (0, -1, 0), dict(zip(("β₀", "β₁", "β₂"), beads, strict=True))),
    )
    figure = style.new_figure(7.5, 3.0)
    for axes, (title, system, view, labels) in zip(figure.subplots(1, 3), panels, strict=True):
        camera = Camera.fitting(middle[None] - [0, 0, 0.3], HALF_WIDTH, view)
        picture = snapshot.scene_of(system, system.positions).render(camera, plan.pixels, 16)
        axes.imshow(picture, extent=camera.extent)
        for label, point in labels.items():
            axes.annotate(
                label, tuple(camera.project(middle + point)), (-2, 9), textcoords="offset points"
            )
        axes.set_title(title)
        axes.set_axis_off()

    # A neighbour with its hub at the first knee: half a turn about the edge's upright bisector.
    bisector = np.cross(shape.knees[0], shape.proximal_polarities[0])
    neighbour = shape.knees[0] + Rotation.from_rotvec(np.pi * bisector).apply(shape.knees)
    miss = Estimate(float(np.linalg.norm(neighbour - shape.ankles[0], axis=1).min()), 0.0)
    angles = f"{model.pucker:g}°, {model.toe_angle:g}°, {model.toe_dihedral:g}°"
    printed = "101°, 114°, 28°"
    inputs = Claim("Pucker, toe angle and dihedral", printed, angles, "", holds(angles == printed))
    text = "An ankle meets a knee of the neighbour whose hub is at its own knee"
    meets = close_to(text, miss, 0, 1e-9, "σ")
    return Result(
        figure,
        checks([calibrated(inputs), meets]),
        "All on one scale; a segment is σ = 17 nm. h: hub, k: knee, a: ankle, t: toe. The linkers "
        "of AP2 are drawn at about two thirds of their full length.",
    )
