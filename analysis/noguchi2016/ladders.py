"""Averages over the ladders of Figs. 1 to 6."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.noguchi2016.plan import N_SMALL, STARTS, TAU, Noguchi2016, Series
from pyclathrin import Run, load
from pyclathrin.measure import membranes, topology
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_runs, mean_of_series
from pyclathrin.pipeline.claims import Claim, holds, inconclusive_misses
from pyclathrin.system import Frame
from pyclathrin.view import style

AMPLITUDES = ("r_theta", "r_z", "n_theta", "n_z")  # reported as roots of mean squares
LABELS = {
    "r_theta": r"$r_{q\theta}$",
    "r_z": "$r_{qz}$",
    "n_theta": r"$n_{q\theta}$",
    "n_z": "$n_{qz}$",
}
# A density mode counts as assembly at this many times its value for random places.
ASSEMBLED = 3.0
ALIGNED = Estimate(0.5, 0.0)  # |S_z| of rods within 30 degrees of a direction
MARKERS = "os^Dv"


class Ladder:
    """The second half of each run, averaged over the repeats.

    The repeats start mixed and assembled in turn, and their scatter enters the errors. So a claim
    can only be decided where both starts agree.
    """

    def __init__(
        self, plan: Noguchi2016, series: Series, measure: Callable[[Frame], Any] = membranes.tube
    ) -> None:
        self.series, self.cr = series, plan.curvatures(series)
        self.radius = plan.bare_radius(series)
        self.threshold = Estimate(ASSEMBLED / np.sqrt(plan.guest_count(series)), 0.0)
        self.exchanges = [load(spec.folder).exchange for spec in plan.ladder_runs(series)]
        self.repeats = []
        for exchange in self.exchanges:
            states = [averages(run, measure) for run in exchange.runs]
            # Tuning moves each repeat's values: bring them back to the common grid.
            own_cr = exchange.values * self.radius
            self.repeats.append(
                {name: _on_grid(self.cr, own_cr, [s[name] for s in states]) for name in states[0]}
            )

    def curve(self, name: str, start: str | None = None) -> list[Estimate]:
        curves = (own[name] for own in self._from(start))
        return [mean_of_runs(points) for points in zip(*curves, strict=True)]

    def _from(self, start: str | None) -> list[dict[str, list[Estimate]]]:
        return self.repeats if start is None else self.repeats[STARTS.index(start) :: 2]

    def at(self, name: str, cr: float) -> Estimate:
        """Return the value at a point of the grid; elsewhere NaN, which decides nothing."""
        close = np.flatnonzero(np.isclose(self.cr, cr))
        return self.curve(name)[close[0]] if len(close) else UNKNOWN

    def excess(self, name: str, cr: float) -> Estimate:
        """Return how far a density mode is above the threshold of assembly."""
        return self.at(name, cr).minus(self.threshold)

    def runs_at(self, cr: float) -> list[Run]:
        return [e.runs[np.argmin(np.abs(e.values * self.radius - cr))] for e in self.exchanges]

    def onset(self, name: str, start: str | None = None) -> Estimate:
        """Return the CR at which a density mode rises fastest, or NaN if it shows no assembly."""
        onsets = []
        for own in self._from(start):
            values = np.array([point.value for point in own[name]])
            step = int(np.argmax(np.diff(values) / np.diff(self.cr)))
            low, high = self.cr[step : step + 2]
            rises = values[: step + 1].min() < self.threshold.value < values[step + 1 :].max()
            onsets.append(Estimate((low + high) / 2 if rises else np.nan, 0.0))
            resolution = (high - low) / np.sqrt(12)
        found = mean_of_runs(onsets)
        return Estimate(found.value, float(np.hypot(found.error, resolution)))

    def table(self) -> pd.DataFrame:
        columns: dict[str, Any] = {"k_r": self.series.k_r, "cr": self.cr}
        for name in self.repeats[0]:
            columns[name], columns[f"{name}_error"] = np.array(self.curve(name)).T
            for start in STARTS:
                columns[f"{name}_from_{start}"] = [point.value for point in self.curve(name, start)]
        acceptance = np.mean([exchange.acceptance for exchange in self.exchanges], axis=0)
        columns["swap_acceptance"] = [*acceptance, np.nan]
        columns["round_trips"] = sum(sum(exchange.round_trips) for exchange in self.exchanges)
        return pd.DataFrame(columns)


def with_k_r(ladders: Iterable[Ladder], k_r: float) -> Ladder | None:
    return next((ladder for ladder in ladders if ladder.series.k_r == k_r), None)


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


def changes_topology(
    plan: Noguchi2016, point: tuple[Series, float], claim: str, pieces: int, euler: int
) -> Claim:
    """Return the claim that a single run ends with at least these pieces and this Euler number."""
    found = topology.of_frame(load(plan.single_run(*point).folder).frames[-1])
    own = Claim(
        claim,
        f"at CR = {point[1]:g}, {pieces} or more pieces with an Euler number of {euler} or more",
        f"{found.pieces} with {found.euler}",
        "",
        holds(found.pieces >= pieces and found.euler >= euler),
    )
    return inconclusive_misses([own], f"in one run of {plan.inclusion_steps / TAU:g} τ")[0]


def too_small(plan: Noguchi2016) -> str | None:
    return f"N = {plan.particles}, not {N_SMALL}" if plan.particles < N_SMALL else None


def method(plan: Noguchi2016, ladders: list[Ladder], curves: bool = True) -> str:
    steps = plan.rod_steps if ladders[0].series.guests == "rods" else plan.inclusion_steps
    acceptance = min(e.acceptance.min() for ladder in ladders for e in ladder.exchanges)
    lines = " (solid lines) and from prepared, assembled ones (dotted)"
    return (
        f"N = {plan.particles} (paper: {N_SMALL}). Replica exchange over {len(ladders[0].cr)} "
        f"curvatures for {steps / TAU:g} τ, {plan.ladder_repeats} times: from mixed starts"
        f"{lines if curves else ' and from prepared, assembled ones'}. Only where the two agree "
        f"is there equilibrium. The lowest swap acceptance is {acceptance:.2f}"
        + (", so the states are all but independent runs." if acceptance < 0.01 else ".")
    )


def averages(run: Run, measure: Callable[[Frame], Any]) -> dict[str, Estimate]:
    """Return the means over the second half of a run."""
    table = run.measure(measure, start=len(run.frames) // 2).iloc[:, 3:].dropna(axis=1)
    found = {name: _mean(table[name]) for name in table if name not in AMPLITUDES}
    for name in table.columns.intersection(AMPLITUDES):
        square = _mean(table[name] ** 2)
        found[name] = Estimate(square.value**0.5, square.error / (2 * square.value**0.5))
    if "axial_force" in run.thermo:
        found["axial_force"] = _mean(run.thermo["axial_force"][len(run.thermo) // 2 :])
    return found


def _mean(series: pd.Series) -> Estimate:
    """A series too short to show its correlation time counts as a single sample."""
    mean = mean_of_series(series)
    return mean if np.isfinite(mean.error) else Estimate(mean.value, float(series.std()))


def _on_grid(grid: list[float], own: Any, points: list[Estimate]) -> list[Estimate]:
    values, errors = (np.interp(grid, own, column).tolist() for column in np.array(points).T)
    return list(map(Estimate, values, errors))
