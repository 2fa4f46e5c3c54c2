from dataclasses import fields

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.systems import moved, placed, rotations_of

import pyclathrin as pc
from pyclathrin.core.arrays import nearest_image
from pyclathrin.measure import pits
from pyclathrin.models import segmented
from pyclathrin.system import Frame


@pytest.fixture(scope="module")
def domed():
    """A tethered hexagon over a plateau of height 0.8, across the box's corner."""
    system = segmented.cap(6, nodes=700, triskelia=0, adaptors=7, height=12)
    radii = np.linalg.norm((system.positions - system.box / 2)[:, :2], axis=1)
    rise = 0.8 * (~system.select("mesh") | (radii < 2.4))
    return moved(system, np.outer(rise, [0, 0, 1]) + system.box * [0.5, 0.5, 0.47])


def test_a_pit_has_its_depth_from_either_face(domed):
    upright = pits.largest_coat(domed)
    assert (upright.size, upright.hexagons, upright.side) == (6, 1, 1)
    assert upright.depth == pytest.approx(0.8)
    assert upright.orientation > 0.95
    over = Rotation.from_rotvec([np.pi, 0, 0])
    below = placed(domed, over.apply(domed.unwrapped), over * rotations_of(domed))
    assert pits.largest_coat(below) == pytest.approx(upright._replace(side=-1))
    assert pits.pit_depth(below, below.positions[700:706]) == pytest.approx(-0.8)


def test_the_curvature_under_a_coat(domed):
    x, y, _ = nearest_image(domed.positions, domed.box).T
    bent = moved(
        domed,
        np.outer(0.05 * x - (x**2 + y**2) / (2 * 20), [0, 0, 1]) * (np.hypot(x, y) < 3)[:, None],
    )
    assert pits.largest_coat(bent).curvature == pytest.approx(1 / 20)


def test_coverage_tells_loaded_adaptors_from_bare_ones(domed):
    cores = np.isin(domed.clicks, domed.triangles).any(axis=1).sum()
    loaded = len(domed.clicks) - cores
    assert 0 < loaded < cores
    nodes = domed.select("mesh").sum()
    assert pits.coverage(domed) == pytest.approx(np.array([cores - loaded, loaded, cores]) / nodes)
    assert pits.largest_coat(domed).tethers == loaded


def test_rings_are_listed_as_they_close():
    cage = segmented.cage(box=40)
    rings = pits.rings(cage)
    assert sorted(map(len, rings)) == [5] * 12 + [6] * 20
    hexagon = next(ring for ring in rings if len(ring) == 6)
    pentagon = next(ring for ring in rings if len(ring) == 5 and not set(ring) & set(hexagon))
    scattered = np.indices((4, 4, 4)).reshape(3, -1).T[:60] * 4.0 - cage.unwrapped

    def frame(step, members):
        state = moved(cage, scattered * ~np.isin(np.arange(60), members)[:, None])
        arrays = {field.name: getattr(state, field.name) for field in fields(state)}
        return Frame(step=step, time=step / 10, **arrays)

    order = pits.ring_order([frame(0, []), frame(1, hexagon), frame(2, hexagon + pentagon)])
    assert order.to_numpy().tolist() == [
        [1, 0.1, 6, hexagon, False, 2],
        [2, 0.2, 5, pentagon, False, 1],
    ]


def test_a_coat_needs_a_membrane():
    with pytest.raises(pc.InputError, match="no triangulated membrane"):
        pits.coats(segmented.bulk(3))
