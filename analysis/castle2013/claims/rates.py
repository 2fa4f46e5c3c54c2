"""Tests of rates and probabilities, which are made on their logarithms."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.tables import estimates, over, where
from pyclathrin.measure.statistics import UNKNOWN, Estimate, weighted_sum
from pyclathrin.pipeline.caveats import resting_on
from pyclathrin.pipeline.claims import Claim, positive, positive_in_all, slack

# The paper puts its neglect of hydrodynamics at 30%, and takes some off-rates from ten events.
ON_FACTOR, OFF_FACTOR = 1.3, 2.0
ENERGY_TOLERANCE = 0.7  # kT: the same factor of two


def reconstructed(claims: Iterable[Claim]) -> list[Claim]:
    return resting_on("our calibrated geometry of the subunit", claims)


def values(table: pd.DataFrame, quantity: str, **knobs: Any) -> list[Estimate]:
    """Errors come from thousands of trajectories, unless the table says otherwise."""
    return estimates(where(table, quantity=quantity, **knobs), "value", math.inf)


def value(table: pd.DataFrame, quantity: str, **knobs: Any) -> Estimate:
    return next(iter(values(table, quantity, **knobs)), UNKNOWN)


def logarithm(rate: Estimate) -> Estimate:
    """A rate with a relative error of 1/√n rests on n events, its degrees of freedom."""
    if not (rate.value > 0 and rate.error > 0):
        return UNKNOWN
    relative = rate.error / rate.value
    return Estimate(math.log(rate.value), relative, min(rate.dof, relative**-2))


def near(claim: str, found: Estimate, expected: float, factor: float, unit: str = "") -> Claim:
    log = logarithm(found)
    target = f"{expected:g} {unit}".strip() + f", within a factor of {factor:g}"
    shown = Estimate(found.value, found.error, log.dof)
    spare = slack(log, math.log(expected), math.log(factor))
    return Claim.of(claim, target, shown, positive(spare)).leaning_against(spare.value < 0)


def below(claim: str, found: Estimate, bound: float, unit: str = "") -> Claim:
    spare = Estimate(math.log(bound), 0).minus(logarithm(found))
    shown = Estimate(found.value, found.error, spare.dof)
    return Claim.of(claim, f"below {bound:g} {unit}".strip(), shown, positive(spare))


def exceeds(claim: str, larger: Estimate, smaller: Estimate) -> Claim:
    gap = logarithm(larger).minus(logarithm(smaller))
    return Claim.of(
        claim, "a ratio above 1", Estimate(*over(larger, smaller), gap.dof), positive(gap)
    )


def fitted_change(x: Sequence[float], curves: Iterable[Sequence[Estimate]]) -> Estimate:
    """Return the change from the first x to the last, of parallel lines fitted to the curves."""
    points, moments = [], []
    for curve in curves:
        seen = [(at, point) for at, point in zip(x, curve, strict=True) if point.error > 0]
        if len(seen) > 1:
            places, weights = np.array([(at, point.error**-2) for at, point in seen]).T
            centred = places - np.average(places, weights=weights)
            points += [point for _, point in seen]
            moments += list(zip(weights * centred, weights * centred**2, strict=True))
    if not points:
        return UNKNOWN
    first, second = np.array(moments).T
    return weighted_sum(points, first / second.sum() * (x[-1] - x[0]))


def trend(
    claim: str, name: str, sign: int, x: Sequence[float], curves: Iterable[Sequence[Estimate]]
) -> Claim:
    """Return the claim that the quantity `name` rises along the curves, or falls if `sign` < 0."""
    is_rate = name.startswith("k_")
    change = fitted_change(x, ([*map(logarithm, own)] if is_rate else own for own in curves))
    words = f"{'rise' if sign > 0 else 'fall'} of {f'ln {name}' if is_rate else name}"
    return positive_in_all(claim, f"a fitted {words} > 0", [change.times(sign)] * (len(x) > 1))
