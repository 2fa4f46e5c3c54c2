import numpy as np
import pytest
from scipy.spatial import KDTree

from pyclathrin import InputError, SimulationError, new, simulate
from pyclathrin.measure import tethers
from pyclathrin.models import meshless


@pytest.mark.parametrize("start", ["pulled", "prepared", "loaded"])
def test_starts_have_a_handle_and_a_frame_of_lipids(start):
    system = meshless.tether(1500, 30, start=start, radius=3.5, rods=6, inclusions=40)
    assert np.bincount(system.types).tolist() == [1400, 40, 60]
    assert (
        KDTree(system.positions, boxsize=system.box).query(system.positions, k=[2])[0].min() > 0.8
    )
    assert not system.types[:39].any()
    offsets = system.positions - [*system.box[:2] / 2, 10]
    tip = [0, 0, 0 if start == "pulled" else 30]
    assert np.linalg.norm(offsets[:24] - tip, axis=1).max() < 3.3
    assert (np.abs(offsets[24:39]).max(axis=1) > system.box[0] / 2 - 1).all()
    assert (offsets[system.types > 0, 2] > 5).all() == (start == "loaded")


def test_a_tether_too_wide_narrows_to_the_radius_and_force_of_theory(tmp_path):
    knobs = {"n": 800, "length": 23, "start": "prepared", "radius": 3.7, "tension": 1.0}
    run = simulate(new("tether", tmp_path, **knobs, steps=16_000, dump_every=500))
    radius = run.measure(tethers.tether, start=24)["radius"].mean()
    assert radius == pytest.approx(np.sqrt(16 / 2), rel=0.12)
    force = tethers.force(run.thermo.query("step > 8000")).value
    assert force == pytest.approx(2 * np.pi * np.sqrt(2 * 16), rel=0.15)
    first, last = (frame.positions[24:39] / frame.box for frame in (run.frames[0], run.frames[-1]))
    np.testing.assert_allclose(first, last, atol=1e-6)


def test_a_tether_that_tears_stops_the_run(tmp_path):
    knobs = {"n": 400, "length": 15, "tension": 1.5, "speed": 3, "steps": 6000}
    with pytest.raises(SimulationError, match="the_tether_has_torn"):
        simulate(new("tether", tmp_path, **knobs))


def test_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"radius of about 8\.9.* needs n of at least 4470"):
        new("tether", tmp_path, tension=0.1)
    with pytest.raises(InputError, match=r"n cannot be 900: .* needs \d+ particles"):
        meshless.tether(900, start="prepared")
    with pytest.raises(InputError, match="cannot have radius 5 and length 10"):
        meshless.tether(length=10, start="prepared")
    with pytest.raises(InputError, match="Did you mean 'radius'"):
        meshless.tether(radios=3)
