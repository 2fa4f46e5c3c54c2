"""Fig. 4: the tension of a sheet against its projected area."""

import numpy as np
import pandas as pd

from analysis import sheets
from analysis.giani2017.plan import K_KAPPA, LATTICE_AREA, SPECTRA, Giani2017
from pyclathrin.measure.statistics import UNKNOWN, Estimate
from pyclathrin.pipeline.claims import Claim, close_to, inconclusive_misses, positive, untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

PAPER_NODES, PAPER_AREA, PAPER_TANGENT, PAPER_MODULUS = 1188, 224.4, 58.0, 67.0
TOLERANCE = 0.1  # of the moduli, which the paper reads off a tangent
LINEAR_STRAIN = 0.021  # the tangent is fitted to the points this near the lattice's area


def make(plan: Giani2017) -> Result:
    specs = [plan.stretched_run(strain) for strain in plan.strains]
    table = pd.DataFrame(
        [(spec.knobs["area"], *sheets.mean_of(spec, "measured_tension")) for spec in specs],
        columns=["area", "tension", "error"],
    )
    near = table[np.abs(plan.strains) < LINEAR_STRAIN]
    rest, tangent = _tangent(near, plan.nodes * LATTICE_AREA)
    softening = rest.value / (32 * np.pi**3 * SPECTRA[K_KAPPA] ** 2)  # Eq. 33
    value = 1 / (1 / tangent.value - softening)
    modulus = Estimate(value, tangent.error * (value / tangent.value) ** 2)
    barostat = sheets.mean_of(plan.tensionless_run(), "projected_area")
    scale = PAPER_NODES / plan.nodes

    figure = style.new_figure(5.5, 3.8)
    axes = figure.add_subplot()
    axes.errorbar(
        table["area"],
        table["tension"],
        table["error"],
        fmt="o",
        color=style.BLUE,
        label="fixed area",
    )
    axes.errorbar(
        barostat.value, 0, xerr=barostat.error, fmt="D", color=style.RED, label="barostat"
    )
    strains = np.array([-0.03, 0.04])
    axes.plot(
        rest.value * (1 + strains), tangent.value * strains, ":", color=style.BLUE, label="tangent"
    )
    axes.plot(
        PAPER_AREA / scale * (1 + strains),
        PAPER_TANGENT * strains,
        "k--",
        label="the paper's tangent",
    )
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    axes.set(xlabel=r"$A_\parallel$ ($\sigma^2$)", ylabel=r"$\tau_\parallel$ ($k_BT/\sigma^2$)")
    axes.legend(loc="upper center", bbox_to_anchor=(0.55, 1))

    moduli = [
        close_to(
            "Slope at zero tension", tangent, PAPER_TANGENT, TOLERANCE * PAPER_TANGENT, "kT/σ²"
        ),
        close_to(
            "Elastic modulus by Eq. 33", modulus, PAPER_MODULUS, TOLERANCE * PAPER_MODULUS, "kT/σ²"
        ),
    ]
    return Result(
        figure,
        [
            close_to(
                "Tensionless area of 1188 nodes",
                rest.times(scale),
                PAPER_AREA,
                0.02 * PAPER_AREA,
                "σ²",
            ),
            *inconclusive_misses(moduli, "the sheet is smaller" if scale > 1 else None),
            close_to(
                "The barostat finds that area: their difference",
                barostat.minus(rest),
                0,
                0.005 * plan.nodes * LATTICE_AREA,
                "σ²",
            ),
            _buckling(table, rest, tangent),
        ],
        f"{plan.nodes} nodes (the paper has {PAPER_NODES}) with the printed parameters, for "
        f"{plan.stretch_steps} steps of Langevin dynamics at each area. The paper's tangent is "
        "drawn from the two numbers in its text, scaled to this many nodes.",
        table,
    )


def _tangent(points: pd.DataFrame, about: float) -> tuple[Estimate, Estimate]:
    """Return the area of zero tension and the modulus there, from a parabola through the points."""
    if len(points) < 4 or not (points["error"] > 0).all():
        return UNKNOWN, UNKNOWN
    areas, tensions, errors = points.to_numpy().T
    fit, covariance = np.polyfit(areas - about, tensions, 2, w=1 / errors, cov="unscaled")
    root = min(np.roots(fit), key=abs).real
    slope = np.polyval(np.polyder(fit), root)
    value_error, slope_error = (
        np.sqrt(w @ covariance @ w) for w in np.array([[root**2, root, 1], [2 * root, 1, 0]])
    )
    area = float(about + root)
    return Estimate(area, float(value_error / slope)), Estimate(
        float(slope), float(slope_error)
    ).times(area)


def _buckling(table: pd.DataFrame, rest: Estimate, tangent: Estimate) -> Claim:
    claim, expected = "The sheet buckles at the smallest area", "under half the tangent's stress"
    if not np.isfinite(rest.value):
        return untested(claim, expected, "there is no tangent")
    area, tension, error = table.iloc[0]
    spare = Estimate(tension, error).minus(tangent.times((area / rest.value - 1) / 2))
    found = Claim.of(claim, expected, Estimate(tension, error), positive(spare))
    return inconclusive_misses(
        [found], "this is less compression than the paper's" if area > 0.98 * rest.value else None
    )[0]
