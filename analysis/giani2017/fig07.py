"""Fig. 7: the isotherm that the paper fits to the measurements of Chang et al. (1993)."""

import numpy as np
import pandas as pd

from analysis.giani2017.plan import Giani2017
from pyclathrin.io.isotherm import read_isotherm
from pyclathrin.measure.binding import fit_isotherm
from pyclathrin.pipeline.claims import close_to, untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

FREE_ENERGY = -17.8  # kT, at one mole per litre
TOLERANCE = 0.7  # a factor of two in the dissociation constant


def make(plan: Giani2017) -> Result:
    dissociation = np.exp(FREE_ENERGY)
    points = None if plan.measured_isotherm is None else read_isotherm(plan.measured_isotherm)
    molar = np.linspace(0, 10 * dissociation if points is None else points[0].max(), 201)
    table = pd.DataFrame({"concentration": molar, "quoted": molar / (molar + dissociation)})
    figure = style.new_figure(5.5, 3.6)
    axes = figure.add_subplot()
    axes.plot(1e9 * molar, table["quoted"], "k--", label=f"the quoted Δμ⁰ = {FREE_ENERGY} kT")
    text = "Standard free energy of AP2 on plasma membrane"
    if points is None:
        claim = untested(text, f"{FREE_ENERGY} kT", "the paper does not tabulate its points")
        note = (
            "The measured points are not tabulated, so only the isotherm of the quoted free energy "
            f"is drawn: Kd = {1e9 * dissociation:.0f} nM. To fit your own, set measured_isotherm "
            "to a CSV file with the columns concentration (in M) and coverage."
        )
    else:
        fit = fit_isotherm(*points)
        table["fitted"] = molar / (molar + np.exp(fit.free_energy.value))
        axes.plot(1e9 * points[0], points[1] / fit.saturation.value, "o", color=style.BLUE)
        label = f"fit: Δμ⁰ = {fit.free_energy.value:.2f} ± {fit.free_energy.error:.2f} kT"
        axes.plot(1e9 * molar, table["fitted"], color=style.BLUE, label=label)
        claim = close_to(f"{text}, from your points", fit.free_energy, FREE_ENERGY, TOLERANCE, "kT")
        note = (
            "The points are those of the file in measured_isotherm, not the paper's, divided by "
            f"the fitted saturation of {fit.saturation.value:.4g}."
        )
    axes.set(xlabel="[AP2] (nM)", ylabel="coverage, of its saturation")
    axes.legend()
    return Result(figure, [claim], note, table)
