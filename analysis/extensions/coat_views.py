"""What the figures of coats measure in a run, and how they show a frame."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pyclathrin import load
from pyclathrin.core.arrays import nearest_image, wrap
from pyclathrin.measure import cages, coat, topology
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.system import Frame
from pyclathrin.view import snapshot
from pyclathrin.view.raytrace import Camera

NEAR = 4.0  # triskelia further from the membrane are left out of pictures
CUT_VIEW = (0.0, -1.0, 0.22)
SAMPLES, ASPECT = 16, 0.65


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
    if frame.coats():
        hubs = [position for _, position in cages.clusters(frame)[0].nodes(data="position")]
        shift = nearest_image(frame.box / 2 - np.mean(hubs, axis=0), frame.box)
        positions, images = wrap(frame.unwrapped + shift, frame.box)
        frame = replace(frame, positions=positions, images=images)
    positions, shown = snapshot.near_mesh(frame, NEAR)
    behind = positions[:, 1] > frame.box[1] / 2
    camera = Camera.fitting(positions[shown & behind], 1.0, CUT_VIEW)
    height = np.abs(camera.project(positions[shown & behind])[:, 1]).max() + 1
    camera = replace(camera, half_width=max(camera.half_width, height / ASPECT))
    scene = snapshot.scene_of(frame, positions, shown=shown & behind)
    margin = int(pixels * (1 - ASPECT) / 2)
    axes.imshow(scene.render(camera, pixels, SAMPLES)[margin : pixels - margin])
    axes.set_axis_off()
