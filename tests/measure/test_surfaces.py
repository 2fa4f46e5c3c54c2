from dataclasses import astuple

import numpy as np
import pytest
from support.meshes import brick, joined, sheet, tube

from pyclathrin import InputError
from pyclathrin.measure.surfaces import curvatures, geometry
from pyclathrin.surface import Surface, shapes


def test_a_brick():
    exact = (62, 30, 6 * np.pi**0.5 * 30 / 62**1.5, np.pi * (2 + 3 + 5), 1, 0, 2, 0)
    assert astuple(geometry(brick())) == pytest.approx(exact)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sphere(sign):
    sphere = shapes.spheroid(1002)
    radius = np.linalg.norm(sphere.vertices[0])
    sphere = Surface(sphere.vertices, sphere.triangles[:, ::sign])
    table, whole = curvatures(sphere), geometry(sphere)
    np.testing.assert_allclose(table["mean"], sign / radius, rtol=0.01)
    np.testing.assert_allclose(table["gaussian"], 1 / radius**2, rtol=0.01)
    assert whole.reduced_volume == pytest.approx(sign, rel=0.01)
    assert whole.integrated_mean_curvature == pytest.approx(sign * 4 * np.pi * radius, rel=0.01)


def test_a_periodic_cylinder():
    cylinder = tube(radius=3, length=10, round_it=60)
    table, whole = curvatures(cylinder), geometry(cylinder)
    np.testing.assert_allclose(table["mean"], 1 / 6, rtol=0.005)
    np.testing.assert_allclose(table["gaussian"], 0, atol=1e-12)
    assert whole.integrated_mean_curvature == pytest.approx(10 * np.pi, rel=1e-9)
    assert (whole.volume, whole.genus) == (pytest.approx(90 * np.pi, rel=0.005), 1)
    assert np.isnan(whole.reduced_volume)


def test_a_torus():
    torus = shapes.torus(4000, ratio=2)
    from_axis = np.hypot(*torus.vertices[:, :2].T)
    radius = from_axis.max() / 3
    round_axis = (from_axis - 2 * radius) / (radius * from_axis)
    table = curvatures(torus)
    assert np.abs(table["mean"] - (1 / radius + round_axis) / 2).mean() < 0.01 / radius
    assert np.abs(table["gaussian"] - round_axis / radius).mean() < 0.02 / radius**2


def test_gauss_bonnet_on_a_rough_surface():
    smooth = joined(shapes.spheroid(100), joined(shapes.torus(200), shapes.spheroid(50, 2)))
    rough = smooth.moved(smooth.vertices + np.random.default_rng(1).normal(0, 0.3, (350, 3)))
    table, whole = curvatures(rough), geometry(rough)
    assert (whole.pieces, whole.genus, whole.euler) == (3, 1, 4)
    assert table["area"] @ table["gaussian"] == pytest.approx(8 * np.pi)
    assert table["area"].sum() == pytest.approx(whole.area)
    assert table["area"].min() > 0


def test_a_boundary_has_no_curvature():
    flat = sheet(8, 6)
    table, whole = curvatures(flat), geometry(flat)
    assert table[["mean", "gaussian"]].isna().sum().tolist() == [24, 24]
    np.testing.assert_allclose(table.dropna()[["area", "mean"]], [[1, 0]] * 24, atol=1e-12)
    assert (whole.open_edges, whole.genus) == (1, 0)
    assert np.isnan(whole.volume)


def test_other_things_are_refused():
    with pytest.raises(InputError, match="not a str"):
        geometry("vesicle.ply")
