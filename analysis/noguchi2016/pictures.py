"""Snapshots in the paper's manner: rods and inclusions are red outside and yellow inside."""

from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from analysis.noguchi2016.ladders import Ladder
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin.measure.membranes import centred
from pyclathrin.models.meshless.membrane import COLOURS, LIPID
from pyclathrin.system import System
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera, Scene
from pyclathrin.view.snapshot import OBLIQUE

SAMPLES = 16


def draw(
    axes: Axes,
    plan: Noguchi2016,
    frame: System,
    *,
    see_through: bool,
    cut_open: bool = False,
    viewer: tuple[float, float, float] = OBLIQUE,
    up: tuple[float, float, float] = (0, 0, 1),
) -> None:
    """With `see_through`, plain membrane particles are drawn small.

    `cut_open` leaves out the half that is nearer the viewer.
    """
    positions, scene = centred(frame), Scene()
    for position, director, kind in zip(positions, frame.directors, frame.types, strict=True):
        if cut_open and position @ viewer > 0:
            continue
        if kind == LIPID:
            scene.ball(position, 0.22 if see_through else 0.65, COLOURS[LIPID])
        else:
            scene.ball(position + 0.05 * director, 0.65, style.RED)
            scene.ball(position - 0.05 * director, 0.65, style.YELLOW)
    camera = Camera.fitting(positions, 1.0, viewer, up)
    axes.imshow(scene.render(camera, plan.pixels, SAMPLES))
    axes.set_axis_off()


def last_frames(ladder: Ladder, crs: tuple[float, ...]) -> dict[str, System]:
    """Return the mixed start's last frame at the states nearest `crs`, by their titles."""
    nearest = [min(ladder.cr, key=lambda value: abs(value - wanted)) for wanted in crs]
    return {
        f"({letter}) $CR$ = {cr:g}": ladder.runs_at(cr)[0].frames[-1]
        for letter, cr in zip("abcd", nearest, strict=True)
    }


def tube_views(figure: FigureBase, plan: Noguchi2016, frames: dict[str, System]) -> None:
    """Draw each tube from the end and from the side."""
    panels = figure.subplots(2, len(frames), height_ratios=[1, 1.5]).T
    for (end, side), (title, frame) in zip(panels, frames.items(), strict=True):
        draw(end, plan, frame, see_through=True, viewer=(0, 0, 1), up=(0, 1, 0))
        draw(side, plan, frame, see_through=True, viewer=(0, 1, 0))
        end.set_title(title)
