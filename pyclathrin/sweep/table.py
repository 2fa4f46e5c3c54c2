"""The tables and the plot of a finished sweep."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pyclathrin.core.errors import unknown
from pyclathrin.io.csv_table import write_table
from pyclathrin.sweep.config import Sweep
from pyclathrin.view import style

MOST_PANELS, COLUMNS = 12, 3
MARKERS = "os^Dv<>"


def write_results(sweep: Sweep) -> None:
    knobs = list(sweep.points[0])
    runs = pd.DataFrame(
        _rows(sweep), columns=[*knobs, "repeat", "quantity", "value", "error", "run"]
    )
    table = pd.DataFrame(
        [(*key, *_combined(own)) for key, own in runs.groupby([*knobs, "quantity"], sort=False)],
        columns=[*knobs, "quantity", "value", "error", "repeats"],
    )
    write_table(sweep.folder / "runs.csv", runs)
    write_table(sweep.folder / "table.csv", table)
    figure = _plot(sweep, table, knobs)
    for suffix in ("png", "pdf"):
        figure.savefig(sweep.folder / f"plot.{suffix}")


def _rows(sweep: Sweep) -> Iterator[tuple[Any, ...]]:
    for point, run in sweep.runs:
        cells = [value if np.isscalar(value) else str(value) for value in point.values()]
        for quantity, result in json.loads(sweep.measured(run).read_text()).items():
            yield *cells, run.repeat, quantity, *result, str(run.folder)


def _combined(runs: pd.DataFrame) -> tuple[float, float, int]:
    """The error is the larger of the runs' own and their scatter, or the one that is known."""
    own = np.linalg.norm(runs["error"]) / len(runs)
    scatter = runs["value"].sem(skipna=False)
    return runs["value"].mean(skipna=False), float(np.fmax(own, scatter)), len(runs)


def _plot(sweep: Sweep, table: pd.DataFrame, knobs: list[str]) -> Figure:
    wanted, known = sweep.settings.plot, list(dict.fromkeys(table["quantity"]))
    if strays := sorted(set(wanted.y) - set(known)):
        raise unknown("quantity to plot", strays[0], known)
    quantities = wanted.y or known[:MOST_PANELS]
    x = wanted.x or max(knobs, key=lambda name: table[name].nunique(), default="repeats")
    others = [name for name in knobs if name != x and table[name].nunique() > 1]
    numeric = pd.api.types.is_numeric_dtype(table[x])
    columns, rows = min(COLUMNS, len(quantities)) or 1, math.ceil(len(quantities) / COLUMNS) or 1
    figure = style.new_figure(1 + 3 * columns, 0.8 + 2.5 * rows)
    for number, quantity in enumerate(quantities, 1):
        axes, own = figure.add_subplot(rows, columns, number), table[table["quantity"] == quantity]
        for k, (key, curve) in enumerate(
            own.groupby(others, sort=False) if others else [((), own)]
        ):
            curve = curve.sort_values(x) if numeric else curve.astype({x: str})
            label = ", ".join(f"{name} = {value}" for name, value in zip(others, key, strict=True))
            axes.errorbar(
                curve[x],
                curve["value"],
                curve["error"],
                fmt=MARKERS[k % len(MARKERS)] + "-" * numeric,
                color=style.PALETTE[k % len(style.PALETTE)],
                label=label.replace("$", r"\$") if number == 1 else None,
            )
        axes.set_xlabel(x, parse_math=False)
        axes.set_ylabel(quantity, parse_math=False)
        axes.set(**{f"{axis}scale": "log" for axis in wanted.log})
    if others:
        figure.legend(loc="outside upper center", ncols=columns)
    figure.supxlabel("Bars are one standard error; none where the data cannot tell.", fontsize=7)
    return figure
