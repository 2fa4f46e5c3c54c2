"""The membrane's viscosity from Poiseuille flow, which the paper quotes in Appendix A.4."""

import numpy as np
import pandas as pd

from analysis import sheets
from analysis.matthews2013.claims.viscosity import QUOTED
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

BINS = 16


def make(plan: Matthews2013) -> Result:
    figure = style.new_figure(8.0, 3.6)
    profile, by_force = figure.subplots(1, 2)
    rows = []
    for force in plan.flow_force:
        spec = plan.flow_run(force)
        fluidity = sheets.mean_of(spec, "fluidity")
        viscosity = Estimate(1 / fluidity.value, fluidity.error / fluidity.value**2)
        rows.append((force, *viscosity, sheets.mean_of(spec, "temperature").value, fluidity.dof))
    table = pd.DataFrame(rows, columns=["force", "viscosity", "error", "temperature", "dof"])

    frames = load(spec.folder).frames
    width, kept = frames[0].box[1], frames[int(sheets.WARM_UP * len(frames)) :]
    y, speeds = np.hstack(
        [[f.positions[:, 1], f.velocities[:, 0] - f.velocities[:, 0].mean()] for f in kept]
    )
    means = pd.DataFrame({"y": y, "v": speeds}).groupby((BINS * y / width).astype(int)).mean()
    profile.plot(means["y"], means["v"], "o", color=style.BLUE, label=f"f = {force:g}")
    line = np.linspace(0, width, 201)
    across, density = line % (width / 2), len(frames[0]) / frames[0].box[:2].prod()
    parabolas = np.sign(width / 2 - line) * density * force * across * (width / 2 - across) / 2
    profile.plot(line, parabolas / viscosity.value, color="black", label="Poiseuille, same mean")
    profile.set(title="(a)", xlabel="y (σ)", ylabel="$v_x$ ($σ/t_0$)")
    profile.legend()
    by_force.errorbar(*table.to_numpy().T[:3], fmt="o-", color=style.BLUE, label="measured")
    by_force.axhline(QUOTED, color="black", linestyle="--", label="paper")
    by_force.set(
        title="(b)", xlabel="force on a vertex ($k_BT/σ$)", ylabel="$η_m$ ($m/t_0$)", xlim=0, ylim=0
    )
    by_force.legend()
    return Result(
        figure,
        [],
        f"Not a figure of the paper. {plan.vertices} vertices in a plane for {plan.flow_steps} "
        "steps, with no solvent and no friction, and a sweep of flips every 0.1 t₀.",
        table,
    )
