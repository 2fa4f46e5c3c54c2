"""Means with errors: of correlated series, of independent runs, and of counts of outcomes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.errors import InputError

# Sokal's window: sum the autocorrelation out to this many integrated times.
WINDOW = 5
# With fewer independent samples than this, the error of the error is too large to trust it.
FEWEST_SAMPLES = 15


class _Pair(NamedTuple):
    value: float
    error: float


class Estimate(_Pair):
    """A value and its standard error, which unpack as a pair.

    Parameters
    ----------
    value
        The estimate itself, in any unit.
    error
        One standard error, in the same unit; NaN where the data cannot tell.
    dof
        The degrees of freedom of the error, for Student's t: n - 1 for the scatter of n runs, and
        infinite for an error that is known exactly.
    """

    dof: float = math.inf

    def __new__(cls, value: float, error: float, dof: float = math.inf) -> "Estimate":
        estimate = super().__new__(cls, value, error)
        estimate.dof = dof
        return estimate

    def minus(self, other: "Estimate") -> "Estimate":
        """Return the difference from an independent estimate."""
        return weighted_sum([self, other], [1, -1])

    def size(self) -> "Estimate":
        """Return the absolute value."""
        return Estimate(abs(self.value), self.error, self.dof)

    def times(self, factor: float) -> "Estimate":
        """Return the product with an exact `factor`."""
        return Estimate(self.value * factor, self.error * abs(factor), self.dof)


UNKNOWN = Estimate(np.nan, np.nan)


def weighted_sum(estimates: Sequence[Estimate], weights: ArrayLike) -> Estimate:
    """Return the sum of independent `estimates`, each times its exact weight.

    The degrees of freedom are those of Welch and Satterthwaite.
    """
    values, errors = np.array(estimates, dtype=float).T * np.asarray(weights, dtype=float)
    error = math.hypot(*errors)
    if not 0 < error < math.inf:
        return Estimate(sum(values.tolist()), error)
    doubt = float(np.sum((errors / error) ** 4 / [getattr(e, "dof", math.inf) for e in estimates]))
    return Estimate(sum(values.tolist()), error, 1 / doubt if doubt else math.inf)


def statistical_inefficiency(series: ArrayLike) -> float:
    """Return how many samples of a stationary series make an independent one; NaN if too few do."""
    return _correlation(series)[0]


def _correlation(series: ArrayLike) -> tuple[float, int]:
    """Return the statistical inefficiency, and the lag out to which it sums the correlations."""
    values = np.asarray(series, dtype=float)
    if values.ndim != 1 or len(values) == 0:
        raise InputError(f"series must be a list of numbers, not an array of shape {values.shape}.")
    count = len(values)
    if count < FEWEST_SAMPLES or np.ptp(values) == 0:
        return np.nan if count < FEWEST_SAMPLES else 1.0, 0
    covariance = np.fft.irfft(np.abs(np.fft.rfft(values - values.mean(), 2 * count)) ** 2)[:count]
    summed = np.maximum(2 * np.cumsum(covariance / covariance[0]) - 1, 1)
    window = int(np.argmax(np.arange(count) >= WINDOW * summed))
    # Taking off the sample mean lowers each summed covariance by the variance of that mean.
    samples = (count - 2 * window - 1) / summed[window]
    return float(count / samples) if window > 0 and samples >= FEWEST_SAMPLES else np.nan, window


def mean_of_series(series: ArrayLike) -> Estimate:
    """Return the mean of a stationary series, with an error that counts its autocorrelation.

    The error has a degree of freedom for each stretch of the series that is as long as the range
    of lags, to both sides, over which the correlations were summed.
    """
    (inefficiency, window), values = _correlation(series), np.asarray(series, dtype=float)
    error = float(np.sqrt(values.var() * inefficiency / len(values)))
    return Estimate(float(values.mean()), error, len(values) / (2 * window + 1))


def mean_of_values(values: ArrayLike, step: float = 0.0) -> Estimate:
    """Return the mean of one number from each independent run, with the error of their scatter.

    Parameters
    ----------
    values
        The numbers. A single one has an error of NaN.
    step
        The least difference that two of them can have, such as 1 for counts. Equal values then
        get the error that they would have if one differed by this much.
    """
    found = np.asarray(values, dtype=float)
    if (count := len(found)) < 2:
        return Estimate(float(found[0]) if count else np.nan, np.nan)
    error = np.maximum(found.std(ddof=1) / math.sqrt(count), step / count)
    return Estimate(float(found.mean()), float(error), count - 1)


def mean_of_runs(runs: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent runs, with the larger of their own error and their scatter.

    Several runs get at most the degrees of freedom of their scatter, since a few that agree by
    chance cannot reveal that their own errors are too small. Runs that have no errors of their own
    belong in `mean_of_values`.
    """
    mean, scatter = mean_of_points(runs), mean_of_values([run.value for run in runs])
    if len(runs) < 2:
        return mean
    if scatter.error > mean.error:
        return Estimate(mean.value, scatter.error, scatter.dof)
    return Estimate(mean.value, mean.error, min(mean.dof, scatter.dof))


def mean_of_points(points: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent estimates of different things, such as those on a curve."""
    return weighted_sum(points, np.full(len(points), 1 / len(points)))
