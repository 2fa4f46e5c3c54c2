"""Fig. 8: the occupancies of the nodes in the theory of cooperative adsorption."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from analysis.giani2017.plan import ADAPTORS, CLATHRIN, STRONG, Giani2017
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.segmented import Proteins, theory
from pyclathrin.pipeline.claims import Kind, close_to
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

TRANSITION, ABOUT = -12.0, 1.0  # kT: where the text puts both transitions


def make(plan: Giani2017) -> Result:
    model = Proteins()
    eps_ca, eps_am = np.meshgrid(*2 * [np.linspace(2, 18, 33)])
    alone, loaded = theory.cooperative(eps_am, eps_ca, ADAPTORS, CLATHRIN)
    figure = style.new_figure(8.0, 3.1)
    panels = figure.subplots(1, 3, sharey=True)
    titles = (r"(a) $\theta_A$", r"(b) $\theta_{CA}$", r"(c) $\theta_A + \theta_{CA}$")
    for axes, title, values in zip(panels, titles, (alone, loaded, alone + loaded), strict=True):
        image = axes.pcolormesh(
            eps_ca, eps_am, values, vmin=0, vmax=1, shading="gouraud", rasterized=True
        )
        axes.axhline(STRONG, color="w", linestyle=":")
        axes.axvline(STRONG, color="w", linestyle="--")
        axes.set(title=title, xlabel=r"$\epsilon_{CA}$ ($k_BT$)")
    panels[0].set_ylabel(r"$\epsilon_{Am}$ ($k_BT$)")
    figure.colorbar(image, ax=panels, label="fraction of the nodes")

    def midpoint(concentration: float, radius: float) -> Estimate:
        eps = brentq(lambda eps: theory.binding_odds(eps, concentration, radius) - 1, 0, 30)
        return Estimate(float(theory.standard_free_energy(eps, radius)), 0)

    offsets = [
        float(theory.standard_free_energy(0, radius)) for radius in (model.rho_am, model.rho_ca)
    ]
    return Result(
        figure,
        [
            close_to(
                "Δμ⁰ at which AP2 covers half the nodes",
                midpoint(ADAPTORS, model.rho_am),
                TRANSITION,
                ABOUT,
                "kT",
            ).counted_as(Kind.DERIVED),
            close_to(
                "Δμ⁰ at which half the bound AP2 hold clathrin",
                midpoint(CLATHRIN, model.rho_ca),
                TRANSITION,
                ABOUT,
                "kT",
            ).counted_as(Kind.DERIVED),
        ],
        f"Eqs. A27 and A28 at [A] = {ADAPTORS:g} and [C] = {CLATHRIN:g} per σ³. The standard free "
        f"energies are −ε_Am − {-offsets[0]:.3f} and −ε_CA − {-offsets[1]:.3f}. "
        "Fig. 9 follows the lines.",
        pd.DataFrame(
            {
                "eps_am": eps_am.ravel(),
                "eps_ca": eps_ca.ravel(),
                "adaptor": alone.ravel(),
                "complex": loaded.ravel(),
            }
        ),
    )
