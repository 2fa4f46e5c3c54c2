"""A helix that tightens on a tube, and the radius at which the tube breaks."""

import numpy as np
import pandas as pd

from analysis.extensions.plan import Extensions
from analysis.tables import counted
from pyclathrin import System, load
from pyclathrin.core.arrays import nearest_image
from pyclathrin.measure import topology
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import cropped, pictures

SLICE = 1.5  # half the length of tube that is measured, in sigma
VIEWS = 4


def make(plan: Extensions) -> Result:
    runs = [load(spec.folder) for spec in plan.constriction_runs()]
    table = pd.concat(
        run.measure(_state).merge(run.thermo[["step", "rest_radius"]]).assign(repeat=k)
        for k, run in enumerate(runs)
    )
    figure = style.new_figure(9.0, 3.8)
    *views, axes = figure.subplots(1, VIEWS + 1, width_ratios=[*[1] * VIEWS, 3])
    shown = np.linspace(0, len(runs[0].frames) - 1, VIEWS).round().astype(int)
    frames = [runs[0].frames[k] for k in shown]
    images = pictures(frames, pixels=plan.pixels, samples=16, camera=(0, -1, 0), opacity=1.0)
    for view, k, image in zip(views, shown, images, strict=True):
        view.imshow(cropped(image))
        view.set(title=f"{table['rest_radius'].iloc[k]:.1f} σ", anchor="N")
        view.set_axis_off()
    whole = table[table["whole"]].groupby("rest_radius")["tube_radius"].mean()
    axes.plot(whole, label="whole tubes")
    for state, marker, label in (("~whole", "o", "first pore"), ("severed", "x", "severed")):
        firsts = table.query(state).drop_duplicates("repeat")
        axes.plot(
            firsts["rest_radius"],
            firsts["tube_radius"] * (marker == "o"),
            marker,
            mfc="none",
            label=label,
        )
    axes.invert_xaxis()
    axes.set(xlabel="radius of the helix at rest (σ)", ylabel="radius of the tube in it (σ)")
    axes.legend()
    return Result(
        figure,
        [],
        "Ours, and in no paper. The example `constriction`, in "
        f"{counted(plan.constriction_repeats)} of {plan.constriction_steps:,} steps. A filament "
        "of 60 beads tightens on a meshless tube, at a constant pitch of 2.5 σ. Pictures give "
        "the radius of its rest shape. The tube's radius is that of its particles' centres, at "
        "the middle of the filament.",
        table,
    )


def _state(frame: System) -> dict[str, float]:
    beads = frame.unwrapped[~frame.in_membrane]
    middle = beads.mean(axis=0)
    offsets = nearest_image(frame.positions[frame.in_membrane] - middle, frame.box)
    ring = offsets[np.abs(offsets[:, 2]) < SLICE, :2]
    found = topology.of_frame(frame)
    radius = np.linalg.norm(ring - ring.mean(axis=0), axis=1).mean() if len(ring) else 0.0
    # A periodic tube is a torus.
    return {
        "tube_radius": float(radius),
        "whole": found == topology.Topology(1, 0, 1, 0),
        "severed": found.genus == 0,
    }
