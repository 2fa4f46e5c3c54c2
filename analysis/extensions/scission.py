"""The free energy of a neck against its radius: bare, under a coat, and inside a helix."""

import warnings

import numpy as np
import pandas as pd

from analysis.extensions.coat_views import CUT_VIEW
from analysis.extensions.plan import Extensions
from pyclathrin import InputError, load
from pyclathrin.measure import topology
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.runs.run import Run
from pyclathrin.view import style
from pyclathrin.view.pictures import cropped, pictures

LINES = {"wide": (style.BLUE, "-"), "narrow": (style.RED, "--"), "severed": (style.GREY, ":")}
LEAST_SHARE = 0.25  # of a window's samples that must be of necks that hold, for it to count
PROFILE = ["coordinate", "free_energy", "error"]


def make(plan: Extensions) -> Result:
    scan, names = plan.scission_runs(), list(plan.necks())
    table = pd.concat(
        _profile(spec).assign(neck=name, start=start, repeat=spec.repeat)
        for (name, start), runs in scan.items()
        for spec in runs
    )
    figure = style.new_figure(1.0 + 2.9 * len(names), 5.6)
    views, panels = figure.subplots(2, len(names), squeeze=False, height_ratios=[1, 1.2])
    for name, view, axes in zip(names, views, panels, strict=True):
        run = load(scan[name, plan.scission_starts[0]][0].folder)
        ends = _holding(run).query("step == step.max() and holds")
        frame = run.exchange.runs[int(ends["state"].min()) if len(ends) else -1].frame()
        cut = "front" if name.startswith("coat") else None
        view.imshow(cropped(next(pictures([frame], pixels=plan.pixels, camera=CUT_VIEW, cut=cut))))
        view.set_title(name.capitalize())
        view.set_axis_off()
        own = table[table["neck"] == name]
        for (start, repeat), rows in own.dropna(subset="free_energy").groupby(["start", "repeat"]):
            colour, line = LINES[str(start)]
            x, energy, error = (rows[column] for column in PROFILE)
            axes.plot(x, energy, line, color=colour, label=None if repeat else f"from {start}")
            axes.fill_between(x, energy - error, energy + error, color=colour, alpha=0.25, lw=0)
        if np.isfinite(broken := own.query("start != 'severed'")["widest_severed"].max()):
            axes.axvspan(plan.necks()[name].lowest, broken, color="0.92", label="necks break")
        axes.set(xlabel="radius (σ)", ylabel="free energy (kT)")
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
    return Result(
        figure,
        [],
        f"Ours, and in no paper. Each curve is from {plan.scission_windows} umbrella windows of "
        f"{plan.scission_steps:,} steps, of which two fifths settle; bands are standard errors. "
        "All windows first go to the widest radius, to a narrow one, or to one that severs the "
        "neck. A replica counts until it is severed, so the curves are those of necks that hold. "
        "Grey marks the windows that end with a severed neck, and the pictures show the narrowest "
        "that does not. The radius is a root mean square over 4 σ of length, so that of the coated "
        "neck includes its flares." + _cautions(table),
        table,
    )


def _cautions(table: pd.DataFrame) -> str:
    faults = {
        "windows_overlap": "two windows do not overlap",
        "halves_agree": "its halves disagree",
    }
    return "".join(
        f" For the {neck} from {start}, {fault}."
        for column, fault in faults.items()
        for (neck, start), _ in table[~table[column]].groupby(["neck", "start"])
    )


def _holding(run: Run) -> pd.DataFrame:
    """Return for each frame of each window its replica, and whether that still has its neck."""
    # A periodic tube is a torus. A bud leaves as a second piece.
    rows = [
        (frame.step, state, (found := topology.of_frame(frame)).pieces == 1 and found.genus >= 1)
        for state, window in enumerate(run.exchange.runs)
        for frame in window.frames
    ]
    frames = pd.DataFrame(rows, columns=["step", "state", "joined"]).sort_values("step")
    frames = frames.merge(run.exchange.swaps[["step", "state", "replica"]])
    return frames.assign(holds=frames.groupby("replica")["joined"].cummin())


def _profile(spec: RunSpec) -> pd.DataFrame:
    """Return that of the necks that hold. If there is none, one row still gives the counts."""
    run = load(spec.folder)
    exchange, frames = run.exchange, _holding(run)
    samples = pd.merge_asof(
        exchange.samples.sort_values("step", kind="stable"),
        frames[["step", "replica", "holds"]],
        "step",
        by="replica",
        direction="forward",
    )
    holds = samples["holds"].eq(True)
    kept = samples[holds & (holds.groupby(samples["state"]).transform("mean") >= LEAST_SHARE)]
    ends = frames.query("step == step.max()")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            found = exchange.profile(kept)
        except InputError:
            found = pd.DataFrame(np.nan, [0], PROFILE)
    return found.assign(
        severed=(~ends["holds"]).sum(),
        healed=(ends["joined"] & ~ends["holds"]).sum(),
        widest_severed=pd.Series(exchange.values[ends["state"][~ends["joined"]]]).max(),
        windows_overlap=not any("overlap" in str(own.message) for own in caught),
        halves_agree=not any("halves" in str(own.message) for own in caught),
    )
