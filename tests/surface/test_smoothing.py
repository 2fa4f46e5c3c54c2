import numpy as np
import pytest

from pyclathrin import Simulation
from pyclathrin.measure import surfaces
from pyclathrin.models import triangulated
from pyclathrin.surface import Surface, shapes
from pyclathrin.surface.cleaning import cleaned, welded
from pyclathrin.surface.smoothing import without_voxel_steps

RADIUS = 6.2


@pytest.fixture(scope="module")
def voxel_ball():
    """The outer faces of the voxels whose centres lie in a ball."""
    cells = np.indices((15, 15, 15)).reshape(3, -1).T - 7
    cells = cells[np.linalg.norm(cells, axis=1) < RADIUS]
    corners = []
    for axis, sign in np.ndindex(3, 2):
        normal, u, v = np.roll(np.eye(3), -axis, axis=0) * [[2 * sign - 1], [1], [1]]
        outer = cells[np.linalg.norm(cells + normal, axis=1) >= RADIUS]
        square = np.array([-u - v, u - v, u + v, -u - v, u + v, v - u]) / 2
        corners += [*(outer[:, None] + normal / 2 + square).reshape(-1, 3)]
    return cleaned(welded(Surface(corners, np.arange(len(corners)).reshape(-1, 3))))


def test_a_staircase_becomes_round_and_keeps_its_volume(voxel_ball):
    smooth = without_voxel_steps(voxel_ball)
    assert surfaces.geometry(voxel_ball).reduced_volume < 0.6
    assert surfaces.geometry(smooth).reduced_volume > 0.97
    assert smooth.volume == pytest.approx(voxel_ball.volume, rel=0.03)


def test_thermal_noise_is_left_alone():
    ball = shapes.spheroid(500)
    rough = ball.moved(np.random.default_rng(1).normal(ball.vertices, 0.2))
    assert np.mean(rough.folds < -np.radians(25)) > 0.1
    assert without_voxel_steps(rough) is rough


def assert_runs(source):
    with Simulation(triangulated.from_mesh(source, bending="helfrich")) as simulation:
        simulation.run(500)
        assert simulation.energy()["total"] < 1.5 * len(simulation.system())


def test_a_segmented_vesicle_runs(voxel_ball):
    assert_runs(voxel_ball)


def test_a_public_segmentation_runs(public_data):
    assert_runs(public_data / "voxel" / "voxel_sphere_r10.vtp")
