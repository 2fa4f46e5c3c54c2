"""Whether a prepared, coated bud leaves its membrane, with or without rods at its neck."""

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from analysis.extensions.coat_runs import RODS
from analysis.extensions.coat_views import history, is_released, show_cut
from analysis.extensions.plan import Extensions
from analysis.tables import counted
from pyclathrin import load
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

LABELS = {0: "no rods", RODS: f"{RODS} rods"}


def make(plan: Extensions) -> Result:
    scan, largest = plan.scission_runs(), plan.scission_coats[-1]
    table = pd.DataFrame([_outcome(spec) for runs in scan.values() for spec in runs])
    figure = style.new_figure(9.0, 5.4)
    pictures, (shares, necks, course) = figure.subplots(2, 3, height_ratios=[1, 1.3])
    for axes, (rods, index) in zip(pictures, ((RODS, 0), (0, -1), (RODS, -1)), strict=True):
        show_cut(axes, load(scan[rods, largest][0].folder).frame(index), plan.pixels)
        axes.set_title(f"{largest} triskelia, {LABELS[rods]}: {'end' if index else 'start'}")
    for (rods, own), colour, marker in zip(
        table.groupby("rods"), style.PALETTE, "os", strict=False
    ):
        look = {"color": colour, "label": LABELS[rods]}
        found = own.groupby("coat")["released"].agg(["sum", "size"])
        share = (found["sum"] / found["size"]).to_numpy()
        ends = np.array([binomtest(*row).proportion_ci(0.68, "wilson") for row in found.to_numpy()])
        places = found.index + (0.4 if rods else -0.4)
        shares.errorbar(places, share, np.abs(ends.T - share), fmt=marker, **look)
        necks.plot(
            own["coat"] + (0.4 if rods else -0.4), own["neck_radius"], marker, mfc="none", **look
        )
        for spec in scan[rods, largest]:
            shape = history(spec)
            course.plot(
                shape["time"], shape["neck_radius"], "--" if rods else "-", color=colour, lw=0.9
            )
    shares.set(
        title="(a)", xlabel="triskelia", ylabel="share that release a vesicle", ylim=(-0.05, 1.05)
    )
    necks.set(title="(b)", xlabel="triskelia", ylabel=r"last neck radius ($\sigma$)")
    course.set(
        title=f"(c) {largest} triskelia", xlabel="time ($t_0$)", ylabel=r"neck radius ($\sigma$)"
    )
    shares.legend()

    return Result(
        figure,
        [],
        "Ours, and in no paper. A prepared bud with a neck of radius 2.2 σ on a tensionless "
        "meshless sheet, in the top of a truncated icosahedron. Rods (red) curve by 0.5/σ. "
        f"Each case has {counted(plan.scission_repeats)} of {plan.scission_steps} steps; bars "
        "are 68% Wilson intervals. Released means a closed vesicle and a whole sheet. A neck is "
        "measured only in a coat beyond 90°.",
        table,
    )


def _outcome(spec: RunSpec) -> dict[str, float]:
    found = {key: spec.knobs[key] for key in ("rods", "coat")} | {"repeat": spec.repeat}
    found["released"] = is_released(load(spec.folder).frames)
    if not spec.knobs["coat"]:
        return found | {"neck_radius": np.nan}
    shape = history(spec)
    last = shape.iloc[-1]
    return found | {
        "neck_radius": last["neck_radius"],
        "closing_angle": last["closing_angle"],
        "neck_breaks_at": shape.query("neck_radius == 0")["time"].min(),
    }
