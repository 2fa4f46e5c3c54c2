"""The plots of a sweep: means against a knob, and series against time."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from pyclathrin.core.errors import unknown
from pyclathrin.sweep.config import Plot
from pyclathrin.view import style
from pyclathrin.view.series import LINES, label_axes, panels, with_symbols

MOST_PANELS = 12
MARKERS = "os^Dv<>"


def require_known(wanted: Sequence[str], tables: Sequence[pd.DataFrame]) -> None:
    """Raise an InputError unless one of the `tables` has each of the `wanted` quantities."""
    known = {name for table in tables for name in _by_name(table)}
    if strays := sorted(set(wanted) - known):
        raise unknown("quantity to plot", strays[0], (name for name in known if " (" not in name))


def of_means(
    table: pd.DataFrame, knobs: Mapping[str, str], wanted: Plot, labels: Mapping[str, str]
) -> Figure:
    """Return a panel for each quantity. `knobs` has their columns, and `labels` those of axes."""
    most_varied = max(knobs.values(), key=lambda name: table[name].nunique(), default="repeats")
    x = knobs[wanted.x] if wanted.x else most_varied
    others = [name for name in knobs.values() if name != x]
    numeric = pd.api.types.is_numeric_dtype(table[x])
    quantities = _chosen(table, wanted.y)
    figure, all_axes = panels(len(quantities))
    for axes, quantity in zip(all_axes, quantities, strict=True):
        for k, look, curve in _curves(table, quantity, others, labels):
            curve = curve.sort_values(x) if numeric else curve.astype({x: str})
            marker = MARKERS[k % len(MARKERS)] + "-" * numeric
            axes.errorbar(curve[x], curve["value"], curve["error"], fmt=marker, **look)
        label_axes(axes, labels.get(x, x), labels[quantity])
        axes.set(**{f"{axis}scale": "log" for axis in wanted.log})
    return _finished(figure, "Bars are one standard error; none where the data cannot tell.")


def of_series(
    table: pd.DataFrame, knobs: Sequence[str], wanted: Plot, labels: Mapping[str, str], note: str
) -> Figure:
    """Return a panel for each quantity against time, with a curve for each point."""
    clocks = table.columns[len(knobs) + 1 : -3]
    clock = next(name for name in clocks[::-1] if table[name].notna().all())
    quantities = _chosen(table, wanted.y)
    figure, all_axes = panels(len(quantities))
    for axes, quantity in zip(all_axes, quantities, strict=True):
        for k, look, curve in _curves(table, quantity, knobs, labels):
            times, values, errors = curve[clock], curve["value"], curve["error"]
            axes.plot(times, values, LINES[k % len(LINES)], **look)
            band = {"color": look["color"], "alpha": 0.2, "linewidth": 0}
            axes.fill_between(times, values - errors, values + errors, **band)
        label_axes(axes, labels.get(clock, clock), labels[quantity])
        axes.locator_params(axis="x", nbins=5)
        axes.set_yscale("log" if "y" in wanted.log else "linear")
    return _finished(figure, f"Bands are one standard error over the repeats. {note}")


def _by_name(table: pd.DataFrame) -> dict[str, str]:
    """A quantity can be named with or without its unit."""
    names = list(dict.fromkeys(table["quantity"]))
    return {name.partition(" (")[0]: name for name in names} | {name: name for name in names}


def _chosen(table: pd.DataFrame, wanted: Sequence[str]) -> list[str]:
    known = _by_name(table)
    chosen = [known[name] for name in wanted if name in known]
    return chosen or list(dict.fromkeys(table["quantity"]))[:MOST_PANELS]


def _curves(
    table: pd.DataFrame, quantity: str, knobs: Sequence[str], labels: Mapping[str, str]
) -> Iterator[tuple[int, dict[str, Any], pd.DataFrame]]:
    own, varied = table[table["quantity"] == quantity], [n for n in knobs if table[n].nunique() > 1]
    for k, (key, curve) in enumerate(own.groupby(varied, sort=False) if varied else [((), own)]):
        words = []
        for name, value in zip(varied, key, strict=True):
            knob, _, unit = with_symbols(labels[name]).removesuffix(")").partition(" (")
            words.append(f"{knob} = {value} {unit}".strip())
        label = ", ".join(words).replace("$", r"\$")
        yield k, {"color": style.PALETTE[k % len(style.PALETTE)], "label": label}, curve


def _finished(figure: Figure, note: str) -> Figure:
    if figure.axes and (entries := figure.axes[0].get_legend_handles_labels())[0]:
        figure.legend(*entries, loc="outside upper center", ncols=min(len(figure.axes), 3))
    figure.supxlabel(note, fontsize=7, wrap=True, parse_math=False)
    return figure
