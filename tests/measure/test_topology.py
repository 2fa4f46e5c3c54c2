import numpy as np
import pytest
from scipy.spatial import KDTree

from pyclathrin import InputError
from pyclathrin.measure.topology import Topology, of_frame, surface_topology
from pyclathrin.models import meshless


def noisy(points, seed=0):
    return points + np.random.default_rng(seed).normal(0, 0.15, points.shape)


def sphere(n):
    vesicle = meshless.vesicle(n)
    return vesicle.positions - vesicle.box / 2


def tubes_round(skeleton, radius=4.0):
    """Return evenly spread points at `radius` from a cloud of points."""
    random, tree = np.random.default_rng(1), KDTree(skeleton)
    cloud = random.uniform(skeleton.min(axis=0) - 5, skeleton.max(axis=0) + 5, (1_000_000, 3))
    distances, nearest = tree.query(cloud, distance_upper_bound=radius)
    shell = (distances > radius - 0.4) & (distances < radius)
    centres = skeleton[nearest[shell]]
    points = centres + (cloud[shell] - centres) * radius / distances[shell, None]
    crowd, free = KDTree(points), np.ones(len(points), dtype=bool)
    for k in range(len(points)):
        if free[k]:
            free[[j for j in crowd.query_ball_point(points[k], 0.9) if j != k]] = False
    return points[free]


@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_sphere_in_any_unit(seed):
    assert surface_topology(7.3**seed * noisy(sphere(1500), seed)) == Topology(1, 0, 0, 2)


def test_a_torus():
    angles = np.linspace(0, 2 * np.pi, 400)
    circle = 11 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    assert surface_topology(noisy(tubes_round(circle))) == Topology(1, 0, 1, 0)


def test_a_grid_of_tubes_with_twelve_holes():
    bars = [(x, y, 0) for x in range(0, 65, 16) for y in np.arange(0, 48.1, 0.25)]
    bars += [(x, y, 0) for y in range(0, 49, 16) for x in np.arange(0, 64.1, 0.25)]
    assert surface_topology(noisy(tubes_round(np.array(bars)))) == Topology(1, 0, 12, -22)


def test_nested_vesicles_with_debris():
    points = np.vstack([sphere(2400), sphere(800), [[0, 0, 0], [1, 0, 0], [40, 0, 0]]])
    assert surface_topology(noisy(points)) == Topology(2, 0, 0, 4)


@pytest.mark.parametrize("pores", [1, 3])
def test_a_vesicle_with_pores_across_the_boundary(pores):
    points = sphere(2400)
    for centre in 15.4 * np.eye(3)[:pores]:
        points = points[np.linalg.norm(points - centre, axis=1) > 3.5]
    assert surface_topology(noisy(points), box=40) == Topology(1, pores, 0, 2 - pores)


def test_periodic_surfaces():
    assert of_frame(meshless.sheet(900)) == of_frame(meshless.tube(900, 20)) == Topology(1, 0, 1, 0)
    assert of_frame(meshless.strip()) == Topology(1, 2, 0, 0)


def outward(points, skeleton):
    return points - skeleton[KDTree(skeleton).query(points)[1]]


@pytest.mark.parametrize(("gap", "genus"), [(0, 1), (9.5, 0)])
def test_normals_tell_a_ring_from_a_tube_whose_ends_touch(gap, genus):
    angles = np.linspace(0, 2 * np.pi - gap / 11, 400)
    arc = 11 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    points = noisy(tubes_round(arc))
    expected = Topology(1, 0, genus, 2 - 2 * genus)
    assert surface_topology(points, normals=outward(points, arc)) == expected
    assert (surface_topology(points) == expected) == (gap == 0)


@pytest.mark.parametrize("side", [1, -1])
def test_normals_tell_vesicles_apart_that_touch(side):
    one = sphere(800)
    shift = [2 * np.linalg.norm(one, axis=1).mean() + 1.2, 0, 0]
    points, normals = noisy(np.vstack([one, one + shift])), side * np.vstack([one, one])
    assert surface_topology(points, normals=normals) == Topology(2, 0, 0, 4)
    assert surface_topology(points).pieces == 1


def test_two_close_sheets_that_face_one_way_have_no_third_between_them():
    sheet = meshless.sheet(900)
    points = noisy(np.vstack([sheet.positions, sheet.positions + np.array([0, 0, 3.2])]))
    normals = np.vstack([sheet.directors] * 2)
    assert surface_topology(points, sheet.box, normals=normals) == Topology(2, 0, 2, 0)


def test_a_strand_between_two_pores_is_no_handle():
    points = sphere(2400)
    points = points[(points[:, 2] < 13) | (np.abs(points[:, 0]) < 0.9)]
    assert surface_topology(noisy(points), box=40, normals=points) == Topology(1, 2, 0, 0)


def test_bad_input():
    with pytest.raises(InputError, match=r"normals must have shape \(800, 3\)"):
        surface_topology(sphere(800), normals=np.eye(3))
    with pytest.raises(InputError, match="at least 30"):
        surface_topology(np.eye(3))
    with pytest.raises(InputError, match="same point"):
        surface_topology(np.ones((50, 3)), box=9)
