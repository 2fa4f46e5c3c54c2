import numpy as np
import pytest
from support.meshes import sheet, tube

from pyclathrin import InputError, Simulation
from pyclathrin.measure import topology
from pyclathrin.models import meshless
from pyclathrin.surface import shapes


@pytest.mark.parametrize(
    ("make", "n", "genus"),
    [
        (lambda: shapes.spheroid(162), 600, 0),
        (lambda: shapes.torus(1400, 2), None, 1),
        (tube, 500, 1),
    ],
)
def test_a_short_run_keeps_the_topology(make, n, genus):
    with Simulation(meshless.from_mesh(make(), n)) as simulation:
        simulation.run(1000)
        found = topology.of_frame(simulation.system())
    assert (found.pieces, found.open_edges, found.genus) == (1, 0, genus)


def test_a_sphere_is_like_the_vesicle():
    system = meshless.from_mesh(shapes.spheroid(642), rods=5, inclusions=30, k_r=7)
    outward = system.positions - system.box / 2
    radius = np.sqrt(642 * 1.242 / (4 * np.pi))
    np.testing.assert_allclose(outward / radius, system.directors, atol=0.02)
    assert np.bincount(system.types).tolist() == [562, 30, 50]
    assert system.components[0].model.k_r == 7


def test_a_periodic_sheet_fills_its_box():
    system = meshless.from_mesh(sheet(12, 9, periodic=True), 300, rods=3)
    width, depth, height = system.box
    assert (width * depth, width / depth) == pytest.approx((300 * 1.242, 12 / 9))
    np.testing.assert_allclose(system.positions[:, 2], height / 2)


def test_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"gone.ply: cannot be read"):
        meshless.from_mesh(tmp_path / "gone.ply")
    with pytest.raises(InputError, match="Did you mean 'rods'"):
        meshless.from_mesh(shapes.spheroid(162), rod=2)
