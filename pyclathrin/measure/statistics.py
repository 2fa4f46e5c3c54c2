"""Means of correlated series, with errors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.errors import InputError

# Sokal's window: sum the autocorrelation out to this many integrated times.
WINDOW = 5
# With fewer independent samples than this, the error of the error is too large to trust it.
FEWEST_SAMPLES = 15


class Estimate(NamedTuple):
    value: float
    error: float  # one standard error; NaN where the data cannot tell

    def minus(self, other: "Estimate") -> "Estimate":
        """Return the difference from an independent estimate."""
        return Estimate(self.value - other.value, float(np.hypot(self.error, other.error)))

    def size(self) -> "Estimate":
        return Estimate(abs(self.value), self.error)

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.error * abs(factor))


UNKNOWN = Estimate(np.nan, np.nan)


def statistical_inefficiency(series: ArrayLike) -> float:
    """Return how many samples of a stationary series make an independent one; NaN if too few do."""
    values = np.asarray(series, dtype=float)
    if values.ndim != 1 or len(values) == 0:
        raise InputError(f"series must be a list of numbers, not an array of shape {values.shape}.")
    count = len(values)
    if count < FEWEST_SAMPLES or np.ptp(values) == 0:
        return np.nan if count < FEWEST_SAMPLES else 1.0
    covariance = np.fft.irfft(np.abs(np.fft.rfft(values - values.mean(), 2 * count)) ** 2)[:count]
    summed = np.maximum(2 * np.cumsum(covariance / covariance[0]) - 1, 1)
    window = int(np.argmax(np.arange(count) >= WINDOW * summed))
    # Taking off the sample mean lowers each summed covariance by the variance of that mean.
    samples = (count - 2 * window - 1) / summed[window]
    return float(count / samples) if window > 0 and samples >= FEWEST_SAMPLES else np.nan


def mean_of_series(series: ArrayLike) -> Estimate:
    """Return the mean of a stationary series, with an error that counts its autocorrelation."""
    inefficiency, values = statistical_inefficiency(series), np.asarray(series, dtype=float)
    return Estimate(float(values.mean()), float(np.sqrt(values.var() * inefficiency / len(values))))


def mean_of_runs(runs: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent runs, with the larger of their own error and their scatter."""
    mean = mean_of_points(runs)
    scatter = np.std([run.value for run in runs], ddof=1) if len(runs) > 1 else 0.0
    return Estimate(mean.value, float(np.maximum(mean.error, scatter / np.sqrt(len(runs)))))


def mean_of_points(points: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent estimates of different things, such as those on a curve."""
    values, errors = np.array(points).T
    return Estimate(float(values.mean()), float(np.linalg.norm(errors)) / len(errors))
