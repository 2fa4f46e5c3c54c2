import shutil
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from support.systems import heated, kinetic_energy

import pyclathrin as pc
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import cages
from pyclathrin.model import Component
from pyclathrin.models import meshless, patchy, stock


def energy(system):
    with pc.Simulation(system) as simulation:
        return simulation.energy()


@pytest.fixture(scope="module")
def cage():
    return patchy.cage("barrel", box=30)


@pytest.fixture(scope="module")
def cargo():
    return stock.spheres([[15, 15, 15], [2, 2, 2]], 30, diameter=5.8, mass=40.0, name="cargo")


@pytest.mark.parametrize("cargo_first", [False, True])
def test_a_cage_and_its_cargo_add_up(cage, cargo, cargo_first):
    both = cargo + cage if cargo_first else cage + cargo
    assert len(both) == len(cage) + 2
    assert len(np.unique(both.molecules)) == 38
    np.testing.assert_array_equal(both.masses[both.select("cargo")], 40.0)
    sigma = (5.8 + 1) / 2
    distances = np.linalg.norm(cage.positions - 15, axis=1)
    ratios = sigma / distances[distances < 2 ** (1 / 6) * sigma]
    wca = np.sum(4 * (ratios**12 - ratios**6) + 1)
    assert wca > 1
    found = energy(both)
    assert found["excluded_volume"] == pytest.approx(wca)
    assert found.pop("total") == pytest.approx(energy(cage)["total"] + wca)
    assert sum(found.values()) == pytest.approx(energy(cage)["total"] + wca)
    assert cages.census(both)[0]["name"] == "barrel"


def test_a_sum_conserves_energy(cage, cargo):
    start = heated(cargo + cage + patchy.from_poses([[3, 3, 9]], [[1, 0, 0, 0]], 30))
    with pc.Simulation(start, thermostat=False, timestep=0.002) as simulation:
        before = simulation.energy()["total"] + kinetic_energy(start)
        simulation.run(3000)
        after = simulation.energy()["total"] + kinetic_energy(simulation.system())
    assert after == pytest.approx(before, abs=0.005 * kinetic_energy(start))


def test_rigid_flexible_and_stock_particles_run_and_resume_in_one_folder(cage, cargo, tmp_path):
    stiff = patchy.from_poses([[3, 3, 9]], [[1, 0, 0, 0]], 30, leg_stiffness="rigid", name="stiff")
    system = stiff + cargo + cage
    system.write(tmp_path)
    run_folder(tmp_path, {"steps": 200, "dump_every": 100})
    run_folder(tmp_path, {"steps": 400}, ranks=2)
    run = pc.load(tmp_path)
    assert run.thermo["pe"][0] == pytest.approx(energy(system)["total"])
    assert [frame.step for frame in run.frames] == [0, 100, 200, 300, 400]
    assert run.system().components == system.components
    assert energy(run.system())["total"] == pytest.approx(run.thermo["pe"].iloc[-1], abs=0.02)
    assert np.all(run.system().positions != system.positions)


def test_equal_components_merge(cage):
    both = cage + patchy.from_poses([[2, 2, 2]], [[1, 0, 0, 0]], 30)
    assert both.type_labels == cage.type_labels
    assert [record["size"] for record in cages.census(both)] == [36, 1]
    assert repr(both) == "<System of 481 particles (triskelia: 37) in a box of 30 x 30 x 30>"


def test_sums_that_make_no_sense_are_refused(cage):
    with pytest.raises(pc.InputError, match="same box"):
        cage + patchy.monomer()
    with pytest.raises(pc.InputError, match="another `name`"):
        cage + patchy.monomer(box=30, eps_tt=9)
    with pytest.raises(TypeError):
        cage + 1


def test_with_parameters(cage, cargo):
    assert energy(cage.with_parameters(eps_tt=10))["total"] == pytest.approx(
        2 * energy(cage)["total"]
    )
    assert (cage + cargo).with_parameters("cargo", mass=7).masses[-1] == 7
    with pytest.raises(pc.InputError, match="Name the component"):
        (cage + cargo).with_parameters(eps_tt=10)
    with pytest.raises(pc.InputError, match="Did you mean 'eps_tt'"):
        cage.with_parameters(epstt=10)


def test_the_notebook_view_keeps_text_as_text(finished_run, tmp_path):
    folder = shutil.copytree(finished_run, tmp_path / "<b>&$x$")
    page = pc.load(folder)._repr_html_()
    assert "&lt;b&gt;&amp;$x$" in page
    assert "28 molecules; eps_tt = 8.0" in page


def arrays_of(system):
    return [value for value in vars(system).values() if isinstance(value, np.ndarray)]


def test_no_two_systems_share_an_array(cage, cargo, finished_run):
    run, given = pc.load(finished_run), np.full(3, 30.0)
    systems = [cage, cargo, cage.with_parameters(eps_tt=8), cage + cargo, replace(cage, box=given)]
    systems += [run.frames[0], run.frames[1], run.system()]
    arrays = [given, *(array for system in systems for array in arrays_of(system))]
    assert len(arrays) == 1 + 12 * len(systems)
    assert not any(np.shares_memory(a, b) for a, b in combinations(arrays, 2))
    assert all(array.flags.writeable for array in arrays)


ROD = Component("rod", meshless.Membrane())
BEADS = np.arange(18.0).reshape(6, 3)


def test_at_rest_repeats_the_bonds_and_angles_of_a_molecule():
    joints = {"bonds": [(0, 1, 0), (1, 2, 0)], "angles": [(0, 1, 2, 0)]}
    system = pc.System.at_rest(ROD, 10, BEADS, types=[2, 2, 2], **joints)
    assert system.bonds.tolist() == [[0, 1], [1, 2], [3, 4], [4, 5]]
    assert system.angles.tolist() == [[0, 1, 2], [3, 4, 5]]
    assert system.angle_types.tolist() == [0, 0]
    np.testing.assert_array_equal(system.unwrapped, BEADS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"types": [0] * 4}, "6 positions make no whole molecules of 4"),
        ({"types": [0, 3]}, r"types\[1\] holds 3, but there are 3 such types"),
        ({"types": [0, 0], "bonds": [(0, 2, 0)]}, r"bonds\[0\] holds 2, but there are 2 particles"),
        (
            {"types": [0] * 3, "angles": [(0, 1, 2, 1)]},
            r"angles\[0\] holds 1, but there are 1 such",
        ),
        ({"types": [0] * 3, "angles": [(0, 1, 2)]}, r"angles must have shape \(N, 4\)"),
        ({"quaternions": np.zeros((6, 4))}, r"quaternions\[0\] has zero length"),
    ],
)
def test_at_rest_refuses_what_makes_no_molecule(arguments, message):
    with pytest.raises(pc.InputError, match=message):
        pc.System.at_rest(ROD, 10, BEADS, **arguments)
