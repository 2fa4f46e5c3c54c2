import networkx as nx
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.systems import moved

from pyclathrin import InputError
from pyclathrin.measure import coat, necks
from pyclathrin.models import meshless, patchy, segmented
from pyclathrin.models.meshless.buds import bud

TURN, PLACE = Rotation.from_rotvec([0.7, -1.2, 0.4]), np.array([1e3, -40.0, 7.0])


def on_cap(count, radius, degrees):
    heights = 1 - (1 - np.cos(np.radians(degrees))) * (np.arange(count) + 0.5) / count
    ring = np.sqrt(1 - heights**2) * np.exp(2.399963j * np.arange(count))
    return radius * np.column_stack([ring.real, ring.imag, heights])


@pytest.mark.parametrize("degrees", [25, 60, 90, 130, 165])
def test_the_fit_recovers_caps_from_noisy_points(degrees):
    """Sixty hubs with noise of a tenth of their spacing, as in a tomogram."""
    radius, angle = 45.0, np.radians(degrees)
    area = 2 * np.pi * radius**2 * (1 - np.cos(angle))
    noises = 0.1 * np.sqrt(area / 60) * np.random.default_rng(degrees).normal(size=(200, 60, 3))
    fits = [coat.fit_cap(TURN.apply(on_cap(60, radius, degrees) + n) + PLACE) for n in noises]
    radii, angles, areas, rims, roughness = np.array([fit[:5] for fit in fits]).T
    assert np.mean(1 / radii) == pytest.approx(1 / radius, rel=0.01)
    assert angles.mean() == pytest.approx(degrees, abs=1.5)
    assert angles.std() < 3
    assert areas.mean() == pytest.approx(area, rel=0.01)
    assert rims.mean() == pytest.approx(
        2 * np.pi * radius * np.sin(angle), abs=0.16 * radius
    )  # 1.5°
    assert roughness.mean() == pytest.approx(noises.std(), rel=0.06)
    if degrees < 150:  # beyond, the opening is no wider than the gaps between points
        assert np.mean([fit.axis for fit in fits], axis=0) @ TURN.apply([0, 0, 1]) > 0.98


def test_a_flat_lattice_has_the_area_of_its_hexagons():
    system = patchy.lattice(96)
    hubs = system.positions[system.types == 0]
    edge = np.linalg.norm(hubs[1] - hubs[0])
    found = coat.shape(system)
    assert (found.radius, found.curvature, found.hexagons) == (np.inf, 0, 37)
    assert found.closing_angle == pytest.approx(0, abs=1e-9)
    assert found.area == pytest.approx(96 * 3 * np.sqrt(3) / 4 * edge**2, rel=0.02)


@pytest.mark.parametrize("model", [patchy, segmented])
def test_a_cage_of_either_model_is_closed_even_across_the_boundary(model):
    system = model.cage("truncated-icosahedron")
    system = moved(system, system.box / 2)
    found, pentagons = coat.shape(system), np.array(coat.pentagons(system))[:, :3]
    assert (found.size, found.closing_angle, found.rim_length, found.pentagons) == (60, 180, 0, 12)
    assert found.area == pytest.approx(4 * np.pi * found.radius**2, rel=1e-3)
    # The centres of the pentagons are the corners of an icosahedron.
    corners = pentagons - pentagons.mean(axis=0)
    cosines = corners @ corners[0] / (corners[0] @ corners[0])
    np.testing.assert_allclose(np.sort(abs(cosines)), [5**-0.5] * 10 + [1] * 2, atol=0.01)


def test_bare_points_give_what_their_frame_gives():
    system = patchy.cap(30, on=bud(4.05, n=400))
    hubs, membrane = system.positions[system.coats()[0][0]], system.positions[system.in_membrane]
    whole = coat.shape(system)
    assert whole.closing_angle == pytest.approx(90, abs=1)
    np.testing.assert_allclose(coat.shape(hubs, membrane), whole)
    in_nm = coat.shape(TURN.apply(6.5 * hubs))
    assert in_nm.radius == pytest.approx(6.5 * whole.radius)
    assert np.isnan(in_nm.neck_radius)
    # A truncated icosahedron's pentagons are 37.4 degrees from its hexagons.
    np.testing.assert_allclose([p.polar_angle for p in coat.pentagons(hubs)], [37.38] * 3, atol=0.1)


@pytest.mark.filterwarnings("ignore:.*links are uncertain")
def test_the_curvature_is_negative_if_the_coat_is_convex_towards_the_membrane():
    hubs, sheet = on_cap(24, 10, 30), meshless.sheet(200)
    plane = sheet.positions - sheet.box / 2
    below, above = (coat.shape(hubs, plane + np.array([0, 0, z])) for z in (7, 12))
    assert (below.curvature, above.curvature) == pytest.approx((0.1, -0.1))


@pytest.mark.parametrize("neck", [2.1, 3.0, 4.0])
def test_the_neck_radius_of_a_leaning_noisy_bud(neck):
    system = bud(6.0, neck=neck, n=900)
    points = system.positions + 0.1 * np.random.default_rng(0).normal(size=(len(system), 3))
    centre = np.array([*system.box[:2] / 2, points[:, 2].max() - 6])
    leaning = Rotation.from_rotvec([0.3, 0, 0]).apply([0, 0, 1])
    found = necks.neck_radius(TURN.apply(points), TURN.apply(centre), 7.0, TURN.apply(leaning))
    assert found == pytest.approx(neck, abs=0.2)
    cut = points[abs(points[:, 2] - points[:, 2].min() - 2.2) > 1.2]
    assert necks.neck_radius(cut, centre, 7.0, leaning) == 0


def test_too_few_hubs_have_no_shape_and_bad_input_is_named():
    assert np.isnan(coat.shape(patchy.monomer()).radius)
    assert not coat.pentagons(patchy.monomer())
    for call, message in (
        (lambda: coat.fit_cap(np.eye(3)), "at least 5 points"),
        (lambda: coat.fit_cap(np.outer(range(6), [1, 2, 3])), "on one line"),
        (lambda: coat.shape(nx.cycle_graph(6)), '"position"'),
        (lambda: coat.shape(meshless.sheet(100)), "no triskelia"),
    ):
        with pytest.raises(InputError, match=message):
            call()
