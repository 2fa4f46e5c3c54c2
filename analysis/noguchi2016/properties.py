"""The bare membrane's properties, which the paper quotes in Sec. II."""

import numpy as np
import pandas as pd

from analysis.noguchi2016.claims.properties import DIFFUSION_BLOCKS
from analysis.noguchi2016.plan import QUOTED_EDGE_TENSIONS, TAU, Noguchi2016
from pyclathrin import Run, load
from pyclathrin.measure import elasticity, membranes
from pyclathrin.measure.statistics import Estimate, mean_of_series, mean_of_values
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

WARM_UP = 0.1
RIGIDITY = 1.77 * 10 - 2.5
LARGEST_Q = 0.8  # wavelengths down to 8 sigma


def make(plan: Noguchi2016) -> Result:
    runs = {name: load(spec.folder) for name, spec in plan.property_runs().items()}
    tube, sheet = runs["tube"], runs["sheet"]
    tube_radius = mean_of_series(_warm(tube.measure(membranes.tube))["radius"])
    vesicle_radius = mean_of_series(_warm(runs["vesicle"].measure(membranes.vesicle))["radius"])
    force = mean_of_series(_warm(tube.thermo)["axial_force"])
    spectrum = elasticity.spectrum(_warm(sheet.measure(elasticity.undulations)))
    by_tube = Estimate(*elasticity.rigidity_from_tube(force, tube_radius.value), force.dof)
    by_waves = elasticity.rigidity_from_spectrum(spectrum, LARGEST_Q)
    edges = {
        eps: mean_of_series(_warm(runs[f"strip {eps}"].thermo)["edge_tension"])
        for eps in QUOTED_EDGE_TENSIONS
    }
    # name -> measured, the paper's value
    found = {
        "Radius of the tube (σ)": (tube_radius, 9.89),
        "Radius of the vesicle (σ)": (vesicle_radius, 15.4),
        "Diffusion coefficient (σ²/τ₀)": (_diffusion(sheet), 0.1),
        "Bending rigidity from the tube's force (kT)": (by_tube, RIGIDITY),
        "Bending rigidity from undulations (kT)": (by_waves, RIGIDITY),
        **{
            f"Edge tension at ε = {eps:g} (kT/σ)": (edges[eps], quoted)
            for eps, quoted in QUOTED_EDGE_TENSIONS.items()
        },
    }

    figure = style.new_figure(8.0, 3.6)
    waves, edge = figure.subplots(1, 2)
    q, power, error = spectrum.to_numpy().T
    waves.errorbar(
        q**2, 1 / (power * q**4), error / (power**2 * q**4), fmt="o", ms=3, label="undulations"
    )
    waves.errorbar(
        0, *by_waves, fmt="D", color=style.BLUE, mfc="white", label="their long-wave limit"
    )
    waves.errorbar(
        tube_radius.value**-2, *by_tube, fmt="s", color=style.RED, label="tube, at $1/R^2$"
    )
    waves.axhline(RIGIDITY, color="black", linestyle="--", label="paper")
    waves.set(
        title="(a)",
        xlabel=r"$q^2$ ($\sigma^{-2}$)",
        ylabel=r"$k_BT / (A \langle |h_q|^2 \rangle q^4)$",
    )
    waves.legend()
    edge.errorbar(
        list(edges), *np.array(list(edges.values())).T, fmt="o-", color=style.BLUE, label="strips"
    )
    edge.plot(*zip(*QUOTED_EDGE_TENSIONS.items(), strict=True), "kx", label="paper")
    edge.set(title="(b)", xlabel=r"$\epsilon$ ($k_BT$)", ylabel=r"$\Gamma$ ($k_BT/\sigma$)")
    edge.legend()
    return Result(
        figure,
        [],
        f"Not a figure of the paper. A tensionless sheet and three strips for "
        f"{plan.property_steps / TAU:g} τ each, a tube for half and a vesicle for a tenth as long.",
        pd.DataFrame(
            [(name, *estimate, quoted, estimate.dof) for name, (estimate, quoted) in found.items()],
            columns=["property", "measured", "error", "paper", "dof"],
        ),
    )


def _warm(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["step"] > WARM_UP * table["step"].max()]


def _diffusion(sheet: Run) -> Estimate:
    """From the growth of the mean square displacement in the plane over half of each block of time.

    The sheet as a whole drifts, and the barostat scales it; both are taken off.
    """
    warm = int(WARM_UP * len(sheet.frames))
    half = (len(sheet.frames) - 1 - warm) // (2 * DIFFUSION_BLOCKS)
    slopes = []
    for first in range(warm, warm + 2 * half * DIFFUSION_BLOCKS, 2 * half):
        start, middle, end = (sheet.frames[first + k * half] for k in range(3))
        moves = [
            (f.unwrapped / f.box - start.unwrapped / start.box) * start.box for f in (middle, end)
        ]
        early, late = (move[:, :2].var(axis=0).sum() for move in moves)
        slopes.append((late - early) / (4 * (end.time - middle.time)))
    return mean_of_values(slopes)
