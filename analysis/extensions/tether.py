"""The force and radius of a tether, and the inclusions and rods that sort onto it."""

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.extensions import tether_theory as theory
from analysis.extensions.plan import Extensions
from analysis.extensions.tether_runs import Bare, Inclusions, Rods, coverage
from analysis.extensions.tethers import (
    BARE_LAWS,
    BARE_TOLERANCE,
    RELAXED,
    RIGIDITY,
    SORTING_POTENTIAL,
    SORTING_TENSION,
    Tethers,
)
from pyclathrin import load
from pyclathrin.measure.statistics import UNKNOWN, Estimate, weighted_sum
from pyclathrin.models.meshless import Membrane
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera
from pyclathrin.view.snapshot import scene_of

FEWEST_RUNS = 6  # whose scatter may serve as an error

STARTS: dict[str, dict[str, Any]] = {
    "pulled": {"color": style.BLUE, "marker": "o"},
    "prepared": {"color": style.RED, "marker": "s"},
    "loaded": {"color": style.GREEN, "marker": "^"},
}
THEORY: dict[str, Any] = {"color": "black", "linewidth": 0.9}
COLUMNS = ["quantity", "start", "setting", "value", "measured", "error", "theory", "dof"]

Rows = list[tuple[str, str, str, float, Estimate, float]]  # the last two: measured, and theory


def make(plan: Extensions) -> Result:
    figure = style.new_figure(10.0, 8.6)
    pictures, (force, radius, isotherm), (inclusions, rods, history) = figure.subplots(3, 3)
    _snapshots(plan, pictures)
    rows: Rows = []
    bare = {(s.knobs["tension"], s.knobs["start"]): Bare.of(s) for s in plan.bare_tethers()}
    _bare(bare, "force", force, rows)
    _bare(bare, "radius", radius, rows)
    force.set(title="(d) bare", ylabel="force ($k_BT/\\sigma$)")
    radius.set(title="(e) bare", ylabel="radius (σ)")
    is_short = plan.tether_steps < RELAXED
    _isotherm(plan, isotherm, rows)
    _inclusions(plan, inclusions, rows)
    _rods(plan, rods, history, rows)
    return Result(
        figure,
        [],
        f"Ours, and in no paper. κ = {RIGIDITY.value:g} ± {RIGIDITY.error:g} kT is from the "
        "undulations of a flat sheet; nothing is fitted. Bare tethers are 12 radii long and held "
        f"for {plan.tether_steps} steps, of which averages drop the first third; the grey band is "
        "±10%. Prepared tethers were built, 20% too wide, not pulled; loaded ones also start with "
        f"every rod on the tether. Sorting is at tension {SORTING_TENSION:g}, on prepared tethers. "
        f"Inclusions (k_r = 1) bind at μ = {SORTING_POTENTIAL:g} kT. The twelve rods (k_r = 4) "
        f"only diffuse, for {plan.tether_rod_steps} doubled steps: where their two starts differ, "
        "(h) is no equilibrium. Bars are standard errors; "
        "in (d) and (e), no less than the scatter of all runs about the theory's shape."
        + " These runs are too short for a tether to forget its start."
        * is_short,
        pd.DataFrame([(*row[:4], *row[4], row[5], row[4].dof) for row in rows], columns=COLUMNS),
    )


def _snapshots(plan: Extensions, panels: list[Axes]) -> None:
    longest = max(plan.bare_tethers(), key=lambda spec: spec.knobs["steps"])
    inclusions, rods = plan.inclusion_tethers()[-1], plan.rod_tethers()[-1]
    shown = {
        f"(a) bare, tension {longest.knobs['tension']:g}": longest,
        f"(b) inclusions of curvature {inclusions.knobs['c_iso']:g}": inclusions,
        f"(c) rods of curvature {rods.knobs['c_rod']:g}": rods,
    }
    for axes, (title, spec) in zip(panels, shown.items(), strict=True):
        frame = load(spec.folder).frames[-1]
        camera = Camera.fitting(frame.positions, 1.0, (0.45, -1.0, 0.4))
        axes.imshow(scene_of(frame, frame.positions).render(camera, plan.pixels, 16))
        axes.set_title(f"{title}, {spec.knobs['start']}")
        axes.set_axis_off()


def _bare(runs: dict[tuple[float, str], Bare], name: str, axes: Axes, rows: Rows) -> None:
    law, formula = {"force": theory.force, "radius": theory.radius}[name], BARE_LAWS[name]
    expected = {tension: float(law(RIGIDITY.value, np.array(tension))) for tension, _ in runs}
    ratios = _with_scatter(
        {key: getattr(runs[key], name).times(1 / expected[key[0]]) for key in runs}
    )

    span = np.linspace(0.8 * min(expected), 1.1 * max(expected))
    curve = law(RIGIDITY.value, span)
    axes.fill_between(
        span, (1 - BARE_TOLERANCE) * curve, (1 + BARE_TOLERANCE) * curve, color="#E6E6E6"
    )
    axes.plot(span, curve, label=formula, **THEORY)
    for start, look in STARTS.items():
        if own := {t: ratio.times(expected[t]) for (t, s), ratio in ratios.items() if s == start}:
            _points(axes, own, label=start, **look)
            rows += [(name, start, "tension", t, own[t], expected[t]) for t in own]
    axes.set_xlabel("tension γ ($k_BT/\\sigma^2$)")
    axes.legend()


