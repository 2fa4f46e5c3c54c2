"""Fig. 9: rupture when the rods' curvature grows slowly."""

import numpy as np

from analysis.noguchi2016.ladders import look
from analysis.noguchi2016.pictures import draw
from analysis.noguchi2016.plan import TAU, Noguchi2016
from analysis.noguchi2016.ruptures import GENUS_LABEL, Outcomes
from pyclathrin import load
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    outcomes = Outcomes(plan)
    figure = style.new_figure(8.5, 4.6)
    pictures, plots = np.ravel(figure.subfigures(1, 2, width_ratios=[1.6, 1], squeeze=False))
    shown = plan.rupture_runs(plan.ramps(-1)[-1])[0]
    frames = load(shown.folder).frames
    settled = shown.knobs["settle_steps"] // shown.knobs["dump_every"]
    for axes, index in zip(
        pictures.subplots(2, 3).flat, np.linspace(settled, len(frames) - 1, 6), strict=True
    ):
        frame = frames[round(index)]
        draw(axes, plan, frame, see_through=False)
        time = plan.rupture_tau(frame.step - shown.knobs["settle_steps"])
        axes.set_title(rf"$t$ = {time:.2g} $\tau$", size=8)
    pictures.suptitle(
        rf"(a) negative curvature, $t_\mathrm{{an}}$ = {plan.ramp_steps[-1] / TAU:g} $\tau$"
    )
    axes = plots.subplots()
    for number, (sign, label) in enumerate(((-1, "negative"), (1, "positive"))):
        genus = np.array([outcomes.mean(ramp) for ramp in plan.ramps(sign)])
        times = [ramp.ramp_steps / TAU for ramp in plan.ramps(sign)]
        axes.errorbar(times, *genus.T, label=f"{label} curvature", **look(number))
    axes.axhline(0, color=style.GREY, lw=0.6)
    if plan.long_ramp_steps:
        axes.set_xscale("symlog", linthresh=1)
        axes.set(xticks=times, xlim=(-0.2, 1.5 * max(times)))
        axes.xaxis.set_major_formatter("{x:g}")
    axes.set(title="(b)", xlabel=r"$t_\mathrm{an}$ ($\tau$)", ylabel=GENUS_LABEL)
    axes.legend(loc="upper right")
    return Result(
        figure,
        [],
        f"ε = 3.5, k_r = 8, φ = 0.8. {outcomes.method}",
        outcomes.table(),
        departure=outcomes.departure,
    )
