"""What the paper says of a sheet's tension against its area."""

import numpy as np
import pandas as pd

from analysis.giani2017.plan import K_KAPPA, LATTICE_AREA, PAPER_NODES, SPECTRA, Giani2017
from analysis.tables import estimates, first
from pyclathrin.measure.statistics import UNKNOWN, Estimate
from pyclathrin.pipeline.caveats import at_smaller_scale, checks, needing
from pyclathrin.pipeline.claims import Claim, Kind, close_to, positive, untested

PAPER_AREA, PAPER_TANGENT, PAPER_MODULUS = 224.4, 58.0, 67.0
TOLERANCE = 0.1  # of the moduli, which the paper reads off a tangent
LINEAR_STRAIN = 0.021  # the tangent is fitted to the points this near the lattice's area


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    rest, slope = tangent(plan, table)
    softening = rest.value / (32 * np.pi**3 * SPECTRA[K_KAPPA] ** 2)  # Eq. 33
    value = 1 / (1 / slope.value - softening)
    modulus = Estimate(value, slope.error * (value / slope.value) ** 2, slope.dof)
    area = rest.times(PAPER_NODES / plan.nodes)
    claims = [
        close_to("Tensionless area of 1188 nodes", area, PAPER_AREA, 0.02 * PAPER_AREA, "σ²"),
        close_to("Slope at zero tension", slope, PAPER_TANGENT, TOLERANCE * PAPER_TANGENT, "kT/σ²"),
        close_to(
            "Elastic modulus by Eq. 33", modulus, PAPER_MODULUS, TOLERANCE * PAPER_MODULUS, "kT/σ²"
        ).counted_as(Kind.DERIVED),
        _buckling(table, rest, slope),
    ]
    same_area = close_to(
        "The barostat finds that area: their difference",
        first(table, "barostat").minus(rest),
        0,
        0.005 * plan.nodes * LATTICE_AREA,
        "σ²",
    )
    return [
        *at_smaller_scale(claims, plan.small_sheet),
        *checks([needing(table, "barostat", same_area)]),
    ]


def tangent(plan: Giani2017, table: pd.DataFrame) -> tuple[Estimate, Estimate]:
    """Return the area of zero tension and the modulus there, from a parabola through the points."""
    about = plan.nodes * LATTICE_AREA
    near = table[(table["area"] / about - 1).abs() < LINEAR_STRAIN]
    if len(near) < 4 or not (near["error"] > 0).all():
        return UNKNOWN, UNKNOWN
    areas, tensions, errors = near[["area", "tension", "error"]].to_numpy().T
    fit, covariance = np.polyfit(areas - about, tensions, 2, w=1 / errors, cov="unscaled")
    root = min(np.roots(fit), key=abs).real
    slope = float(np.polyval(np.polyder(fit), root))
    value_error, slope_error = (
        float(np.sqrt(w @ covariance @ w)) for w in np.array([[root**2, root, 1], [2 * root, 1, 0]])
    )
    area, dof = float(about + root), sum(point.dof for point in estimates(near, "tension"))
    return Estimate(area, value_error / slope, dof), Estimate(slope, slope_error, dof).times(area)


def _buckling(table: pd.DataFrame, rest: Estimate, slope: Estimate) -> Claim:
    claim, expected = "The sheet buckles at the smallest area", "under half the tangent's stress"
    strain, tension = table["area"].iloc[0] / rest.value - 1, first(table, "tension")
    if not strain < -0.02:
        return untested(claim, expected, "no sheet is 2% smaller than at zero tension")
    return Claim.of(claim, expected, tension, positive(tension.minus(slope.times(strain / 2))))
