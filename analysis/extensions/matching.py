"""A meshless and a triangulated membrane with the same rigidity, tension and adhesion."""

from typing import Any

import numpy as np
import pandas as pd

from analysis import sheets
from analysis.extensions import coat_runs
from analysis.extensions.coat_runs import ATTRACTIONS, KINDS, RIGIDITY, SHEET_TENSION
from analysis.extensions.coat_views import history
from analysis.extensions.plan import Extensions
from pyclathrin import load
from pyclathrin.measure import elasticity
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

LARGEST_Q = 0.8


def make(plan: Extensions) -> Result:
    figure = style.new_figure(8.5, 3.8)
    waves, binding = figure.subplots(1, 2)
    rows: list[tuple[Any, ...]] = []
    for kind, colour, marker in zip(KINDS, style.PALETTE, "os", strict=False):
        modes = load(plan.bare_run(kind).folder).measure(elasticity.undulations)
        spectrum = elasticity.spectrum(sheets.warm(modes))
        q, power, error = spectrum.dropna().to_numpy().T
        apparent = (1 / power - SHEET_TENSION * q**2) / q**4
        look = {"fmt": marker, "color": colour, "label": kind}
        waves.errorbar(q**2, apparent, error / (power**2 * q**4), ms=3, **look)
        rigidity = elasticity.rigidity_from_spectrum(spectrum, LARGEST_Q, SHEET_TENSION)
        waves.errorbar(0, *rigidity, fmt=marker, color=colour, mfc="white")
        tension = sheets.mean_of(plan.bare_run(kind), "measured_tension")
        adhesions = [_adhesion(plan.lattice_run(kind, eps_mt)) for eps_mt in ATTRACTIONS]
        binding.errorbar(ATTRACTIONS, *np.array(adhesions).T, **look)
        found = [("rigidity", np.nan, rigidity), ("tension", np.nan, tension)]
        found += [("adhesion", e, a) for e, a in zip(ATTRACTIONS, adhesions, strict=True)]
        rows += [(kind, name, eps_mt, *own, own.dof) for name, eps_mt, own in found]

    waves.axhline(RIGIDITY, color="black", linestyle="--", label="set")
    waves.set(title="(a)", xlabel=r"$q^2$ ($\sigma^{-2}$)", ylabel="apparent κ ($k_BT$)", ylim=0)
    binding.set(
        title="(b)",
        xlabel=r"$\epsilon_{mt}$ ($k_BT$)",
        ylabel=r"binding energy per area of coat ($k_BT/\sigma^2$)",
        xlim=0,
        ylim=0,
    )
    waves.legend()
    binding.legend()
    return Result(
        figure,
        [],
        f"Ours, and in no paper. (a) Bare sheets of {plan.coat_area:g} σ² at a tension of "
        f"{SHEET_TENSION:g} kT/σ² for {plan.matching_steps} steps; open symbols are the long-wave "
        f"limits. (b) A lattice of 24 triskelia for {plan.lattice_steps} steps. The meshless "
        f"attraction is calibrated at ε_mt = {coat_runs.CALIBRATED_AT:g}.",
        pd.DataFrame(rows, columns=["membrane", "quantity", "eps_mt", "value", "error", "dof"]),
    )


def _adhesion(spec: RunSpec) -> Estimate:
    area = sheets.warm(history(spec))["area"].mean()
    return sheets.mean_of(spec, "membrane_contact").times(-1 / area)
