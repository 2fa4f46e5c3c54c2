import numpy as np
import pytest
from scipy.spatial import ConvexHull, KDTree
from support.meshes import GOOD_PUBLIC_MESHES, brick, joined, sheet, tube

from pyclathrin import InputError
from pyclathrin.io.mesh_files import as_surface
from pyclathrin.measure.surfaces import geometry
from pyclathrin.surface import Surface, cleaned, fit_edges, shapes

NARROW, WIDE, SHAPES = (1.0, 0.74, 1.26), (0.5, 0.36, 0.75), (1.0, 0.76, 1.24)


def assert_fits(surface, mean, shortest, longest):
    points = surface.vertices if surface.box is None else surface.vertices % surface.box
    assert surface.edge_lengths.mean() == pytest.approx(mean)
    assert surface.edge_lengths.max() <= longest
    assert KDTree(points, boxsize=surface.box).query(points, k=2)[0][:, 1].min() >= shortest
    assert surface.degrees[~surface.on_boundary].min() >= 4
    np.testing.assert_array_equal(cleaned(surface).triangles, surface.triangles)


def assert_alike(new, old, tolerance):
    after, before = geometry(new), geometry(old)
    for name in ("pieces", "open_edges", "genus"):
        assert getattr(after, name) == getattr(before, name)
    assert after.reduced_volume == pytest.approx(before.reduced_volume, rel=tolerance, nan_ok=True)
    assert new.periodic_axes == old.periodic_axes
    if old.box is not None:
        assert new.area / new.box[0] ** 2 == pytest.approx(old.area / old.box[0] ** 2, tolerance)


@pytest.mark.filterwarnings("ignore:.*left out")
@pytest.mark.parametrize("limits", [NARROW, WIDE])
@pytest.mark.parametrize("name", GOOD_PUBLIC_MESHES)
def test_public_meshes(public_data, name, limits):
    given = as_surface(public_data / "meshes" / name)
    fitted = fit_edges(given, *limits)
    assert_fits(fitted, *limits)
    assert_alike(fitted, given, 0.02)
    assert len(fitted.vertices) == len(given.vertices)


def test_a_mesh_that_fits_is_only_scaled():
    given = shapes.torus(200)
    fitted = fit_edges(given, *WIDE)
    np.testing.assert_allclose(fitted.vertices, given.vertices / 2)
    np.testing.assert_array_equal(fitted.triangles, given.triangles)


def test_random_points_on_a_sphere_come_out_even_and_always_the_same():
    points = np.random.default_rng(1).normal(size=(200, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    given = Surface(points, ConvexHull(points).simplices)
    fitted = fit_edges(given, *NARROW)
    assert_fits(fitted, *NARROW)
    assert np.isin(fitted.degrees, [5, 6, 7]).mean() > 0.95
    radii = np.linalg.norm(fitted.vertices, axis=1)
    assert radii.std() < 0.02 * radii.mean()
    np.testing.assert_array_equal(fit_edges(given, *NARROW).vertices, fitted.vertices)


@pytest.mark.parametrize("count", [120, 500])
@pytest.mark.parametrize("make", [tube, lambda: sheet(15, 12, True), lambda: shapes.torus(300)])
def test_another_number_of_vertices(make, count):
    fitted = fit_edges(make(), *NARROW, vertices=count)
    assert len(fitted.vertices) == count
    assert_fits(fitted, *NARROW)
    assert_alike(fitted, make(), 0.04)


def test_a_rectangle_keeps_its_corners():
    fitted = fit_edges(sheet(5, 3), *NARROW, vertices=300)
    assert_fits(fitted, *NARROW)
    width, height, _ = np.ptp(fitted.vertices, axis=0)
    assert (width / height, fitted.area) == pytest.approx((2, width * height), rel=0.02)


def test_a_vertex_with_three_edges_gets_more():
    sphere = shapes.spheroid(42)
    (a, b, c), *rest = sphere.triangles
    tip = 1.45 * sphere.vertices[[a, b, c]].mean(axis=0)
    given = Surface([*sphere.vertices, tip], [[a, b, 42], [b, c, 42], [c, a, 42], *rest])
    assert_fits(fit_edges(given, *WIDE), *WIDE)


def test_sheets_that_nearly_touch_are_refused():
    sphere = shapes.spheroid(92)
    with pytest.raises(InputError, match=r"stay too close: \d+ \(0\.\d+ at \(.*gap"):
        fit_edges(joined(sphere, sphere.moved(0.99 * sphere.vertices)), *NARROW)


def test_a_speck_is_located():
    speck = brick([0.01] * 3)
    with pytest.raises(InputError, match=r"smaller than one triangle.*\(9, 9, 9\)"):
        fit_edges(joined(shapes.spheroid(92), speck.moved(speck.vertices + 9)), *NARROW)


@pytest.mark.parametrize("aspect", [0.2, 1, 3])
@pytest.mark.parametrize("n", [12, 13, 17, 50, 301, 2000])
def test_spheroids(n, aspect):
    surface = shapes.spheroid(n, aspect)
    assert (len(surface.vertices), surface.euler) == (n, 2)
    assert_fits(surface, *SHAPES)
    if n > 300:
        radii = np.linalg.norm(surface.vertices / [1, 1, aspect], axis=1)
        assert np.ptp(radii) < 0.01 * radii.mean()


def test_a_geodesic_sphere_has_twelve_defects():
    assert np.bincount(shapes.spheroid(492).degrees).tolist() == [0] * 5 + [12, 480]


@pytest.mark.parametrize(("n", "ratio"), [(600, 2**0.5), (1000, 3)])
def test_tori(n, ratio):
    surface = shapes.torus(n, ratio)
    assert (len(surface.vertices), surface.euler) == (n, 0)
    assert_fits(surface, *SHAPES)
    exact = 1.5 / np.sqrt(np.pi * ratio)
    assert geometry(surface).reduced_volume == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: shapes.spheroid(11), "n cannot be 11"),
        (lambda: shapes.spheroid(100, 9), "aspect cannot be 9"),
        (lambda: shapes.torus(500, 1), "ratio cannot be 1"),
        (lambda: shapes.torus(50), r"at least \d+ vertices"),
        (lambda: fit_edges(brick(), 1, 1.1, 1.3), "mean cannot be 1"),
        (lambda: fit_edges(brick(), *WIDE, vertices=3), "vertices cannot be 3"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
