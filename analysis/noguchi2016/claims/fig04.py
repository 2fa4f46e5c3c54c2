"""What the paper says of the rods' orientation, the tube's axial force and the rods' rigidity."""

import numpy as np
import pandas as pd

from analysis.noguchi2016.claims.curves import Curves, of_size
from analysis.noguchi2016.plan import Noguchi2016
from analysis.tables import exact
from pyclathrin.measure.statistics import Estimate, mean_of_points, weighted_sum
from pyclathrin.pipeline.claims import (
    Claim,
    Kind,
    all_of,
    positive_in_all,
    rising,
    some,
    untested,
)

ALIGNED = 0.5  # |S_z| of rods within 30 degrees of a direction
LINEAR_WIDTH = 0.5  # in CR; beyond it the stiffest rods assemble
CURVED = 0.1  # of the whole rise: a curve that strays further from its chord is no line


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ladders = list(Curves.by_k_r(plan, plan.rod_scans()["k_r"][0], table).values())
    ends = [(ladders[0], ladders[-1])] * (len(ladders) > 1)
    rigidities = list(map(rod_rigidity, ladders))

    def turning(ladder: Curves) -> Estimate:
        return mean_of_points(ladder.between("s_z", 1e-9, 1) or [Estimate(np.nan, np.nan)])

    def departure(ladder: Curves) -> Estimate:
        pairs = zip(ladder.cr, ladder.between("s_z", 0, 1), strict=False)
        return mean_of_points([s_z.minus(exact(1 - 2 * cr)).size() for cr, s_z in pairs])

    claims = [
        positive_in_all(
            "The rods turn from axial to azimuthal as their curvature grows",
            "S_z > 0 at CR = 0, and −S_z > 0 at 2",
            (own.at("s_z", cr).times(sign) for own in ladders for cr, sign in ((0, 1), (2, -1))),
        ).part_of("N1", "turn"),
        positive_in_all(
            "Stiffer rods turn sooner",
            "mean S_z up to CR = 1 of the softest, less that of the stiffest, > 0",
            (turning(soft).minus(turning(stiff)) for soft, stiff in ends),
        ).part_of("N1", "stiffer sooner"),
        positive_in_all(
            "Stiffer rods come closer to S_z = 1 − 2 CR",
            "mean departure of the softest, less that of the stiffest, > 0",
            (departure(soft).minus(departure(stiff)) for soft, stiff in ends),
        ).counted_as(Kind.DERIVED),
        positive_in_all(
            "The force is nearly flat up to CR = 1, and then falls",
            "half the slope of (c), less |slope| below 1, > 0",
            (_linear_fall(own).times(0.5).minus(_fall(own, 0, 1).size()) for own in ladders),
        ),
        grows := rising("κ₁ grows with k_r", rigidities, "kT"),
        _not_linear([own.series.k_r for own in ladders], rigidities, grows),
    ]
    return of_size(plan, claims)


def rod_rigidity(ladder: Curves) -> Estimate:
    """Eq. 10: the slope against the curvature is -2π φ κ_1."""
    return _linear_fall(ladder).times(ladder.radius / (2 * np.pi * ladder.series.density))


def _fall(ladder: Curves, low: float, high: float) -> Estimate:
    """Return -df_z/d(CR)."""
    return (
        ladder.at("axial_force", low).minus(ladder.at("axial_force", high)).times(1 / (high - low))
    )


def _linear_fall(ladder: Curves) -> Estimate:
    """Eq. 10 holds for rods that lie round the tube, and softer rods turn later."""
    order = zip(ladder.cr, ladder.curve("s_z"), strict=True)
    turned = next((cr for cr, s_z in order if s_z.value < -ALIGNED), np.nan)
    return _fall(ladder, turned, turned + LINEAR_WIDTH)


def _not_linear(k_r: list[float], rigidities: list[Estimate], grows: Claim) -> Claim:
    claim = "κ₁ grows, but not linearly with k_r"
    expected = f"it grows, and its middle is off the chord by over {CURVED:.0%} of the rise"
    if len(k_r) < 3:
        return untested(claim, expected, "it takes three stiffnesses")
    middle = len(k_r) // 2
    share = (k_r[middle] - k_r[0]) / (k_r[-1] - k_r[0])
    points = [rigidities[0], rigidities[middle], rigidities[-1]]
    bow, rise = np.array([share - 1, 1, -share]), np.array([-1, 0, 1])
    beyond = some(weighted_sum(points, side * bow - CURVED * rise) for side in (1, -1))
    return Claim.of(claim, expected, weighted_sum(points, bow), all_of([grows.verdict, beyond]))
