"""An interactive page with a frame slider. K3D draws it, and the page holds all that it needs."""

import json
import math
import os
import warnings
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Positive
from pyclathrin.io.text import replace_text
from pyclathrin.runs.run import Run
from pyclathrin.system import Frame, System
from pyclathrin.view import placement
from pyclathrin.view.drawing import Drawing, Skin
from pyclathrin.view.look import Look, drawing_of
from pyclathrin.view.pictures import DIRECTIONS

MARK = "<!doctype html><!-- pyclathrin view -->"
GRID = 64  # places in a sigma; rounding to them halves the file
LIBRARY_MEGABYTES = 1.45
COMPRESSION = 4  # more takes much longer and saves little
HEIGHT = 520  # of the frame in a notebook, in pixels
_PRISM = np.array([[k, (k + 1) % 4, k + 4, (k + 1) % 4, (k + 1) % 4 + 4, k + 4] for k in range(4)])


class Limits(Look):
    """The look of a page, and how large it may get."""

    most_frames: Count = 200
    megabytes: Positive = 28.0


@dataclass(frozen=True, repr=False)
class View:
    """An interactive page. Jupyter shows it, and `save` writes it as one file."""

    html: str
    note: str  # says how the run was thinned, if it was

    def __repr__(self) -> str:
        return f"<View of {len(self.html) / 1e6:.1f} MB; save(FILE) writes it. {self.note}>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to `path`. It needs no server and no network."""
        replace_text(Path(path), self.html)

    def _repr_html_(self) -> str:
        size = f"width:100%;height:{HEIGHT}px;border:0"
        return f'<iframe title="3D view" style="{size}" srcdoc="{escape(self.html)}"></iframe>'


def view(source: System | Run, **options: Any) -> View:
    """Return the page of a system or a run, with the `options` that `System.view` lists."""
    limits = Limits.parse(options)
    frames: Sequence[System] = source.frames if isinstance(source, Run) else [source]
    last = frames[-1]
    middle_of = placement.following(last)

    def drawing(frame: System) -> Drawing:
        # A surface through a meshless membrane takes ten times the room of its particles.
        return drawing_of(frame, limits, middle_of(frame), meshless_beads=len(frames) > 1)

    ends = [drawing(frames[0]), drawing(last)]
    room = (limits.megabytes - LIBRARY_MEGABYTES) / max(map(_megabytes, ends))
    stride = math.ceil(len(frames) / max(min(limits.most_frames, int(room)), 1))
    kept = range(len(frames) - 1, -1, -stride)[::-1]
    note = ""
    if stride > 1:
        note = f"Thinned to {len(kept)} of {len(frames)} frames, one in every {stride}."
        warnings.warn(f"{note} Raise most_frames and megabytes for more.", stacklevel=3)
    drawings, labels = [], []
    for index in kept:
        drawings.append(drawing(frame := frames[index]))
        labels.append(f"Frame {index}, step {frame.step}" if isinstance(frame, Frame) else "")
    title = str(source.path) if isinstance(source, Run) else "pyclathrin"
    return View(_page(drawings, {"labels": labels, "note": note, "title": title}), note)


def _page(drawings: list[Drawing], texts: dict[str, Any]) -> str:
    import k3d

    if not len(points := np.vstack([drawings[0].points, drawings[-1].points])):
        raise InputError("Nothing is left to draw: loosen select, near or free.")
    low, high = points.min(axis=0), points.max(axis=0)
    centre, size = (low + high) / 2, float(np.linalg.norm(high - low)) + 2
    towards = np.array(DIRECTIONS["oblique"]) / np.linalg.norm(DIRECTIONS["oblique"])
    plot = k3d.plot(
        camera=[*(centre + 1.7 * size * towards).tolist(), *centre.tolist(), 0, 0, 1],
        grid=(*(low - 1).tolist(), *(high + 1).tolist()),
        time=float(len(drawings) - 1),
        antialias=1,
        camera_fov=30,
        camera_auto_fit=False,
        grid_auto_fit=False,
        grid_visible=False,
        menu_visibility=False,
        time_interpolation=False,
    )
    layers = [_layers(drawing) for drawing in drawings]
    for look in dict.fromkeys(look for own in layers for look in own):
        plot += _object(look, [own.get(look) for own in layers])
    # "<" never stands in the script, so no name can close it.
    data = json.dumps(texts).replace("<", "\\u003c")
    slider = Path(__file__).with_name("slider.js").read_text(encoding="utf-8")
    page = plot.get_snapshot(
        COMPRESSION, additional_js_code=f"{slider}\naddSlider(K3DInstance, {data});"
    )
    for widget in (*plot.objects, plot):
        widget.close()
    return str(page).replace("<!doctype html>", MARK, 1)


def _layers(drawing: Drawing) -> dict[Any, dict[str, Any]]:
    """Return the arrays of each of K3D's objects, by what sets its look."""
    surfaces = Drawing(surfaces=dict(drawing.surfaces))
    for (colour, radius), ends in drawing.sticks.items():
        surfaces.add_surface(Skin(colour, smooth=True), *_prisms(ends, radius))
    layers: dict[Any, dict[str, Any]] = {
        solid: {"positions": _rounded(centres)} for solid, centres in drawing.balls.items()
    }
    return layers | {
        skin: {"vertices": _rounded(vertices), "indices": triangles.astype(np.uint32)}
        for skin, (vertices, triangles) in surfaces.surfaces.items()
    }


def _object(look: Any, frames: list[dict[str, Any] | None]) -> Any:
    import k3d

    first = next(own for own in frames if own)
    colour = int(to_hex(look.colour)[1:], 16)
    if isinstance(look, Skin):
        drawn = k3d.mesh(
            **first, color=colour, opacity=look.opacity, flat_shading=not look.smooth, side="double"
        )
    else:
        drawn = k3d.points(**first, color=colour, point_size=2 * look.radius)
    if len(frames) > 1:
        blank = {name: np.zeros_like(array[:1]) for name, array in first.items()}
        for name in first:
            setattr(drawn, name, {str(k): (own or blank)[name] for k, own in enumerate(frames)})
        drawn.visible = {str(k): own is not None for k, own in enumerate(frames)}
    return drawn


def _prisms(ends: Floats, radius: float) -> tuple[Floats, Ints]:
    """K3D's own lines cannot change their connections between frames."""
    along = ends[:, 1] - ends[:, 0]
    across = np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)])
    sides = np.stack([across, np.cross(along, across)], axis=1)
    sides *= 1.2 * radius / np.linalg.norm(sides, axis=2, keepdims=True).clip(1e-12)
    vertices = ends[:, :, None] + np.concatenate([sides, -sides], axis=1)[:, None]
    triangles = _PRISM.reshape(-1, 3) + 8 * np.arange(len(ends))[:, None, None]
    return vertices.reshape(-1, 3), triangles.reshape(-1, 3)


def _rounded(points: Floats) -> Any:
    return (np.round(GRID * points) / GRID).astype(np.float32)


def _megabytes(drawing: Drawing) -> float:
    arrays = [array for layer in _layers(drawing).values() for array in layer.values()]
    packed = sum(len(zlib.compress(array.tobytes(), COMPRESSION)) + 40 for array in arrays)
    return 4 / 3 * (packed + 1) / 1e6  # in base64
