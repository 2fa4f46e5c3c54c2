import numpy as np
import pytest
from support.meshes import brick, grid, joined, sheet, tube

from pyclathrin import InputError
from pyclathrin.surface import Surface, cleaned, shapes


def scrambled(surface, seed):
    turn = np.random.default_rng(seed).random((len(surface.triangles), 1)) < 0.5
    triangles = np.where(turn, surface.triangles[:, ::-1], surface.triangles)
    return Surface(surface.vertices, triangles, surface.box)


def test_loose_triangles_are_welded_and_litter_is_dropped():
    corners = brick().vertices[brick().triangles].reshape(-1, 3)
    corners += np.random.default_rng(1).normal(0, 1e-7, corners.shape)
    litter = [[9, 9, 9], [0, 0, 20], [0, 0, 21], [0, 0, 22]]
    triangles = [*np.arange(36).reshape(-1, 3), [0, 0, 1], [37, 38, 39]]
    surface = cleaned(Surface([*corners, *litter], triangles))
    assert (len(surface.vertices), len(surface.triangles)) == (8, 12)
    assert surface.volume == pytest.approx(30)


def test_a_flat_triangle_that_closes_a_slit_stays():
    one = brick()
    (a, b, c), *rest = one.triangles
    vertices = [*one.vertices, one.vertices[[a, b]].mean(axis=0)]
    surface = cleaned(Surface(vertices, [[a, 8, c], [8, b, c], [a, b, 8], *rest]))
    assert surface.volume == pytest.approx(30)


def holed_sphere():
    sphere = shapes.spheroid(92)
    return Surface(
        sphere.vertices, np.delete(sphere.triangles, sphere.vector_areas[:, 2].argmax(), 0)
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "make",
    [
        lambda: joined(brick(), brick().moved(brick().vertices + 9)),
        tube,
        sheet,
        lambda: sheet(periodic=True),
        holed_sphere,
    ],
)
def test_normals_point_outward_or_up(make, seed):
    surface = make()
    np.testing.assert_array_equal(cleaned(scrambled(surface, seed)).triangles, surface.triangles)


def test_a_fin_is_named_by_the_rows_given():
    one = brick()
    fin = Surface([*one.vertices, [-4, -4, 0]], [[1, 1, 2], *one.triangles, [0, 1, 8]])
    with pytest.raises(InputError, match=r"share an edge in one place: faces 1, 6, 13 at"):
        cleaned(fin)


def test_two_bricks_that_touch_at_a_corner():
    one = brick()
    with pytest.raises(InputError, match=r"vertex in one place: faces 2, 3, 6, 7, 10, 11, 12, 13,"):
        cleaned(joined(one, one.moved(one.vertices + one.vertices[7])))


def test_a_moebius_strip():
    i, j, triangles = grid(13, 2)
    angle, across = 2 * np.pi * i / 12, j - 0.5
    radius = 3 + across * np.cos(angle / 2)
    points = [radius * np.cos(angle), radius * np.sin(angle), across * np.sin(angle / 2)]
    with pytest.raises(InputError, match=r"only one side.*faces \d+, \d+ at"):
        cleaned(Surface(np.transpose(points), triangles))
