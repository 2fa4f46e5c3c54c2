"""The tables of a finished sweep."""

import json
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from pyclathrin._moved import moved_name
from pyclathrin.core.errors import InputError
from pyclathrin.core.quantities import reduced
from pyclathrin.core.units import Units
from pyclathrin.io.csv_table import write_table
from pyclathrin.runs.labels import lab_column, reduced_label
from pyclathrin.sweep import plots
from pyclathrin.sweep.config import Sweep

_lab_column = cache(lab_column)


class _Column(NamedTuple):
    factor: float
    name: str  # in the tables
    label: str  # on an axis


class _Rows:
    """The rows of all runs, in the units that the sweep asks for."""

    def __init__(self, sweep: Sweep) -> None:
        self.sweep, self.is_lab = sweep, sweep.settings.units == "lab"
        self.means: list[dict[str, Any]] = []
        self.series: list[pd.DataFrame] = []
        self.knobs: dict[str, str] = {}  # the name of each in the tables
        self.labels: dict[str, str] = {}  # by the name in the tables
        self.notes: dict[str, None] = {}
        for point, run in sweep.runs:
            found = json.loads(sweep.measured(run).read_text())
            units = Units(**found["units"])
            cells = {**self._cells(point, units), "repeat": run.repeat}
            for quantity, own in found["means"].items():
                if column := self._quantity(quantity, own, units):
                    numbers = {key: column.factor * own[key] for key in ("value", "error")}
                    self.means.append(
                        cells | {"quantity": column.name, **numbers, "run": str(run.folder)}
                    )
            for quantity, own in found["series"].items():
                if column := self._quantity(quantity, own, units):
                    values = {
                        "quantity": column.name,
                        "value": column.factor * np.array(own["value"]),
                    }
                    self.series.append(pd.DataFrame(cells | self._clocks(own, units) | values))

    def _cells(self, point: dict[str, Any], units: Units) -> dict[str, Any]:
        cells = {}
        for knob, value in point.items():
            unit, is_lab = self.sweep.unit_of(knob), self.is_lab or self.sweep.has_quantities(knob)
            value = reduced(knob, value, unit, units) if unit else value
            column = self._column(knob, unit, units, is_lab) or self._column(
                knob, unit, units, False
            )
            assert column is not None
            if unit and is_lab and isinstance(value, int | float):
                value = float(f"{column.factor * value:.10g}")
            cells[self.knobs.setdefault(knob, column.name)] = (
                value if np.isscalar(value) else str(value)
            )
        return cells

    def _clocks(self, series: dict[str, Any], units: Units) -> dict[str, Any]:
        clocks = {"step": series["step"]}
        times = np.array(series.get("time", np.nan))
        if np.isfinite(times).all() and (column := self._column("time", "t0", units, self.is_lab)):
            clocks[column.name] = column.factor * times
            if self.is_lab and units.time_note:
                self.notes[f"Time is {units.time_note}."] = None
        return clocks

    def _quantity(self, name: str, result: dict[str, Any], units: Units) -> _Column | None:
        if self.is_lab and not result["known"]:
            raise InputError(
                f"{self.sweep.file}: `units: lab` needs the unit of {name}. Declare it with "
                "@with_units of pyclathrin.measure, which takes no argument for pure numbers."
            )
        return self._column(name, result["unit"], units, self.is_lab)

    def _column(self, name: str, unit: str | None, units: Units, is_lab: bool) -> _Column | None:
        if not is_lab:
            column = _Column(1.0, name, reduced_label(name, unit, units))
        elif found := _lab_column(name, unit, units):
            column = _Column(*found, found[1])
        else:
            return None
        own = self.sweep.settings.plot.labels.get(name, name)
        self.labels[column.name] = own + column.label.removeprefix(name)
        return column


def write_results(sweep: Sweep) -> None:
    """Write the tables and the plots into the sweep's folder."""
    rows = _Rows(sweep)
    knobs = list(rows.knobs.values())
    runs = pd.DataFrame(rows.means, columns=[*knobs, "repeat", "quantity", "value", "error", "run"])
    table = pd.DataFrame(
        [(*key, *_combined(own)) for key, own in runs.groupby([*knobs, "quantity"], sort=False)],
        columns=[*knobs, "quantity", "value", "error", "repeats"],
    )
    series = _over_repeats(pd.concat(rows.series), knobs) if rows.series else None
    wanted = sweep.settings.plot
    plots.require_known(wanted.y, [own for own in (table, series) if own is not None])
    write_table(sweep.folder / "runs.csv", runs)
    write_table(sweep.folder / "table.csv", table)
    figures = {"plot": plots.of_means(table, rows.knobs, wanted, rows.labels)}
    if series is not None:
        write_table(sweep.folder / "series.csv", series)
        figures["series"] = plots.of_series(
            series, knobs, wanted, rows.labels, " ".join(rows.notes)
        )
    for name, figure in figures.items():
        for suffix in ("png", "pdf"):
            figure.savefig(sweep.folder / f"{name}.{suffix}")


def _combined(runs: pd.DataFrame) -> tuple[float, float, int]:
    """The error is the larger of the runs' own and their scatter, or the one that is known."""
    own = np.linalg.norm(runs["error"]) / len(runs)
    scatter = runs["value"].sem(skipna=False)
    return runs["value"].mean(skipna=False), float(np.fmax(own, scatter)), len(runs)


def _over_repeats(series: pd.DataFrame, knobs: list[str]) -> pd.DataFrame:
    """A repeat does not count at a step where its value is undefined, as a lost coat's radius."""
    clocks = [name for name in series if name not in (*knobs, "repeat", "quantity", "value")]
    groups = series.groupby([*knobs, "quantity", *clocks], sort=False, dropna=False)["value"]
    return groups.agg(value="mean", error="sem", repeats="count").reset_index()


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)
