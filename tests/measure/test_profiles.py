import numpy as np
import pandas as pd
import pytest

from pyclathrin import InputError
from pyclathrin.measure.profiles import free_energy_profile

SPRING, SLOPE = 40.0, 12.0


def samples(centres, count=600, drift=0.0, seed=0):
    """Exact ones of the free energy SLOPE x + x^2."""
    stiffness, steps = SPRING + 2, np.arange(count)[:, None]
    noise = np.random.default_rng(seed).normal(0, stiffness**-0.5, (count, len(centres)))
    values = (SPRING * centres - SLOPE) / stiffness + noise + drift * steps / count
    step, state = np.indices(values.shape).reshape(2, -1)
    return pd.DataFrame({"step": step, "state": state, "coordinate": values.ravel()})


@pytest.mark.filterwarnings("error")
def test_a_steep_profile_is_exact_within_errors_of_the_right_size():
    centres, misses = np.arange(6) * 0.25, []
    for seed in range(6):
        table = free_energy_profile(samples(centres, seed=seed), centres, SPRING)
        miss = table["free_energy"] - SLOPE * table["coordinate"] - table["coordinate"] ** 2
        misses += list((miss - miss.mean()) / table["error"])
    assert 0.5 < np.std(misses) < 1.3


def test_it_warns_of_windows_that_do_not_overlap():
    centres = np.array([0, 0.25, 1.25, 1.5])
    with pytest.warns(UserWarning, match="windows at 0.25 and 1.25 do not overlap"):
        free_energy_profile(samples(centres), centres, SPRING)


def test_it_warns_of_halves_that_disagree():
    centres = np.arange(6) * 0.25
    with pytest.warns(UserWarning, match="two halves of the run disagree"):
        free_energy_profile(samples(centres, drift=0.15), centres, SPRING)


def test_a_run_that_is_too_short_is_refused():
    with pytest.raises(InputError, match="needs 40 samples of a window, not 10"):
        free_energy_profile(samples(np.arange(2.0), count=10), [0, 1], SPRING)


@pytest.mark.filterwarnings("ignore:.*(halves|overlap)")
def test_windows_that_have_not_moved_apart_still_give_a_table():
    table = free_energy_profile(samples(np.zeros(2), drift=50), [0, 0.25], SPRING)
    assert np.isfinite(table.to_numpy()).all()
    assert len(table) == 4
