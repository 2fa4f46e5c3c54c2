"""Means of correlated series, with errors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.errors import InputError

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

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.error * abs(factor))


def mean_of_series(series: ArrayLike) -> Estimate:
    """Return the mean of a stationary series, with an error that counts its autocorrelation."""
    values = np.asarray(series, dtype=float)
    if values.ndim != 1 or len(values) == 0:
        raise InputError(f"series must be a list of numbers, not an array of shape {values.shape}.")
    count, mean = len(values), float(values.mean())
    if count < FEWEST_SAMPLES or np.ptp(values) == 0:
        return Estimate(mean, np.nan if count < FEWEST_SAMPLES else 0.0)
    power = np.abs(np.fft.rfft(values - mean, 2 * count)) ** 2
    covariance = np.fft.irfft(power)[:count] / count
    inefficiency = np.maximum(2 * np.cumsum(covariance / covariance[0]) - 1, 1)
    window = int(np.argmax(np.arange(count) >= WINDOW * inefficiency))
    # Taking off the sample mean lowers each summed covariance by the variance of that mean.
    samples = (count - 2 * window - 1) / inefficiency[window]
    if window == 0 or samples < FEWEST_SAMPLES:
        return Estimate(mean, np.nan)
    return Estimate(mean, float(np.sqrt(covariance[0] / samples)))


def mean_of_runs(runs: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent runs, with the larger of their own error and their scatter."""
    values, errors = np.array(runs).T
    own = np.sqrt(np.sum(errors**2)) / len(runs)
    scatter = values.std(ddof=1) / np.sqrt(len(runs)) if len(runs) > 1 else 0.0
    return Estimate(float(values.mean()), float(np.maximum(own, scatter)))
