"""Whether a prepared, coated bud leaves its membrane, with or without rods at its neck."""

import numpy as np
import pandas as pd

from analysis.extensions.coat_runs import RODS
from analysis.extensions.coat_views import history, is_released, show_cut
from analysis.extensions.plan import Extensions
from pyclathrin import load
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, positive, untested
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

LABELS = {0: "no rods", RODS: f"{RODS} rods"}


def make(plan: Extensions) -> Result:
    scan, largest = plan.scission_runs(), plan.scission_coats[-1]
    table = pd.DataFrame([_outcome(spec) for runs in scan.values() for spec in runs])
    figure = style.new_figure(9.0, 6.0)
    pictures, (shares, necks, course) = figure.subplots(2, 3, height_ratios=[1, 1.1])
    for axes, (rods, index) in zip(pictures, ((RODS, 0), (0, -1), (RODS, -1)), strict=True):
        show_cut(axes, load(scan[rods, largest][0].folder).frame(index), plan.pixels)
        axes.set_title(f"{largest} triskelia, {LABELS[rods]}: {'end' if index else 'start'}")
    for (rods, own), colour, marker in zip(
        table.groupby("rods"), style.PALETTE, "os", strict=False
    ):
        look = {"color": colour, "label": LABELS[rods]}
        found = own.groupby("coat")["released"].agg(["sum", "size"])
        errors = [_share(*row).error for row in found.to_numpy()]
        places = found.index + (0.4 if rods else -0.4)
        shares.errorbar(places, found["sum"] / found["size"], errors, fmt=marker, **look)
        necks.plot(
            own["coat"] + (0.4 if rods else -0.4), own["neck_radius"], marker, mfc="none", **look
        )
        for spec in scan[rods, largest]:
            shape = history(spec)
            course.plot(
                shape["time"], shape["neck_radius"], "--" if rods else "-", color=colour, lw=0.9
            )
    shares.set(title="(a)", xlabel="triskelia", ylabel="share of runs that release a vesicle")
    necks.set(title="(b)", xlabel="triskelia", ylabel=r"last neck radius ($\sigma$)")
    course.set(
        title=f"(c) {largest} triskelia", xlabel="time ($t_0$)", ylabel=r"neck radius ($\sigma$)"
    )
    shares.legend()

    alone, coated = table.query("rods == 0"), table.query("coat > 0")
    claims = [
        _more_often(
            "A deep coat alone releases the bud more often than a bare bud leaves",
            alone.query("coat >= 42"),
            alone.query("coat == 0"),
        ),
        _more_often(
            "Rods at the neck make release more likely",
            coated.query("rods > 0"),
            coated.query("rods == 0"),
        ),
    ]
    return Result(
        figure,
        claims,
        "Ours, and in no paper. A prepared bud with a neck of radius 2.2 σ on a tensionless "
        "meshless sheet, in the top of a truncated icosahedron. Rods (red) curve by 0.5/σ. "
        f"{plan.scission_repeats} run(s) of {plan.scission_steps} steps each; bars are binomial "
        "standard errors. Released means a closed vesicle and a whole sheet. A neck is measured "
        "only in a coat beyond 90°.",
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


def _share(count: int, runs: int) -> Estimate:
    """With one more run of each outcome, so that 0 and 1 have errors too (Agresti and Caffo)."""
    share = (count + 1) / (runs + 2)
    return Estimate(share, float(np.sqrt(share * (1 - share) / (runs + 2))))


def _more_often(claim: str, first: pd.DataFrame, second: pd.DataFrame) -> Claim:
    expected = "a positive difference of the shares"
    if first.empty or second.empty:
        return untested(claim, expected, "this grid is too small")
    counts = [(int(own["released"].sum()), len(own)) for own in (first, second)]
    gain = _share(*counts[0]).minus(_share(*counts[1]))
    measured = "{:.2f}: {} of {} against {} of {}".format(gain.value, *counts[0], *counts[1])
    return Claim(claim, expected, measured, f"{gain.error:.2g}", positive(gain))
