"""Fig. 13: the frame, with the membrane that it holds."""

import numpy as np

from analysis.matthews2013.frames import draw_frame, draw_mesh, insets
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.models.triangulated import frame as geometry
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Matthews2013) -> Result:
    spec = plan.sketched_run()
    run = load(spec.folder)
    frame, inset = run.frame(), insets(run)[-1]
    side = frame.box[0]
    figure = style.new_figure(9.5, 4.0)
    whole, corner, section = figure.subplots(1, 3, width_ratios=[2, 2, 1.1])
    for axes, title, limit, size in (
        (whole, "(a)", side + 0.5, 1.3),
        (corner, "(b)", inset + 5, 5),
    ):
        draw_frame(axes, side, inset)
        draw_mesh(axes, frame.surface, size)
        axes.set(title=title, xlim=(-0.5, limit), ylim=(-0.5, limit))
    corner.annotate("", (0, inset + 3), (inset, inset + 3), arrowprops={"arrowstyle": "<->"})
    corner.text(inset / 3, inset + 3.2, r"$r_\mathrm{frame}$")

    # Where the border vertices of all frames are across the band.
    points = []
    for snapshot, at in list(zip(run.frames, insets(run), strict=True))[
        1 :: len(run.frames) // 30 + 1
    ]:
        offsets = snapshot.positions[snapshot.surface.on_boundary] - snapshot.box / 2
        points.append([side / 2 - abs(offsets[:, :2]).max(axis=1) - at, offsets[:, 2]])
    section.plot(*np.hstack(points), ".", ms=1, color=style.RED, rasterized=True)
    x, z = np.meshgrid(np.linspace(-0.8, 0.8, 161), np.linspace(-2.3, 2.3, 231))
    beyond = np.hypot(
        np.maximum(abs(x) - geometry.HALF_WIDTH, 0), np.maximum(abs(z) - geometry.HALF_HEIGHT, 0)
    )
    section.contourf(x, z, beyond, [-1, 1e-9, geometry.WALL], colors=["0.88", "0.55"], zorder=0)
    section.set(title="(c)", xlabel="inward (σ)", ylabel="height (σ)", aspect="equal")
    return Result(
        figure,
        [],
        f"Drawn from a run of {len(frame)} vertices at λ_b = 4√3 and E_frame = "
        f"{spec.knobs['e_frame']:g} kT. Light grey: the flat band; dark grey: its wall; dotted: "
        "the box. (c), which the paper lacks, is a cut across the band, with the border vertices "
        "of several frames.",
    )
