import numpy as np
import pytest
from support.meshes import brick, joined, sheet, tube

from pyclathrin import InputError
from pyclathrin.surface import Surface


def test_a_brick():
    surface = brick()
    assert (len(surface.edges), len(surface.boundary_edges), surface.euler) == (18, 0, 2)
    assert (surface.area, surface.volume) == pytest.approx((62, 30))
    assert surface.edge_lengths.max() == pytest.approx(np.hypot(3, 5))
    assert Surface(surface.vertices, surface.triangles[:, ::-1]).volume == pytest.approx(-30)


def test_pieces_may_be_wrapped_anywhere():
    box, one = np.array([12.0, 13, 14]), brick()
    both = joined(one.moved(one.vertices - 1), one.moved(one.vertices + np.array([5, 11, 4])))
    images = np.random.default_rng(1).integers(-3, 4, (16, 3))
    surface = Surface(both.vertices + box * images, both.triangles, box)
    assert surface.periodic_axes == (False, False, False)
    assert (surface.area, surface.volume) == pytest.approx((124, 60))
    for piece in surface.whole_vertices.reshape(2, 8, 3):
        np.testing.assert_allclose(piece - piece[0], one.vertices)


def test_a_tube_has_the_volume_of_one_period():
    surface = tube(radius=3, length=10, round_it=20)
    assert surface.periodic_axes == (False, False, True)
    assert surface.volume == pytest.approx(10 * 20 * 9 * np.sin(np.pi / 10) / 2)


@pytest.mark.parametrize(("periodic", "euler", "rim", "area"), [(0, 1, 24, 35), (1, 0, 0, 48)])
def test_sheets_have_no_volume(periodic, euler, rim, area):
    surface = sheet(8, 6, bool(periodic))
    assert (surface.euler, len(surface.boundary_edges), surface.volume) == (euler, rim, None)
    assert surface.periodic_axes == (periodic, periodic, False)
    np.testing.assert_allclose(surface.vector_areas.sum(axis=0), [0, 0, area])


@pytest.mark.parametrize("corner", [3, -1, 1.5])
def test_corners_must_be_vertices(corner):
    with pytest.raises(InputError, match=rf"triangles\[1\] holds {corner}"):
        Surface(np.eye(3), [[0, 1, 2], [0, 2, corner]])
