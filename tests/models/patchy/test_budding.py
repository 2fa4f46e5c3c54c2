"""Triskelia on a triangulated membrane, and the budding example in its three solvents."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.lammps import evaluate
from support.plain_contact import contact_energy, zone_energy
from support.plain_mesh import Mesh
from support.style_matrix import assert_same
from support.systems import heated, kinetic_energy, moved

from pyclathrin import InputError, Simulation, SimulationError, load
from pyclathrin.engine.runner import run_folder
from pyclathrin.models import patchy, stock, triangulated
from pyclathrin.protocols.examples import find_example
from pyclathrin.run_folder import commands
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.view.snapshot import near_mesh

SMALL = {"n": 6, "vertices": 64, "box": 13, "thermo_every": 100, "dump_every": 200}


def standing(side=1):
    """A triskelion with its tips 1.1 off a flat sheet."""
    sheet = triangulated.framed_sheet(196, box=20)
    axis = np.array([0.19081, 0, -0.98163])  # into the cage
    turn = Rotation.align_vectors([[0, 0, -side]], [axis])[0]
    alone = patchy.from_poses([[10, 10, 10]], [turn.as_quat(scalar_first=True)], 20, eps_mt=1.4)
    tips = alone.unwrapped[alone.types == 4]
    return sheet + moved(alone, [0, 0, 10 + 1.1 * side - tips[:, 2].mean()])


@pytest.mark.parametrize("side", [1, -1])
def test_only_the_tips_bind_and_only_from_above(side):
    system = standing(side)
    mesh, x = Mesh(system.unwrapped, system.triangles), system.unwrapped
    tips = system.types == system.type_labels.index("triskelia_E")
    expected = contact_energy(mesh, x[tips], 1.4, attraction=side > 0)
    expected += contact_energy(mesh, x[system.select("triskelia") & ~tips], 1.4)
    with Simulation(system) as sim:
        energy = sim.energy()
    assert energy["membrane_contact"] == pytest.approx(expected, abs=1e-9)
    assert (expected < -10) == (side > 0)
    assert energy.pop("total") == pytest.approx(sum(energy.values()))


def test_the_coupled_system_conserves_energy():
    def wander(timestep):
        totals = []
        with Simulation(heated(standing()), thermostat=False, timestep=timestep) as sim:
            for _ in range(20):
                sim.run(round(0.25 / timestep))
                totals.append(sim.energy()["total"] + kinetic_energy(sim.system()))
            assert sim.energy()["membrane_contact"] < -5
        return np.ptp(totals)

    coarse = wander(0.005)
    assert coarse < 1.5
    assert wander(0.00125) < coarse / 6


@pytest.mark.parametrize("ranks", [2, 4])
def test_ranks_agree_with_flips_and_frame(ranks):
    with Simulation(heated(patchy.around(standing(), 15, eps_mt=1.4))) as sim:
        sim.run(1000)
        system = sim.system().with_parameters("mesh", flip_every=5, frame_every=5)
    lines = "\n".join(["variable seed index 3", *commands.dynamics(system), ""])
    serial, parallel = (
        evaluate(system, lines, steps=50, ranks=count, extra="f_mesh_frame[3]")
        for count in (1, ranks)
    )
    assert_same(parallel, serial, tolerance=2e-3)
    np.testing.assert_allclose(*(s.thermo["f_mesh_frame[3]"] for s in (parallel, serial)))


def test_around_leaves_membrane_zone_and_cargo_free():
    cargo = stock.spheres([[12, 12, 19]], 24, diameter=6)
    system = patchy.around(triangulated.framed_sheet(256, box=24) + cargo, 100, seed=2)
    beads = system.positions[system.select("triskelia")]
    with Simulation(system) as sim:
        energy, inset = sim.energy(), sim.lammps.eval("v_r_frame")
    assert energy["membrane_contact"] <= 0
    assert energy["excluded_volume"] == energy["repulsion"] == 0
    assert zone_energy(beads, system.box, inset, 1.7, 2.6, 8.2, 1, 1) == 0
    assert len(beads) == 1300
    assert (abs(beads[:, 2] - 12) < 3).any()  # inside the frame, there is room


def test_around_has_the_papers_density_and_clear_errors():
    sheet = triangulated.framed_sheet(64, box=15)
    assert patchy.around(sheet).select("triskelia").sum() == 13 * 11
    with pytest.raises(InputError, match="no room for 90 triskelia"):
        patchy.around(sheet, 90)
    with pytest.raises(InputError, match="system must be a System"):
        patchy.around(300)


def test_near_mesh_shows_what_is_bound_beside_the_membrane():
    system = standing() + patchy.from_poses([[10, 10, 18]], [[1, 0, 0, 0]], 20, eps_mt=1.4)
    positions, shown = near_mesh(moved(system, [0, 0, 8.5]), 4.0)  # the hub is across the boundary
    assert shown.tolist() == [True] * (len(system) - 13) + [False] * 13
    np.testing.assert_allclose(np.ptp(positions[shown], 0), np.ptp(system.positions[shown], 0))


@pytest.mark.parametrize("solvent", ["srd", "stock", "langevin"])
def test_the_deck_switches_the_attractions_on_and_resumes(solvent, tmp_path):
    deck = find_example("budding").resolve({"solvent": solvent, "relax_steps": 200, **SMALL})[1]
    folder = RunFolder.create(tmp_path, standing(), deck).path
    for steps in (100, 400):
        run_folder(folder, {"steps": steps})
    run = load(folder)
    assert (run.thermo["membrane_contact"] < -3).tolist() == [False, False, True, True, True]
    assert [len(frame) for frame in run.frames] == 3 * [len(standing())]


@pytest.mark.parametrize(
    ("solvent", "steps", "tolerance"), [("srd", 6000, 0.05), ("stock", 12_000, 0.1)]
)
def test_a_solvent_gives_its_temperature_and_keeps_the_momentum(
    solvent, steps, tolerance, tmp_path
):
    """With a vesicle, as a frame would take momentum."""
    knobs = {"solvent": solvent, "steps": steps, "thermo_every": 100}
    solvents = "f_solvent[2]" if solvent == "srd" else "0"
    deck = (
        find_example("budding")
        .resolve(knobs)[1]
        .replace(
            "thermo_style custom",
            f"variable momentum equal mass(all)*vcm(all,x)+{solvents}\n"
            "variable own equal mass(mesh)*vcm(mesh,x)\nthermo_style custom v_momentum v_own",
        )
    )
    system = patchy.around(triangulated.vesicle(42, box=10), 4)
    run_folder(RunFolder.create(tmp_path, system, deck).path)
    thermo = load(tmp_path).thermo
    assert thermo["temperature"][len(thermo) // 2 :].mean() == pytest.approx(1, abs=tolerance)
    # The stock solvent takes an impulse half a step before the solutes do, so their sum jitters.
    assert abs(thermo["momentum"][len(thermo) // 2 :].mean()) < 0.03 * thermo["own"].std()
    assert solvent == "stock" or np.ptp(thermo["momentum"]) < 1e-3


def test_the_rate_of_flips_is_the_same_at_another_time_step(tmp_path):
    run_folder(find_example("budding").write(tmp_path, SMALL | {"timestep": 0.004, "steps": 100}))
    mesh = load(tmp_path).frame(0).components[0].model
    assert mesh.flip_every == mesh.frame_every == 25


@pytest.mark.parametrize(
    ("knobs", "error", "message"),
    [
        ({"box": 13.5}, SimulationError, "whole number of cells"),
        ({"timestep": 0.003}, SimulationError, "does not divide the collision interval"),
        ({"solvent": "water"}, InputError, "must be one of srd, stock, langevin"),
    ],
)
def test_errors(knobs, error, message, tmp_path):
    with pytest.raises(error, match=message):
        run_folder(find_example("budding").write(tmp_path, SMALL | knobs))


def test_a_deck_edited_to_an_unknown_solvent_stops(tmp_path):
    deck = find_example("budding").write(tmp_path, SMALL) / "in.lammps"
    deck.write_text(deck.read_text().replace("index srd", "index water"))
    with pytest.raises(SimulationError, match="solvent must be srd, stock or langevin"):
        run_folder(tmp_path)
