"""Fig. 4: the orientation of the rods, the tube's axial force, and the rods' bending rigidity."""

import numpy as np
import pandas as pd

from analysis.noguchi2016.claims.fig04 import ALIGNED, LINEAR_WIDTH, rod_rigidity
from analysis.noguchi2016.ladders import Ladder, method, plot_curves
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Noguchi2016) -> Result:
    ladders = [Ladder(plan, series) for series in plan.rod_scans()["k_r"]]
    rigidities = [rod_rigidity(ladder.curves) for ladder in ladders]
    figure = style.new_figure(9.0, 3.5)
    order, force, rigidity = figure.subplots(1, 3)
    plot_curves(order, ladders, "s_z")
    order.plot([0, 1], [1, -1], "k--", label="$1 - 2CR$")
    order.set(title="(a)", ylabel=r"$\langle S_z \rangle$")
    order.legend()
    plot_curves(force, ladders, "axial_force")
    force.set(title="(b)", ylabel=r"$f_z$ ($k_BT/\sigma$)")
    rigidity.errorbar(plan.rod_k_r, *np.array(rigidities).T, fmt="o-", color="black")
    rigidity.set(title="(c)", xlabel="$k_r$", ylabel=r"$\kappa_1$ ($k_BT$)", xlim=0, ylim=0)
    tables = [
        ladder.table().assign(rod_rigidity=found.value, rod_rigidity_error=found.error)
        for ladder, found in zip(ladders, rigidities, strict=True)
    ]
    return Result(
        figure,
        [],
        f"{method(plan, ladders)} (c) is the slope of (b) over {LINEAR_WIDTH:g} in CR, from "
        f"where the rods have turned (S_z < −{ALIGNED:g}).",
        pd.concat(tables),
    )
