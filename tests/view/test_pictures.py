from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage
from support.systems import moved

import pyclathrin as pc
from pyclathrin.measure import surfaces
from pyclathrin.models import meshless, patchy, segmented, stock, triangulated
from pyclathrin.surface import Surface
from pyclathrin.view import placement
from pyclathrin.view.look import COLOURS, Look, drawing_of
from pyclathrin.view.membranes import surface_through


def drawn(system, **options):
    return drawing_of(system, Look.parse(options), placement.middle(system))


def triangles_of(drawing, name):
    found = [own for skin, own in drawing.surfaces.items() if skin.colour == COLOURS[name]]
    return sum(len(triangles) for _, triangles in found)


@pytest.mark.parametrize("model", [patchy, segmented])
def test_a_cage_across_the_boundary_has_its_faces_and_struts(model):
    cage = model.cage("barrel")
    drawing = drawn(moved(cage, cage.box / 2 - 1))
    assert (triangles_of(drawing, "pentagon"), triangles_of(drawing, "hexagon")) == (12 * 5, 8 * 6)
    (struts,) = drawing.sticks.values()
    lengths = np.linalg.norm(struts[:, 0] - struts[:, 1], axis=1)
    assert len(struts) == 54
    assert lengths.max() < 1.2 * lengths.min()
    np.testing.assert_allclose(struts.mean(axis=(0, 1)), cage.box / 2, atol=1e-6)


def test_free_triskelia_are_faded_hidden_or_shown():
    system = patchy.around(patchy.cage("mini-coat"), 3)
    faded, hidden, shown = (drawn(system, free=free) for free in (None, "hidden", "shown"))
    assert sum(map(len, faded.sticks.values())) == 42 + 3 * 12
    assert sum(map(len, hidden.sticks.values())) == 42
    assert sum(map(len, shown.balls.values())) == 28 + 3 * 13
    assert sum(map(len, drawn(patchy.monomer()).balls.values())) == 13


def test_the_surface_of_a_meshless_vesicle_has_its_size_and_its_hole():
    vesicle = meshless.vesicle(2400)
    points, radius = vesicle.positions - vesicle.box / 2, np.sqrt(2400 * 1.242 / (4 * np.pi))
    vertices, triangles = surface_through(points, vesicle.directors, 1.0)
    np.testing.assert_allclose(np.linalg.norm(vertices[triangles], axis=2), radius, atol=0.3)
    assert surfaces.geometry(Surface(vertices, triangles)).euler == 2
    kept = points[:, 2] < radius / 2
    vertices, triangles = surface_through(points[kept], vesicle.directors[kept], 1.0)
    assert Surface(vertices, triangles).area == pytest.approx(3 * np.pi * radius**2, rel=0.06)


def green(picture):
    red, own, blue = np.asarray(picture, dtype=int).transpose(2, 0, 1)
    return (own > red + 15) & (own > blue - 4)


def test_cargo_shows_through_a_membrane_and_behind_a_cut():
    sheet = triangulated.sheet(144)
    system = sheet + stock.spheres([sheet.box / 2 - [0, 0, 3]], sheet.box, diameter=5)

    def seen(**options):
        return green(pc.render(system, camera="top", pixels=48, samples=16, **options)).sum()

    assert seen() > 20
    assert seen(opacity=1) == 0
    assert seen(opacity=1, select="spheres") > 1000
    assert seen(opacity=1, select=lambda frame: ~frame.in_membrane) > 1000
    assert seen(select="spheres", colours={"spheres": "red"}) == 0
    half = drawn(system).cut(sheet.box / 2, np.array([1.0, 0, 0]))
    assert half.points[:, 0].max() == pytest.approx(sheet.box[0] / 2)


def test_the_scale_bar_is_as_long_as_it_says():
    ball = stock.spheres([[9, 9, 9]], 18, diameter=10, sigma_nm=4)
    picture = np.asarray(pc.render(ball, pixels=200, samples=4, scale_bar="0.02 um", zoom=0.5))
    pieces = ndimage.find_objects(ndimage.label((picture < 250).any(axis=2))[0])
    widths = sorted(columns.stop - columns.start for _, columns in pieces)
    assert widths[-2] / widths[-1] == pytest.approx(20 / 40, abs=0.025)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"camera": "0,0,0"}, "camera cannot be .* three numbers"),
        ({"cut": "half"}, "one of oblique, top"),
        ({"colours": {"pentagons": "red"}}, "Did you mean 'pentagon'"),
        ({"colours": {"pentagon": "rot"}}, "is no colour"),
        ({"select": "triskelion"}, "Did you mean 'triskelia'"),
        ({"select": lambda frame: [1]}, "for each particle"),
        ({"free": "hidden"}, "Nothing is left"),
        ({"scale_bar": 1000}, "nm wide"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(pc.InputError, match=message):
        pc.render(patchy.monomer(), pixels=16, samples=1, **options)


def test_a_sheet_that_has_drifted_across_the_box_is_drawn_in_one_piece():
    sheet = meshless.sheet(400)
    rough = replace(sheet, positions=sheet.positions + np.outer(np.arange(400) % 2, [0, 0, 0.2]))
    heights = drawn(moved(rough, [0, 0, sheet.box[2] / 2 - 0.1])).points[:, 2]
    assert np.ptp(heights) < 1
