"""Fig. 12: coats of adaptors that bind clathrin by the ankle alone."""

import pandas as pd

from analysis.giani2017 import coats
from analysis.giani2017.plan import Giani2017
from analysis.tables import cells
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    free = plan.variant_runs("no β1")
    specs = {"From free triskelia": free[0], "From an upside-down patch": plan.inverted_cap_run()}
    tables = {name: coats.largest(spec) for name, spec in specs.items()}
    figure = style.new_figure(9.0, 5.2)
    for (above, side, series), (name, spec) in zip(
        figure.subplots(2, 3), specs.items(), strict=True
    ):
        last = [coats.run_of(spec).frame(-1)]
        coats.show(above, next(coats.pictures(last, plan.pixels)), name)
        legs = next(coats.pictures(last, plan.pixels, coats.FROM_THE_SIDE, style="beads"))
        coats.show(side, legs, "From the side, with the legs")
        scale, time_label = coats.clock(plan)
        time = scale * tables[name]["time"]
        series.plot(time, tables[name]["orientation"], color=style.BLUE, label="orientation")
        series.plot(time, tables[name]["depth"], color=style.RED, ls="--", label="depth (σ)")
        series.axhline(0, color=style.GREY, lw=0.6)
        series.set(xlabel=time_label, title="The largest coat")
        series.set_ylim(top=1.05)
        series.legend(loc="upper center", ncols=2)

    grown = cells("grown_depth", coats.late_depth(free))  # over all runs
    return Result(
        figure,
        [],
        f"Above: {coats.how_made(plan, 'no β1')} {coats.pace(plan)} Below: a prepared patch of "
        f"{plan.cap_size} on a flat membrane of {plan.cap_nodes} nodes. Orientation is 1 if the "
        "toes face the membrane, and −1 if they face away.",
        pd.concat(tables, names=["run", "frame"]).reset_index().assign(**grown),
        departure=coats.departure(plan),
    )