def _with_scatter(ratios: dict[tuple[float, str], Estimate]) -> dict[tuple[float, str], Estimate]:
    """Give each run the scatter of all as its error, where its own is smaller or unknown.

    A radius takes some 10,000 steps to change, so one run often holds too few independent values.
    """
    if len(ratios) < FEWEST_RUNS:
        return ratios
    scatter = np.std([ratio.value for ratio in ratios.values()], ddof=1)
    return {
        key: own if own.error > scatter else Estimate(own.value, float(scatter), len(ratios) - 1)
        for key, own in ratios.items()
    }


def _isotherm(plan: Tethers, axes: Axes, rows: Rows) -> None:
    found = {spec.knobs["chemical_potential"]: coverage(spec) for spec in plan.isotherm_sheets()}
    span = np.linspace(min(found) - 0.5, max(found) + 0.5)
    axes.plot(span, theory.langmuir(span), label="Langmuir", **THEORY)
    _points(axes, found, label="flat sheet", color=style.BLUE, marker="o")
    axes.set(
        title="(f) neutral inclusions", xlabel="chemical potential μ ($k_BT$)", ylabel="coverage"
    )
    axes.legend()
    expected = dict(zip(found, theory.langmuir(np.array(list(found))).tolist(), strict=True))
    rows += [
        ("coverage", "flat", "chemical_potential", mu, found[mu], expected[mu]) for mu in found
    ]


def _inclusions(plan: Tethers, axes: Axes, rows: Rows) -> None:
    runs = {spec.knobs["c_iso"]: Inclusions.of(spec) for spec in plan.inclusion_tethers()}
    gains = {c: theory.inclusion_gain(RIGIDITY.value, c, run.curvature) for c, run in runs.items()}
    expected = {c: theory.enrichment(gains[c], run.sheet_coverage) for c, run in runs.items()}
    axes.plot(
        list(expected), list(expected.values()), "-_", label="odds × exp(κ a $c$ ΔH)", **THEORY
    )
    _points(
        axes, {c: run.enrichment for c, run in runs.items()}, label="prepared", **STARTS["prepared"]
    )
    _label_enrichment(axes, "(g) inclusions", "curvature of an inclusion $c$ (1/σ)")
    rows += [
        ("enrichment of inclusions", "prepared", "c_iso", c, run.enrichment, expected[c])
        for c, run in runs.items()
    ]
    x, found = np.array(list(gains.values())), [run.gain for run in runs.values()]
    slope = weighted_sum(found, x / (x @ x)) if x.any() else UNKNOWN
    rows.append(("slope of the gain", "prepared", "c_iso", np.nan, slope, 1.0))


def _rods(plan: Tethers, axes: Axes, history: Axes, rows: Rows) -> None:
    def setting(spec: RunSpec) -> tuple[float, str]:
        return spec.knobs["c_rod"], spec.knobs["start"]

    runs = {key: Rods.of(list(specs)) for key, specs in groupby(plan.rod_tethers(), setting)}
    radius = float(np.mean([run.radius for run in runs.values()]))

    def expected(curvature: float) -> float:
        return theory.rod_enrichment(Membrane(c_rod=curvature), radius)

    span = np.linspace(min(0, *plan.tether_c_rod), max(plan.tether_c_rod), 15)
    axes.plot(span, [expected(c) for c in span], label="lone rod, rigid membrane", **THEORY)
    for start in plan.tether_rod_starts:
        own = {c: runs[c, start].enrichment for c in plan.tether_c_rod}
        _points(axes, own, label=start, **STARTS[start])
        for c in (c for c in own if np.isinf(own[c].value)):
            arrow: dict[str, Any] = {"color": STARTS[start]["color"], "ha": "right", "va": "top"}
            axes.text(c, 1, "none on the sheet ↑", transform=axes.get_xaxis_transform(), **arrow)
    _label_enrichment(axes, "(h) rods", "curvature of a rod (1/σ)")
    axes.set_yscale("log")
    for (c, origin), run in runs.items():
        rows.append(("enrichment of rods", origin, "c_rod", c, run.enrichment, expected(c)))
        rows.append(("rods on the tether", origin, "c_rod", c, run.on_tether, np.nan))
        rows.append(("excess of rods", origin, "c_rod", c, run.excess, np.nan))
        if c in (plan.tether_c_rod[0], plan.tether_c_rod[-1]):
            line = "-" if c == plan.tether_c_rod[-1] else ":"
            history.plot(run.history, line, color=STARTS[origin]["color"], label=f"{c:g}, {origin}")
    history.set(
        title="(i) rods, by curvature and start",
        xlabel="time ($\\tau_0$)",
        ylabel="coverage of the tether",
    )
    history.set_ylim(0, 1.35 * history.get_ylim()[1])
    history.legend(ncols=2, loc="upper center", columnspacing=1)


def _points(axes: Axes, estimates: dict[float, Estimate], **look: Any) -> None:
    values, errors = np.array(list(estimates.values())).T
    axes.errorbar(list(estimates), values, errors, linestyle="none", mfc="none", **look)


def _label_enrichment(axes: Axes, title: str, xlabel: str) -> None:
    axes.locator_params(axis="x", nbins=5)
    axes.axhline(1, color=style.GREY, linewidth=0.6)
    axes.set(title=title, xlabel=xlabel, ylabel="enrichment, tether over sheet")
    axes.legend(loc="upper left")
