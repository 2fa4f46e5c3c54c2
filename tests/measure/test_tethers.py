from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from support.systems import moved, placed

from pyclathrin import InputError
from pyclathrin.measure import tethers
from pyclathrin.models import meshless

PREPARED = meshless.tether(2000, 40, start="prepared", radius=3.7)


def test_a_leaning_tether_across_the_boundary_has_its_radius_and_coverages():
    heights = PREPARED.positions[:, 2] - 10
    every = np.arange(len(PREPARED)) % np.where(heights > 10, 3, 11) == 0
    marked = replace(PREPARED, types=every.astype(int))
    found = tethers.tether(moved(marked, np.outer(heights, [0.1, 0, 0]) + np.array([17, 21, 30])))
    assert found["length"] == pytest.approx(40, abs=0.1)
    assert found["radius"] == pytest.approx(3.7, rel=0.005)
    assert found["inclusions_on_tether"] == pytest.approx(1 / 3, abs=0.01)
    assert found["inclusions_on_sheet"] == pytest.approx(1 / 11, abs=0.01)
    assert found["rods_on_tether"] == 0
    assert found["sheet_curvature"] == pytest.approx(0, abs=0.001)


def test_the_curvature_of_a_bowed_sheet():
    """Its directors are those of a sphere of radius 200, in a box too wide to join its borders."""
    offsets = (PREPARED.positions - PREPARED.box / 2) * [1, 1, 0]
    bowed = meshless.from_arrays(
        PREPARED.positions, offsets + np.array([0, 0, 200]), PREPARED.box + 9
    )
    assert tethers.tether(bowed)["sheet_curvature"] == pytest.approx(2 / 200, rel=0.02)


def test_a_flat_short_or_torn_tether_is_none():
    lifted = np.outer(PREPARED.positions[:, 2] > 22, [0, 0, 4])
    torn = placed(PREPARED, PREPARED.positions + lifted)
    for frame in (meshless.tether(400), meshless.tether(2000, 20, start="prepared"), torn):
        found = tethers.tether(frame)
        assert np.isnan([found["radius"], found["rods_on_sheet"]]).all()


def test_errors_match_the_scatter_of_many_series():
    random, time = np.random.default_rng(1), np.arange(3000) / 4
    forces, ratios = [], []
    for slow, other in lfilter([0.1], [1, -0.9], random.normal(size=(60, 2, len(time)))):
        ringing = 5 * np.sin(2 * np.pi * time / 7 + random.uniform(0, 7))
        forces.append(tethers.force(pd.DataFrame({"time": time, "force": 25 + 5 * slow + ringing})))
        table = {"rods_on_tether": 0.3 + slow / 5, "rods_on_sheet": 0.1 + other / 15}
        ratios.append(tethers.enrichment(pd.DataFrame(table), "rods"))
    for estimates, truth in ((forces, 25), (ratios, 3)):
        values, errors = np.array(estimates).T
        # What is left of the ringing errs on the safe side.
        assert 0.5 < np.sqrt(np.mean((values - truth) ** 2)) / errors.mean() < 1.2


def test_bad_tables():
    table = pd.DataFrame({"rods_on_tether": [0.1, np.nan], "rods_on_sheet": [0, np.nan]})
    assert tethers.enrichment(table[:1], "rods").value == np.inf
    with pytest.raises(InputError, match="1 of the 2 frames have no tether"):
        tethers.enrichment(table, "rods")
    with pytest.raises(InputError, match="guests cannot be 'rod'"):
        tethers.enrichment(table, "rod")
    with pytest.raises(InputError, match="time and force"):
        tethers.force(table)
