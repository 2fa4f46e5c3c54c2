"""A run's observables against time."""

import math

import pandas as pd
from matplotlib.figure import Figure

from pyclathrin.view import style

_COLUMNS = 3


def plot_thermo(thermo: pd.DataFrame, title: str) -> Figure:
    """Return a panel for each column of the table, against time or else against step."""
    clock = "time" if "time" in thermo else "step"
    names = [name for name in thermo.columns if name not in ("step", "time")]
    rows = max(math.ceil(len(names) / _COLUMNS), 1)
    figure = style.new_figure(9, 0.5 + 2 * rows)
    for number, name in enumerate(names, 1):
        axes = figure.add_subplot(rows, _COLUMNS, number)
        axes.plot(thermo[clock], thermo[name], color=style.BLUE, linewidth=0.8)
        axes.set_xlabel("time ($t_0$)" if clock == "time" else "step")
        axes.set_ylabel(name, parse_math=False)
    figure.suptitle(f"{title} (energies in kT)", parse_math=False)
    return figure
