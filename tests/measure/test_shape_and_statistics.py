import numpy as np
import pytest
from scipy.signal import lfilter

from pyclathrin.measure.shape import asphericity
from pyclathrin.measure.statistics import Estimate, mean_of_runs, mean_of_series


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([[1, 2, 3]], 1),
        ([[0, 0, 0], [1, 2, 3]], 1),
        ([[1, 0, 5], [0, 1, 5], [-1, 0, 5], [0, -1, 5]], 0.25),
        (np.vstack([np.eye(3), -np.eye(3)]), 0),
    ],
)
def test_asphericity(points, expected):
    assert asphericity(points) == pytest.approx(expected)


@pytest.mark.parametrize("memory", [0.0, 0.5, 0.95])
def test_errors_of_autoregressive_series(memory):
    noise = np.random.default_rng(0).normal(size=(200, 4200))
    series = lfilter([1], [1, -memory], noise)[:, 200:]
    errors = [mean_of_series(row).error for row in series]
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx(4000**-0.5 / (1 - memory), rel=0.06)


@pytest.mark.parametrize("series", [np.arange(500.0), [1.0, 2.0], [3.0]])
def test_a_drifting_or_short_series_has_no_error(series):
    assert np.isnan(mean_of_series(series).error)


def test_runs_that_disagree_widen_the_error():
    assert mean_of_runs([Estimate(1, 0.2), Estimate(1, 0.2)]) == pytest.approx((1, 0.2 / 2**0.5))
    assert mean_of_runs([Estimate(0, 0.2), Estimate(2, 0.2)]) == pytest.approx((1, 1))
    assert np.isnan(mean_of_runs([Estimate(0, np.nan), Estimate(2, 0.2)]).error)
