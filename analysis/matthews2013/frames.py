"""Drawing a framed sheet from above, for Figs. 13 and 14."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from pyclathrin import Run
from pyclathrin.core.arrays import Floats
from pyclathrin.models.triangulated import frame as geometry
from pyclathrin.surface import Surface
from pyclathrin.view import style


def insets(run: Run) -> Floats:
    """Return r_frame in each frame of the trajectory."""
    by_step = run.thermo.set_index("step")["r_frame"]
    steps = np.arange(len(run.frames)) * run.metadata["knobs"]["dump_every"]
    return np.asarray(by_step.loc[steps], dtype=float)


def draw_frame(axes: Axes, side: float, inset: float) -> None:
    """The flat band, the wall on either side of it, its centre line and the box."""

    def square(at: float, **look: object) -> None:
        axes.add_patch(Rectangle((at, at), side - 2 * at, side - 2 * at, **look))  # type: ignore[arg-type]

    reach = geometry.REACH
    layers = (
        (-reach, "0.55"),
        (-geometry.HALF_WIDTH, "0.88"),
        (geometry.HALF_WIDTH, "0.55"),
        (reach, "w"),
    )
    for offset, shade in layers:
        square(inset + offset, facecolor=shade, linewidth=0, zorder=0)
    square(inset, fill=False, linestyle=(0, (8, 4)), linewidth=0.7, zorder=1)
    square(0, fill=False, linestyle=(0, (2, 2)), linewidth=0.9)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_mesh(axes: Axes, surface: Surface, size: float) -> None:
    """Border vertices are open circles, and border bonds red."""
    places = surface.vertices[:, :2]
    axes.add_collection(LineCollection(list(places[surface.edges]), colors=style.BLUE, lw=size / 8))
    axes.add_collection(
        LineCollection(list(places[surface.boundary_edges]), colors=style.RED, lw=size / 4)
    )
    axes.plot(*places[~surface.on_boundary].T, "o", ms=size, color=style.BLUE, mew=0)
    axes.plot(*places[surface.on_boundary].T, "o", ms=size, color=style.RED, mfc="w", mew=size / 5)
