"""Fig. 4: the tension of a sheet against its projected area."""

import numpy as np
import pandas as pd

from analysis import sheets
from analysis.giani2017.claims.fig04 import PAPER_AREA, PAPER_TANGENT, tangent
from analysis.giani2017.plan import PAPER_NODES, Giani2017
from analysis.tables import cells
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    specs = [plan.stretched_run(strain) for strain in plan.strains]
    barostat = sheets.mean_of(plan.tensionless_run(), "projected_area")
    table = pd.DataFrame(
        {"area": spec.knobs["area"]}
        | cells("tension", sheets.mean_of(spec, "measured_tension"), prefix="")
        | cells("barostat", barostat)
        for spec in specs
    )
    rest, slope = tangent(plan, table)
    scale = PAPER_NODES / plan.nodes

    figure = style.new_figure(5.5, 3.8)
    axes = figure.add_subplot()
    axes.errorbar(
        table["area"],
        table["tension"],
        table["error"],
        fmt="o",
        color=style.BLUE,
        label="fixed area",
    )
    axes.errorbar(
        barostat.value, 0, xerr=barostat.error, fmt="D", color=style.RED, label="barostat"
    )
    strains = np.array([-0.03, 0.04])
    axes.plot(
        rest.value * (1 + strains), slope.value * strains, ":", color=style.BLUE, label="tangent"
    )
    axes.plot(
        PAPER_AREA / scale * (1 + strains),
        PAPER_TANGENT * strains,
        "k--",
        label="the paper's tangent",
    )
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    axes.set(xlabel=r"$A_\parallel$ ($\sigma^2$)", ylabel=r"$\tau_\parallel$ ($k_BT/\sigma^2$)")
    axes.legend(loc="upper center", bbox_to_anchor=(0.55, 1))

    return Result(
        figure,
        [],
        f"{plan.nodes} nodes (the paper has {PAPER_NODES}) with the printed parameters, for "
        f"{plan.stretch_steps} steps of Langevin dynamics at each area. The paper's tangent is "
        "drawn from the two numbers in its text, scaled to this many nodes.",
        table,
    )
