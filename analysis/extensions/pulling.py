"""The free energy of a tether against its length, beside Helfrich's theory."""

import warnings

from analysis.extensions.plan import Extensions
from analysis.extensions.tethers import RIGIDITY
from analysis.extensions.umbrella_runs import PULLING_FORCE, PULLING_TENSION
from pyclathrin import load
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Extensions) -> Result:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        table = load(plan.pulling_run().folder).free_energy()
    length, energy = table["coordinate"], table["free_energy"]
    table["theory"] = PULLING_FORCE * (length - length.mean()) + energy.mean()
    figure = style.new_figure(5.0, 3.6)
    axes = figure.subplots()
    axes.errorbar(length, energy, table["error"], fmt="o", mfc="none", label="umbrella windows")
    axes.plot(length, table["theory"], "k", lw=0.9, label="a slope of 2π√(2κγ)")
    axes.set(xlabel="length of the tether (σ)", ylabel="free energy (kT)")
    axes.legend()
    return Result(
        figure,
        [],
        f"Ours, and in no paper. A prepared tether at a tension of {PULLING_TENSION:g} kT/σ², in "
        f"{plan.pulling_windows} windows of {plan.pulling_steps:,} steps. κ = {RIGIDITY.value:g} "
        "kT is from the undulations of a flat sheet, and only the line's height is fitted."
        + "".join(f" {own.message}" for own in caught if own.category is UserWarning),
        table,
    )
