from itertools import combinations

import numpy as np
import pytest
from support.systems import moved

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.models import patchy
from pyclathrin.view import diagrams
from pyclathrin.view.raytrace import Camera, Scene
from pyclathrin.view.snapshot import whole_positions


def test_pictures_are_not_mirrored_and_match_the_projection():
    camera = Camera.fitting(np.zeros((1, 3)), 4, towards_viewer=(0, 0, 1), up=(0, 1, 0))
    scene, centre = Scene(), np.array([2.0, 1.0, -3.0])
    scene.ball(centre, 0.5, "red")
    row, column = np.argwhere(scene.render(camera, 80, 4)[..., 2] < 128).mean(axis=0) + 0.5
    np.testing.assert_allclose(camera.project(centre), [2, 1])
    np.testing.assert_allclose([column, row], [60, 30], atol=0.5)


def test_a_cage_across_the_boundary_is_drawn_whole():
    cage = patchy.cage("mini-coat")
    straddling = moved(cage, cage.box / 2 - 1)
    straddling.images[:13] += 3
    shifts = whole_positions(straddling) - cage.unwrapped
    np.testing.assert_allclose(np.ptp(shifts, axis=0), 0, atol=1e-12)


@pytest.mark.parametrize("name", ["mini-coat", "barrel", "tennis-ball"])
def test_no_edges_cross_in_a_schlegel_diagram(name):
    graph = polyhedra.named(name)
    rotation = polyhedra.require_cage(graph)
    points = diagrams.layout(rotation, polyhedra.faces(rotation)[0]) @ [1, 1j]

    def separates(edge, other):
        a, b = points[list(edge)]
        return np.prod(((points[list(other)] - a) / (b - a)).imag) < 0

    apart = [(e, f) for e, f in combinations(graph.edges, 2) if not set(e) & set(f)]
    assert not any(separates(e, f) and separates(f, e) for e, f in apart)
