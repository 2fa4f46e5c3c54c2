"""`render`: ray-traced pictures with a camera, a cut and a scale bar."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from matplotlib import font_manager
from PIL import Image as Pillow
from PIL import ImageDraw, ImageFont
from pydantic import BeforeValidator, Field

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Finite, NonNegative, Positive
from pyclathrin.runs.run import Run
from pyclathrin.system import System
from pyclathrin.view import placement, subunits
from pyclathrin.view.drawing import Drawing
from pyclathrin.view.look import Look, drawing_of
from pyclathrin.view.raytrace import Camera, Image, Scene

DIRECTIONS = {
    "oblique": (0.35, -1.0, 0.75),
    "top": (0.0, 0.0, 1.0),
    "bottom": (0.0, 0.0, -1.0),
    "side": (0.0, -1.0, 0.12),
    "front": (0.0, -1.0, 0.0),
}


def _direction(value: Any) -> Any:
    if isinstance(value, str):
        value = DIRECTIONS.get(value) or value.split(",")
    try:
        if value is None or (len(value) == 3 and 0 < math.hypot(*map(float, value)) < math.inf):
            return value
    except (TypeError, ValueError):
        pass
    raise ValueError(f"it must be one of {', '.join(DIRECTIONS)}, or three numbers, not all zero")


Direction = Annotated[tuple[Finite, Finite, Finite] | None, BeforeValidator(_direction)]


class Shot(Look):
    """How a drawing is photographed. `render` explains the fields."""

    camera: Direction = None
    zoom: Positive = 1.0
    cut: Direction = None
    scale_bar: NonNegative | None = Field(default=None, description="in nm")
    pixels: Annotated[Count, Field(ge=16, le=8000)] = 800
    samples: Count = 16


def render(source: System | Run, frame: int = -1, **options: Any) -> Pillow.Image:
    """Ray-trace a system, or one frame of a run.

    Parameters
    ----------
    source
        The system or run to draw.
    frame
        For a run, the number of the frame, counted from 0, or from the end if it is negative.
    options
        Any of the following:

        - `style`: "lattice" draws a coat as struts between its hubs, with faces coloured by their
          number of sides, and a membrane as a smooth surface. "beads" draws every particle.
        - `camera`: the direction towards the viewer, as three numbers, or as "oblique", "top",
          "bottom", "side" or "front".
        - `zoom`: a factor that magnifies the picture about the largest coat.
        - `cut`: a direction, given as for `camera`. What lies on that side of the middle of the
          largest coat, or else of the box, is left out.
        - `free`: "faded", "hidden" or "shown", for proteins that are in no lattice.
        - `opacity`: that of the membrane, up to 1. By default the membrane is see-through if it
          would hide cargo.
        - `colours`: a dictionary with a colour for any component, type label, "pentagon",
          "hexagon", "heptagon", "strut", "surface" or "free".
        - `select`: the names of the components or types to draw, or a function that gives a mask of
          a frame's particles.
        - `near`: a distance in σ. Molecules that are further from the membrane are left out.
        - `scale_bar`: its length in nm, or 0 for none. By default it is a round length.
        - `pixels`: the picture's width and height, 800 by default.
        - `samples`: the number of rays for each pixel, 16 by default.

    Returns
    -------
    PIL.Image.Image
        A picture that Jupyter shows, and that its method `save` writes to a file.

    Examples
    --------
    >>> picture = pc.render(patchy.cage("barrel"), camera="top", pixels=100, samples=1)
    >>> picture.save("barrel.png")
    >>> picture.size
    (100, 100)
    """
    if not isinstance(source, System | Run):
        raise InputError(f"source must be a System or a Run, not a {type(source).__name__}.")
    system = source.frame(frame) if isinstance(source, Run) else source
    return Pillow.fromarray(next(pictures([system], **options)))


def pictures(frames: Sequence[System], **options: Any) -> Iterator[Image]:
    """Yield a picture of each frame from one camera, with the `options` of `render`."""
    shot, last = Shot.parse(options), frames[-1]
    middle_of = placement.following(last)
    drawings = [_drawing(frame, shot, middle_of(frame)) for frame in frames]
    camera = _camera(drawings, shot, last)
    margin = _largest_radius(drawings)
    lowest = (
        min(camera.project(own.points)[:, 1].min(initial=math.inf) for own in drawings) - margin
    )
    for drawing in drawings:
        picture = Scene.of(drawing).render(camera, shot.pixels, shot.samples)
        yield _with_scale_bar(picture, camera, lowest, shot.scale_bar, last.units.sigma_nm)


def cropped(picture: Image) -> Image:
    """Return `picture` without its white rows above and below."""
    rows = np.flatnonzero((picture < 250).any(axis=(1, 2)))
    return picture[rows[0] : rows[-1] + 1] if len(rows) else picture


def _drawing(frame: System, shot: Shot, point: Floats) -> Drawing:
    drawing = drawing_of(frame, shot, point)
    if shot.cut is None:
        return drawing
    return drawing.cut(_focus(frame, point), np.array(shot.cut) / np.linalg.norm(shot.cut))


def _focus(frame: System, point: Floats) -> Floats:
    """Return where the largest coat is drawn, or else the middle of the box."""
    if not (found := placement.lattices(placement.centred(frame, point))):
        return frame.box / 2
    return np.asarray(
        np.mean([at for _, at in found[0].nodes(data="position")], axis=0) % frame.box
    )


def _camera(drawings: Sequence[Drawing], shot: Shot, last: System) -> Camera:
    if not len(points := np.vstack([drawing.points for drawing in drawings])):
        raise InputError("Nothing is left to draw: loosen select, near, free or cut.")
    usual = subunits.direction(last) if subunits.shows(last) else DIRECTIONS["oblique"]
    towards = shot.camera or usual
    up = (0, 0, 1) if math.hypot(*towards[:2]) > 1e-6 * abs(towards[2]) else (0, 1, 0)
    camera = Camera.fitting(points, 1.2 * _largest_radius(drawings), towards, up)
    if shot.zoom == 1:
        return camera
    focus = _focus(last, placement.middle(last))
    return replace(camera, centre=focus, half_width=camera.half_width / shot.zoom)


def _largest_radius(drawings: Sequence[Drawing]) -> float:
    return max([0.5, *(solid.radius for drawing in drawings for solid in drawing.balls)])


def _with_scale_bar(
    picture: Image, camera: Camera, lowest: float, length: float | None, sigma_nm: float | None
) -> Image:
    """The bar goes under the height `lowest` of the view, so it keeps its place in a movie."""
    if sigma_nm is None and length:
        raise InputError("A scale bar needs a model that says how long sigma is.")
    if sigma_nm is None or length == 0:
        return picture
    pixels, width_nm = len(picture), 2 * camera.half_width * sigma_nm
    if length is None:
        decade = 10.0 ** math.floor(math.log10(width_nm / 4))
        length = max(step * decade for step in (1, 2, 5) if step * decade <= width_nm / 4)
    if length > 0.9 * width_nm:
        raise InputError(f"scale_bar cannot be {length:g}: the picture is {width_nm:.3g} nm wide.")
    canvas = Pillow.fromarray(picture)
    pen, thickness = ImageDraw.Draw(canvas), max(1, round(pixels / 130))
    left, bar = round(0.04 * pixels), round(length / width_nm * pixels)
    base = min(pixels - 2 * thickness, round(pixels * (0.57 - lowest / (2 * camera.half_width))))
    pen.rectangle((left, base - thickness + 1, left + max(bar, 1) - 1, base), fill="black")
    font = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), max(pixels // 24, 1))
    pen.text((left, base - 2 * thickness), f"{length:g} nm", "black", font, anchor="ls")
    return np.asarray(canvas)
