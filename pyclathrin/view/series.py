"""Tables against time, a panel for each column."""

import math
import re
from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pyclathrin.view import style

COLUMNS = 3
_SYMBOLS = {"sigma": "σ", "t0": "t₀", "tau_0": "τ₀", "uM": "µM", "um": "µm"}
_POWERS = {f"^{digit}": power for digit, power in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
LINES = ("-", "--", ":", "-.")


def plot_thermo(thermo: pd.DataFrame, title: str) -> Figure:
    """Return a panel for each column of the table, against time or else against step."""
    names = [name for name in thermo.columns if name not in ("step", "time")]
    return plot_series({title: thermo}, "time" if "time" in thermo else "step", names)


def plot_series(
    tables: Mapping[str, pd.DataFrame], clock: str, names: Sequence[str], note: str = ""
) -> Figure:
    """Return a panel for each of the columns `names`, with a curve from each table that has it."""
    figure, all_axes = panels(len(names))
    handles = {}
    for axes, name in zip(all_axes, names, strict=True):
        for k, (label, table) in enumerate(tables.items()):
            if name in table:
                (handles[label],) = axes.plot(
                    table[clock],
                    table[name],
                    LINES[k % len(LINES)] if len(table) > 1 else "o",
                    color=style.PALETTE[k % len(style.PALETTE)],
                    linewidth=0.9,
                )
        label_axes(axes, clock, name)
    if len(tables) > 1:
        labels = [label.replace("$", r"\$") for label in handles]
        figure.legend(list(handles.values()), labels, loc="outside upper center", ncols=COLUMNS)
    else:
        figure.suptitle(next(iter(tables)), parse_math=False)
    figure.supxlabel(note, fontsize=7, wrap=True, parse_math=False)
    return figure


def panels(count: int) -> tuple[Figure, list[Axes]]:
    """Return a figure with this many panels, in rows of three."""
    columns, rows = min(COLUMNS, count) or 1, math.ceil(count / COLUMNS) or 1
    figure = style.new_figure(1.5 + 3 * columns, 0.9 + 2.3 * rows)
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def label_axes(axes: Axes, x: str, y: str) -> None:
    """Label both axes with the names of columns."""
    axes.set_xlabel(with_symbols(x), parse_math=False)
    axes.set_ylabel(with_symbols(y), parse_math=False)


def with_symbols(label: str) -> str:
    """Return a label such as "area (sigma^2)" with its unit as it is printed."""
    name, bracket, unit = label.rpartition(" (")
    if not bracket:
        return label
    unit = re.sub(r"\^\d|[a-z]\w*", lambda word: (_SYMBOLS | _POWERS).get(word[0], word[0]), unit)
    return name + bracket + unit
