"""Averages over the ladders of Figs. 1 to 6."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.noguchi2016.claims.curves import Curves
from analysis.noguchi2016.plan import N_SMALL, STARTS, TAU, Noguchi2016, Series
from pyclathrin import Run, load
from pyclathrin.measure import membranes, topology
from pyclathrin.measure.statistics import Estimate, mean_of_runs, mean_of_series
from pyclathrin.system import Frame
from pyclathrin.view import style

AMPLITUDES = ("r_theta", "r_z", "n_theta", "n_z")  # reported as roots of mean squares
LABELS = {
    "r_theta": r"$r_{q\theta}$",
    "r_z": "$r_{qz}$",
    "n_theta": r"$n_{q\theta}$",
    "n_z": "$n_{qz}$",
}
MARKERS = "os^Dv"


class Ladder:
    """The second half of each run, averaged over the repeats.

    The repeats start mixed and assembled in turn, and their scatter enters the errors. So a claim
    can only be decided where both starts agree.
    """

    def __init__(
        self, plan: Noguchi2016, series: Series, measure: Callable[[Frame], Any] = membranes.tube
    ) -> None:
        self.plan, self.series, self.cr = plan, series, plan.curvatures(series)
        self.radius = plan.bare_radius(series)
        runs = [load(spec.folder) for spec in plan.ladder_runs(series)]
        self.exchanges = [run.exchange for run in runs] if plan.exchange else []
        # The curvatures and the runs of each repeat.
        self._states = [(own.values * self.radius, list(own.runs)) for own in self.exchanges] or [
            (np.array(self.cr), runs[first : first + len(self.cr)])
            for first in range(0, len(runs), len(self.cr))
        ]
        self.repeats = []
        for own_cr, own_runs in self._states:
            states = [averages(run, measure) for run in own_runs]
            # Tuning moves each repeat's values: bring them back to the common grid.
            self.repeats.append(
                {name: _on_grid(self.cr, own_cr, [s[name] for s in states]) for name in states[0]}
            )

    def curve(self, name: str, start: str | None = None) -> list[Estimate]:
        curves = (own[name] for own in self._from(start))
        return [mean_of_runs(points) for points in zip(*curves, strict=True)]

    def _from(self, start: str | None) -> list[dict[str, list[Estimate]]]:
        return self.repeats if start is None else self.repeats[STARTS.index(start) :: 2]

    def runs_at(self, cr: float) -> list[Run]:
        return [runs[np.argmin(np.abs(own_cr - cr))] for own_cr, runs in self._states]

    def onset(self, name: str, start: str | None = None) -> Estimate:
        """Return the CR at which a density mode rises fastest, or NaN if it shows no assembly."""
        onsets, threshold = [], self.curves.threshold.value
        for own in self._from(start):
            values = np.array([point.value for point in own[name]])
            step = int(np.argmax(np.diff(values) / np.diff(self.cr)))
            low, high = self.cr[step : step + 2]
            rises = values[: step + 1].min() < threshold < values[step + 1 :].max()
            onsets.append(Estimate((low + high) / 2 if rises else np.nan, 0.0))
            resolution = (high - low) / np.sqrt(12)
        found = mean_of_runs(onsets)
        return Estimate(found.value, float(np.hypot(found.error, resolution)))

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.plan, self.series, self.table())

    def table(self) -> pd.DataFrame:
        columns: dict[str, Any] = {"k_r": self.series.k_r, "cr": self.cr}
        for name in self.repeats[0]:
            columns[name], columns[f"{name}_error"] = np.array(self.curve(name)).T
            columns[f"{name}_dof"] = [point.dof for point in self.curve(name)]
            for start in STARTS:
                columns[f"{name}_from_{start}"] = [point.value for point in self.curve(name, start)]
        columns["swap_acceptance"] = np.nan
        if self.exchanges:
            acceptance = np.mean([exchange.acceptance for exchange in self.exchanges], axis=0)
            columns["swap_acceptance"] = [*acceptance, np.nan]
        columns["round_trips"] = sum(sum(exchange.round_trips) for exchange in self.exchanges)
        return pd.DataFrame(columns)


def plot_curves(axes: Axes, ladders: list[Ladder], name: str, relative: bool = False) -> None:
    for number, ladder in enumerate(ladders):
        mixed, assembled = (np.array(ladder.curve(name, start)).T for start in STARTS)
        scale = mixed[0, 0] if relative else 1.0
        label = f"$k_r$ = {ladder.series.k_r:g}"
        axes.errorbar(ladder.cr, *mixed / scale, label=label, **look(number))
        axes.errorbar(ladder.cr, *assembled / scale, **look(number, "assembled"))
    curvature = "rod" if ladders[0].series.guests == "rods" else "iso"
    shape = "cyl" if ladders[0].series.radius else "ves"
    axes.set_xlabel(rf"$C_\mathrm{{{curvature}}} R_\mathrm{{{shape}}}$")


def look(number: int, start: str = "mixed") -> dict[str, Any]:
    colour = style.PALETTE[number % len(style.PALETTE)]
    own = {"color": colour, "marker": MARKERS[number % len(MARKERS)], "markersize": 3.5}
    return own if start == "mixed" else own | {"linestyle": ":", "mfc": "white"}


def changed_topology(
    plan: Noguchi2016, point: tuple[Series, float], pieces: int, euler: int
) -> dict[str, int]:
    """Count the single runs that end with at least these pieces and this Euler number."""
    ends = [topology.of_frame(load(spec.folder).frames[-1]) for spec in plan.topology_runs(*point)]
    changed = sum(end.pieces >= pieces and end.euler >= euler for end in ends)
    return {"runs_changed": changed, "single_runs": len(ends)}


def length(plan: Noguchi2016, steps: int) -> str:
    """Return a run's length as a caption gives it."""
    if plan.sampling == "dynamics":
        return f"{steps / TAU:g} τ"
    return f"{steps:,} steps of equilibrium sampling"


