"""The free energy of umbrella windows, above their histograms."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from pyclathrin.core.errors import InputError
from pyclathrin.runs.run import Run
from pyclathrin.view import style
from pyclathrin.view.series import LINES


def plot_profiles(runs: Mapping[str, Run], in_nm: bool = False) -> Figure:
    """Return a curve for each of the `runs`, by their labels, and the first one's histograms."""
    figure = style.new_figure(6.0, 5.0)
    curves, windows = figure.subplots(2, 1, sharex=True, height_ratios=[2.2, 1])
    for k, (label, run) in enumerate(runs.items()):
        if (scale := run.units.sigma_nm if in_nm else 1.0) is None:
            raise InputError(f"{label}: no model of it says how long σ is.")
        table = run.free_energy()
        x, energy, error = scale * table["coordinate"], table["free_energy"], table["error"]
        (line,) = curves.plot(x, energy, LINES[k % len(LINES)], label=label.replace("$", r"\$"))
        curves.fill_between(
            x, energy - error, energy + error, color=line.get_color(), alpha=0.25, lw=0
        )
        for state, own in run.exchange.samples.groupby("state") if k == 0 else ():
            shade = "0.2" if state in range(0, 10_000, 2) else "0.6"
            windows.hist(scale * own["coordinate"], 25, density=True, histtype="step", color=shade)
    curves.set_ylabel("free energy (kT)")
    curves.legend()
    windows.set(xlabel=f"coordinate ({'nm' if in_nm else 'σ'})", ylabel="density in each window")
    return figure
