import numpy as np
import pytest
from support import plain_segmented as plain

import pyclathrin as pc
from pyclathrin.measure import cages, coat, pits
from pyclathrin.models import patchy, segmented, triangulated
from pyclathrin.models.segmented import theory, units


@pytest.mark.parametrize("name", ["barrel", "truncated-icosahedron"])
def test_a_built_cage_is_recognised_and_bound(name):
    system = segmented.cage(name, eps=1)
    assert cages.classify(cages.hub_graph(system)).name == name
    assert plain.segments(system) / len(system) < -3


def test_toes_point_into_a_cage():
    sites = plain.sites_of(segmented.cage())
    radii = np.linalg.norm(sites - sites[:, 0].mean(axis=0), axis=2).mean(axis=0)
    assert (radii[0], radii[-1]) == pytest.approx((2.44, 2.08), abs=0.03)


@pytest.mark.parametrize(("inverted", "beta1"), [(False, "locked"), (True, "off")])
def test_a_cap_starts_tethered_on_a_flat_membrane(inverted, beta1):
    system = segmented.cap(inverted=inverted, nodes=700, triskelia=0, adaptors=5, beta1=beta1)
    (coat,) = pits.coats(system)
    assert (coat.size, coat.hexagons, coat.pentagons, coat.side, coat.depth) == (24, 7, 0, 1, 0)
    assert coat.tethers == 72
    assert coat.orientation == pytest.approx(-1 if inverted else 1, abs=0.02)
    with pc.Simulation(system) as simulation:
        assert simulation.energy()["wall"] < 0.5 * coat.tethers


def test_a_fixed_number_of_adaptors_is_shared_as_langmuir_has_it():
    system = segmented.membrane(triskelia=60, adaptors=100, adsorbed=True)
    assert len(system) == 1188 + 60 + 300
    dissolved = (100 - len(system.clicks)) / system.box.prod()
    expected = 1188 * theory.langmuir(10, dissolved, theory.wall_factor())
    assert len(system.clicks) == pytest.approx(expected, abs=4)


def test_a_run_without_a_chemostat_opens_in_mdanalysis(tmp_path):
    assert len(pc.load(segmented.bulk(2, 3).write(tmp_path / "run")).universe.atoms) == 11


def test_units():
    assert units.from_molar(1.0) == pytest.approx(2959, abs=0.5)
    assert units.to_molar(1e-3) == pytest.approx(3.4e-7, rel=0.01)
    assert units.from_nm(units.to_nm(np.array([2.0]))) == [2]
    assert units.to_nm(2.0) == 34


def test_theories_give_the_reference_values():
    assert theory.standard_free_energy(10, 0.1) == pytest.approx(-12.517, abs=1e-3)
    assert theory.standard_free_energy(10, 0.25) == pytest.approx(-15.266, abs=1e-3)
    assert theory.langmuir([10.08, 11.06], 0.01, np.array([1, 3 / 8])) == pytest.approx(
        0.5, abs=2e-3
    )
    found = theory.cooperative([10, 8, 10], [10, 10, 14], 0.01, 0.001)
    assert np.array(found) == pytest.approx(
        np.array([[0.284, 0.096, 0.012], [0.409, 0.138, 0.974]]), abs=1e-3
    )
    assert theory.wall_factor() == pytest.approx(0.36, abs=0.005)


def test_the_walls_factor_is_twice_three_eighths_under_the_papers_assumptions():
    gaussian = {"k01": 30, "l01": 3, "k12": 30, "l12": 3, "rho_am": 0.002}
    hard = {"eps_m": 1e12, "x_f": 1e-4}
    assert theory.wall_factor(segmented.Proteins(**gaussian, **hard)) == pytest.approx(
        0.75, abs=0.01
    )


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: segmented.bulk(0, 0), "cannot both be 0"),
        (lambda: segmented.bulk(2, epsilon=3), "epsilon"),
        (lambda: segmented.bulk(2, pucker=190), "pucker cannot be 190"),
        (lambda: segmented.membrane(120, height=3), "height cannot be 3"),
        (lambda: segmented.cap(24, nodes=120), "A cap of 24 is"),
        (lambda: segmented.from_poses([[0, 0, 0]], [[0, 0, 0, 0]], 10), "zero length"),
        (lambda: theory.langmuir(10, -1), "concentration cannot be -1"),
        (lambda: pc.Simulation(segmented.bulk(2), thermostat=False), "keep the thermostat"),
        (lambda: pc.Simulation(patchy.gas(1, 20) + segmented.bulk(2)), "cannot be combined"),
        (
            lambda: pc.Simulation((s := triangulated.sheet(100)) + segmented.bulk(2, box=s.box)),
            "bending='laplacian'",
        ),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(pc.InputError, match=message):
        build()


def test_a_flat_lattice_and_the_cap_of_a_cage():
    empty = {"nodes": 700, "triskelia": 0, "adaptors": 0}
    flat = segmented.lattice(24, pucker=90, **empty)
    found = coat.shape(flat)
    assert (found.size, found.hexagons) == (24, 7)
    assert found.closing_angle == pytest.approx(0, abs=1e-6)
    assert pits.largest_coat(flat).tethers > 24
    found = coat.shape(segmented.cap(30, cage=60, **empty))
    assert (found.size, found.pentagons) == (30, 3)
    assert found.closing_angle == pytest.approx(90, abs=2)
    assert found.curvature > 0
