import numpy as np
import pandas as pd
import pytest
from support.systems import moved, placed

from pyclathrin.measure import elasticity, membranes
from pyclathrin.models import meshless


def test_modes_of_a_deformed_tube_across_the_boundary():
    tube = meshless.tube(inclusions=400, start="assembled")
    x, y, z = (tube.positions - tube.box * [0.5, 0.5, 0]).T
    swell = 1 + 0.2 * np.cos(2 * np.arctan2(y, x)) + 0.1 * np.sin(2 * np.pi * z / 48)
    found = membranes.tube(placed(tube, np.column_stack([swell * x, swell * y, z])))
    radius, half_width = np.hypot(x, y)[0], np.pi / 12  # of each stripe, a twelfth of the way round
    expected = [radius, 0.1 * radius, 0.05 * radius, np.sinc(2 * half_width / np.pi), 0]
    np.testing.assert_allclose(list(found.values())[:5], expected, atol=0.02)
    assert np.isnan(found["s_z"])


def test_order_and_places_of_rods():
    tube = meshless.tube(rods=0)
    along = 1.1 * np.arange(10)[:, None] * [0, 0.6, 0.8]
    rods = [tube.box / 2 + [side, 0, 20] + along - along.mean(axis=0) for side in (-9, 9)]
    points = np.vstack([*rods, tube.positions])
    chains = np.arange(20).reshape(2, 10)
    found = membranes.tube(
        meshless.from_arrays(points, np.ones_like(points), tube.box, rods=chains)
    )
    assert [found[name] for name in ("s_z", "n_theta", "n_z")] == pytest.approx([0.28, 1, 1])


def test_an_oblate_vesicle_with_inclusions_on_its_faces():
    vesicle = meshless.vesicle(inclusions=400, start="assembled")
    points = vesicle.positions - vesicle.box / 2
    oblate = placed(vesicle, points * [0.5, 1, 1])
    third = np.sum(points[0] ** 2) / 3
    found = membranes.vesicle(oblate)
    np.testing.assert_allclose(list(found.values())[1:], [third / 4, third, third], rtol=2e-3)
    assert membranes.vesicle(moved(vesicle, 40.0))["radius"] == pytest.approx(15.4, abs=0.01)
    profile = membranes.inclusion_profile(oblate)
    assert profile["inclusions"].tolist() == [0, 0, 0, 1]
    assert profile["particles"].sum() == pytest.approx(1)


def test_one_undulation():
    sheet = meshless.sheet(900)
    phases = 2 * np.pi * sheet.positions[:, :2] @ [2, -1] / sheet.box[0]
    table = elasticity.undulations(moved(sheet, np.outer(0.6 * np.cos(phases + 1), [0, 0, 1])))
    [(_, wave)] = table[table["power"] > 1e-12].iterrows()
    assert wave["q"] == pytest.approx(2 * np.pi * 5**0.5 / sheet.box[0])
    assert wave["power"] == pytest.approx(sheet.box[0] ** 2 * 0.3**2)


def test_rigidity_from_a_known_spectrum():
    q = np.linspace(0.15, 0.8, 12)
    expected = 1 / (0.4 * q**2 + 17 * q**4 / (1 + 17 * q**2 / 10))
    samples = np.random.default_rng(0).exponential(expected, (8000, len(q)))
    frame, shell = np.indices(samples.shape).reshape(2, -1)
    modes = pd.DataFrame({"frame": frame, "shell": shell, "q": q[shell], "power": samples.ravel()})
    found = elasticity.rigidity_from_spectrum(elasticity.spectrum(modes), 0.8, tension=0.4)
    assert abs(found.value - 17) < 3 * found.error < 0.7
