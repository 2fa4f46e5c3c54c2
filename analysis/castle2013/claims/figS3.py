"""What the supplement says of broken contacts, rebinding and lifetimes."""

import numpy as np
import pandas as pd
from scipy import stats

from analysis.castle2013.claims.rates import ON_FACTOR, below, exceeds, near, reconstructed, value
from analysis.castle2013.plan import Castle2013
from analysis.tables import exact, where
from pyclathrin.core.arrays import Floats
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import (
    FALSE_HIT_RATE,
    Claim,
    holds,
    positive_in_all,
    unless_refuted,
    untested,
    within,
)

BREAKS = 17.7
PAPER_LIMIT = 1e6  # ns after which the paper gives up a run
FEWEST_ESCAPES = 25  # for a test of a distribution
# Of the deviation over the mean, which is 1. Two equal steps in a row would give 1/√2.
SPREAD_TOLERANCE = 0.29


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    escapes = where(table, quantity="lifetime_us")
    breaks = value(table, "breaks_per_escape", divisor=10)
    at_9, at_11 = (value(table, "p_rebinding", radius=radius) for radius in (9, 11))
    distributions = [
        _exponential("The number of those losses is geometric", _spread(escapes["breaks"])),
        _exponential("Lifetimes are exponential", escapes["value"].to_numpy()).part_of(
            "C5", "exponential"
        ),
    ]
    cut = f"runs are given up after {plan.lifetime_limit / 1000:g} µs, not the paper's 1000"
    return reconstructed(
        [
            positive_in_all(
                "Most losses of all contacts are followed by rebinding",
                "losses per escape − 2 > 0",
                [breaks.minus(exact(2))],
            ).part_of("C5", "most rebind"),
            near("Losses of all contacts per escape", breaks, BREAKS, ON_FACTOR),
            exceeds("Rebinding is likelier from 9 nm than from 11 nm", at_9, at_11),
            below("Rebinding from 11 nm is rare", at_11, 0.01).part_of("C5", "rare from 11 nm"),
            *at_smaller_scale(distributions, cut if plan.lifetime_limit < PAPER_LIMIT else None),
        ]
    )


def _spread(counts: pd.Series) -> Floats:
    """Spread each count over the unit below it, so that geometric ones become exponential."""
    if counts.empty:
        return np.empty(0)
    chance, uniform = 1 / max(counts.mean(), 1.001), np.random.default_rng(0).random(len(counts))
    return np.asarray(counts - 1 + np.log1p(-chance * uniform) / np.log1p(-chance))


def _exponential(claim: str, sample: Floats) -> Claim:
    """A test of fit that passes shows nothing by itself, so the spread must be pinned down too."""
    expected = (
        f"deviation over mean of 1 ± {SPREAD_TOLERANCE}, and no misfit by Kolmogorov and Smirnov"
    )
    if (size := len(sample)) < FEWEST_ESCAPES:
        return untested(claim, expected, f"only {size} runs escaped")
    spread = Estimate(float(sample.std(ddof=1) / sample.mean()), size**-0.5, size - 1)
    # Fitting the mean only brings the curve closer, so this p-value errs towards a fit.
    misfit = stats.ks_1samp(sample / sample.mean(), stats.expon.cdf).pvalue < FALSE_HIT_RATE
    verdict = unless_refuted(within(spread, 1, SPREAD_TOLERANCE), holds(not misfit))
    return Claim.of(claim, expected, spread, verdict)
