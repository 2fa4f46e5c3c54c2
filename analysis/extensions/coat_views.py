"""What the figures of coats measure in a run, and how they show a frame."""

from collections.abc import Sequence
from functools import cache

import pandas as pd
from matplotlib.axes import Axes

from pyclathrin import load
from pyclathrin.measure import coat, topology
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.system import Frame
from pyclathrin.view.pictures import cropped, pictures

NEAR = 4.0  # triskelia further from the membrane are left out of pictures
CUT_VIEW = (0.0, -1.0, 0.22)


def history(spec: RunSpec) -> pd.DataFrame:
    """Return the shape of the largest coat in each frame."""
    return _history(str(spec.folder)).assign(repeat=spec.repeat)


@cache
def _history(folder: str) -> pd.DataFrame:
    return load(folder).measure(coat.shape).drop(columns="frame")


def histories(runs: Sequence[RunSpec]) -> pd.DataFrame:
    return pd.concat(map(history, runs))


def settled_curvature(histories: pd.DataFrame) -> Estimate:
    """Return the mean over the second half of each repeat, with the error of their scatter."""
    halves = histories.query("step > step.max() / 2")
    return mean_of_values(halves.groupby("repeat")["curvature"].mean())


def is_released(frames: Sequence[Frame]) -> bool:
    """Return whether any of ten frames shows a closed vesicle and a whole sheet.

    One frame would not do: the topology is blurred whenever the vesicle comes close to the sheet.
    """
    parted = topology.Topology(
        pieces=2, open_edges=0, genus=1, euler=2
    )  # a periodic sheet is a torus
    chosen = range(len(frames) - 1, 0, -max(len(frames) // 10, 1))
    return any(topology.of_frame(frames[index]) == parted for index in chosen)


def show_cut(axes: Axes, frame: Frame, pixels: int) -> None:
    """Draw the half of a frame that lies behind its largest coat's middle."""
    picture = next(pictures([frame], pixels=pixels, near=NEAR, camera=CUT_VIEW, cut="front"))
    axes.imshow(cropped(picture))
    axes.set_axis_off()