def method(plan: Noguchi2016, ladders: list[Ladder], curves: bool = True) -> str:
    series = ladders[0].series
    runs = f"{len(ladders[0].cr)} curvatures for {length(plan, plan.steps(series))}"
    swaps = ""
    if plan.exchange:
        acceptance = min(e.acceptance.min() for ladder in ladders for e in ladder.exchanges)
        runs = f"Replica exchange over {runs}"
        swaps = f" The lowest swap acceptance is {acceptance:.2f}"
        swaps += ", so the states are all but independent runs." if acceptance < 0.01 else "."
    else:
        runs = f"Independent runs at {runs}"
        if series.guests == "rods" and plan.mild_rod_steps:
            runs += f" ({plan.mild_rod_steps:,} where k_r or CR is 1 or less)"
    lines = " (solid lines) and from prepared, assembled ones (dotted)"
    return (
        f"N = {plan.particles} (paper: {N_SMALL}). {runs}, {plan.ladder_repeats} times: from mixed "
        f"starts{lines if curves else ' and from prepared, assembled ones'}. Only where the two "
        f"agree is there equilibrium.{swaps}"
    )


def averages(run: Run, measure: Callable[[Frame], Any]) -> dict[str, Estimate]:
    """Return the means over the second half of a run."""
    table = run.measure(measure, start=len(run.frames) // 2).iloc[:, 3:].dropna(axis=1)
    found = {name: _mean(table[name]) for name in table if name not in AMPLITUDES}
    for name in table.columns.intersection(AMPLITUDES):
        square = _mean(table[name] ** 2)
        found[name] = Estimate(
            square.value**0.5, square.error / (2 * square.value**0.5), square.dof
        )
    if "axial_force" in run.thermo:
        found["axial_force"] = _mean(run.thermo["axial_force"][len(run.thermo) // 2 :])
    return found


def _mean(series: pd.Series) -> Estimate:
    """A series too short to show its correlation time counts as a single sample."""
    mean = mean_of_series(series)
    return mean if np.isfinite(mean.error) else Estimate(mean.value, float(series.std()), 1)


def _on_grid(grid: list[float], own: Any, points: list[Estimate]) -> list[Estimate]:
    # The reciprocals, since degrees of freedom may be infinite.
    columns = (*np.array(points).T, [1 / point.dof for point in points])
    values, errors, doubts = (np.interp(grid, own, column).tolist() for column in columns)
    return list(map(Estimate, values, errors, (1 / d if d else np.inf for d in doubts)))
