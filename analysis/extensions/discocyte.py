"""A Helfrich vesicle at reduced volume 0.62, from an oblate start."""

import numpy as np

from analysis import sheets
from analysis.extensions.plan import Extensions
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.core.arrays import Floats
from pyclathrin.pipeline.result import Result
from pyclathrin.system import Frame
from pyclathrin.view import style
from pyclathrin.view.snapshot import pictures


def make(plan: Extensions) -> Result:
    spec = plan.vesicle_run()
    run = load(spec.folder)
    figure = style.new_figure(10.0, 3.2)
    *snapshots, profile, series = figure.subplots(1, 4, width_ratios=[1, 1, 1.2, 1.3])
    images = pictures([run.frames[0], run.frames[-1]], plan.pixels, samples=16)
    for axes, image, title in zip(snapshots, images, ("(a) start", "(b) end"), strict=True):
        axes.imshow(image)
        axes.set_title(title)
        axes.set_axis_off()
    profile.plot(*_about_axis(run.frames[-1]), ".", ms=2, color=style.BLUE)
    profile.set(title="(c) end", xlabel="from the axis (σ)", ylabel="along it (σ)", aspect="equal")
    table = run.measure(_dimples)
    for column, colour in (("upper", style.BLUE), ("lower", style.RED)):
        series.plot(table["time"], table[column], color=colour, label=column)
    series.axhline(0, color=style.GREY, linewidth=0.6)
    series.set(title="(d)", xlabel="time ($t_0$)", ylabel="depth of the dimple (σ)")
    series.legend()
    volume = cells("reduced_volume", sheets.mean_of(spec, "measured_reduced_volume"))
    return Result(
        figure,
        [],
        f"Ours, and in no paper. {plan.vesicle_vertices} vertices at κ = 20 kT. A dimple is how "
        "far a face's middle lies below the ring at 0.6 of the radius.",
        table.assign(**volume),
    )


def _shortest_axis(frame: Frame) -> Floats:
    axis = np.linalg.eigh(np.cov(frame.unwrapped.T))[1][:, 0]
    return np.asarray(axis * np.copysign(1, axis[2]))


def _about_axis(frame: Frame) -> tuple[Floats, Floats]:
    """Return each vertex's distance from the shortest axis, and its height along it."""
    offsets = frame.unwrapped - frame.unwrapped.mean(axis=0)
    heights = offsets @ _shortest_axis(frame)
    return np.sqrt(np.maximum(np.sum(offsets**2, axis=1) - heights**2, 0)), heights


def _dimples(frame: Frame) -> dict[str, float]:
    radii, heights = _about_axis(frame)
    outward = frame.surface.vertex_normals @ _shortest_axis(frame)
    middle, ring = radii < 0.25 * radii.max(), abs(radii / radii.max() - 0.6) < 0.1
    return {
        name: float(sign * (heights[ring & face].mean() - heights[middle & face].mean()))
        for name, sign, face in (("upper", 1, outward > 0), ("lower", -1, outward < 0))
    }
