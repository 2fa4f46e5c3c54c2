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
        One standard error, in the same unit. It is NaN where the data cannot tell.
    dof
        The degrees of freedom of the error, for Student's t: n − 1 for the scatter of n runs, and
        infinite for an error that is known exactly.

    Examples
    --------
    >>> value, error = statistics.Estimate(10.0, 3.0).minus(statistics.Estimate(2.0, 4.0))
    >>> value, error
    (8.0, 5.0)
    """

    dof: float = math.inf

    def __new__(cls, value: float, error: float, dof: float = math.inf) -> "Estimate":
        estimate = super().__new__(cls, value, error)
        estimate.dof = dof
        return estimate

    def minus(self, other: "Estimate") -> "Estimate":
        """Subtract an independent estimate.

        Parameters
        ----------
        other
            An estimate in the same unit.

        Returns
        -------
        Estimate
            The difference, in whose error the two errors add in quadrature.
        """
        return weighted_sum([self, other], [1, -1])

    def size(self) -> "Estimate":
        """Take the absolute value.

        Returns
        -------
        Estimate
            The value without its sign, with the same error.
        """
        return Estimate(abs(self.value), self.error, self.dof)

    def times(self, factor: float) -> "Estimate":
        """Multiply by an exact number.

        Parameters
        ----------
        factor
            A number that has no error.

        Returns
        -------
        Estimate
            The product, with its error scaled alike.
        """
        return Estimate(self.value * factor, self.error * abs(factor), self.dof)


UNKNOWN = Estimate(np.nan, np.nan)


def weighted_sum(estimates: Sequence[Estimate], weights: ArrayLike) -> Estimate:
    """Add up independent estimates, each times its exact weight.

    Parameters
    ----------
    estimates
        N estimates.
    weights
        The weight of each, shape (N,).

    Returns
    -------
    Estimate
        The sum and its standard error. The degrees of freedom are those of Welch and Satterthwaite.

    Examples
    --------
    >>> terms = [statistics.Estimate(1.0, 1.5), statistics.Estimate(5.0, 4.0)]
    >>> statistics.weighted_sum(terms, [2, 1])
    Estimate(value=7.0, error=5.0)
    """
    values, errors = np.array(estimates, dtype=float).T * np.asarray(weights, dtype=float)
    error = math.hypot(*errors)
    if not 0 < error < math.inf:
        return Estimate(sum(values.tolist()), error)
    doubt = float(np.sum((errors / error) ** 4 / [getattr(e, "dof", math.inf) for e in estimates]))
    return Estimate(sum(values.tolist()), error, 1 / doubt if doubt else math.inf)


def statistical_inefficiency(series: ArrayLike) -> float:
    """Estimate how many successive samples of a series are worth one independent sample.

    The autocorrelation is summed out to Sokal's window of five integrated times.

    Parameters
    ----------
    series
        A stationary series at equal intervals, shape (N,), in any unit.

    Returns
    -------
    float
        A number of samples, at least 1. It is NaN if the series holds fewer than 15 independent
        samples.

    Examples
    --------
    Each value here is repeated four times.

    >>> series = np.repeat(np.random.default_rng(1).normal(size=10_000), 4)
    >>> round(statistics.statistical_inefficiency(series))
    4
    """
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
    """Compute the mean of a stationary series, with an error that counts its autocorrelation.

    The error has a degree of freedom for each stretch of the series that is as long as the range of
    lags, to both sides, over which the correlations were summed.

    Parameters
    ----------
    series
        The values at equal intervals, shape (N,), in any unit. Leave out the equilibration first.

    Returns
    -------
    Estimate
        The mean and its standard error, in the same unit. The error is NaN if the series holds
        fewer than 15 independent samples.

    Examples
    --------
    These 400 values are worth only 100 independent ones, so the error is about 1/√100.

    >>> series = np.repeat(np.random.default_rng(1).normal(5.0, 1.0, size=100), 4)
    >>> [round(number, 1) for number in statistics.mean_of_series(series)]
    [4.9, 0.1]
    """
    (inefficiency, window), values = _correlation(series), np.asarray(series, dtype=float)
    error = float(np.sqrt(values.var() * inefficiency / len(values)))
    return Estimate(float(values.mean()), error, len(values) / (2 * window + 1))


def mean_of_values(values: ArrayLike, step: float = 0.0) -> Estimate:
    """Compute the mean of one number from each independent run, with the error of their scatter.

    Parameters
    ----------
    values
        The numbers, shape (N,), in any unit.
    step
        The least difference that two of them can have, such as 1 for counts. Equal values then get
        the error that they would have if one differed by this much.

    Returns
    -------
    Estimate
        The mean and its standard error, with N − 1 degrees of freedom. A single value has an error
        of NaN.

    Examples
    --------
    >>> mean = statistics.mean_of_values([3.0, 4.0, 5.0])
    >>> mean.value, round(mean.error, 2), mean.dof
    (4.0, 0.58, 2)
    """
    found = np.asarray(values, dtype=float)
    if (count := len(found)) < 2:
        return Estimate(float(found[0]) if count else np.nan, np.nan)
    error = np.maximum(found.std(ddof=1) / math.sqrt(count), step / count)
    return Estimate(float(found.mean()), float(error), count - 1)


def mean_of_runs(runs: Sequence[Estimate]) -> Estimate:
    """Compute the mean of independent runs that each have an error of their own.

    Several runs get at most the degrees of freedom of their scatter, since a few that agree by
    chance cannot reveal that their own errors are too small. Runs that have no errors of their own
    belong in `mean_of_values`.

    Parameters
    ----------
    runs
        An estimate of the same quantity from each run. All get the same weight.

    Returns
    -------
    Estimate
        The mean. Its error is the larger of that from the runs' own errors and that from their
        scatter.

    Examples
    --------
    >>> runs = [statistics.Estimate(3.0, 0.1), statistics.Estimate(5.0, 0.1)]
    >>> [round(number, 2) for number in statistics.mean_of_runs(runs)]
    [4.0, 1.0]
    """
    mean, scatter = mean_of_points(runs), mean_of_values([run.value for run in runs])
    if len(runs) < 2:
        return mean
    if scatter.error > mean.error:
        return Estimate(mean.value, scatter.error, scatter.dof)
    return Estimate(mean.value, mean.error, min(mean.dof, scatter.dof))


def mean_of_points(points: Sequence[Estimate]) -> Estimate:
    """Compute the mean of independent estimates of different things, such as those on a curve.

    Parameters
    ----------
    points
        The estimates, all in one unit. All get the same weight.

    Returns
    -------
    Estimate
        The mean. Its error comes from the points' own errors alone, and not from their scatter.

    Examples
    --------
    >>> points = [statistics.Estimate(3.0, 0.1), statistics.Estimate(5.0, 0.1)]
    >>> [round(number, 2) for number in statistics.mean_of_points(points)]
    [4.0, 0.07]
    """
    return weighted_sum(points, np.full(len(points), 1 / len(points)))
