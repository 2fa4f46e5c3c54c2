from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import plain_segmented as plain
from support.lammps import evaluate, instruction_sets
from support.systems import moved

from pyclathrin import Simulation
from pyclathrin.models import segmented
from pyclathrin.run_folder import commands

REFERENCE = np.load(Path(__file__).parents[2] / "data" / "segmented_cages.npz")
ODD = {
    "eps": 4.3, "pucker": 97.0, "toe_angle": 120.0, "toe_dihedral": 35.0, "centre_depth": 0.45,
    "k01": 41.0, "l01": 1.1, "k12": 23.0, "l12": 1.3, "eps_m": 310.0, "x_f": 0.16, "x_g": 1.15,
    "toe_share": 0.3, "eps_am": 8.5, "eps_ca": 11.5,
}  # fmt: skip


def energy_of(system):
    with Simulation(system) as simulation:
        return simulation.energy()


def loads_of(system):
    with Simulation(system) as simulation:
        simulation.energy()
        atoms = simulation.lammps.numpy
        order = np.argsort(atoms.extract_atom("id")[: len(system)])
        return atoms.extract_atom("f")[order], atoms.extract_atom("torque")[order]


def reference(name):
    return segmented.from_poses(REFERENCE[f"{name}_hub"], REFERENCE[f"{name}_quat"], 15, eps=1)


@pytest.fixture(scope="module")
def pit():
    """A rough membrane with clicked and free molecules on both faces."""
    start = segmented.cap(6, nodes=360, triskelia=8, adaptors=25, height=8, **ODD)
    with Simulation(start) as simulation:
        simulation.run(600)
        return simulation.system()


def test_the_shape_is_the_reference():
    shape = segmented.Proteins().shape
    by_leg = np.stack([shape.knees, shape.ankles, shape.toes], axis=1).reshape(-1, 3)
    for site in REFERENCE["body_sites"][1:]:
        assert np.linalg.norm(by_leg - site, axis=1).min() < 1e-12
    assert shape.distal_polarities[0] == pytest.approx([0.80296, 0.5, -0.32442], abs=1e-5)


@pytest.mark.parametrize("name", ["c60", "barrel36", "test"])
def test_reference_energies(name):
    assert energy_of(reference(name))["total"] == pytest.approx(REFERENCE[f"{name}_energy"], 1e-12)


@pytest.mark.parametrize("simd", instruction_sets())
def test_reference_values_with_each_instruction_set(simd):
    system = reference("test")
    lines = "\n".join(["variable seed index 1", *commands.dynamics(system), ""])
    state = evaluate(system, lines, simd=simd)
    assert state.energy == pytest.approx(REFERENCE["test_energy"], 1e-12)
    assert state.forces == pytest.approx(REFERENCE["test_force"], abs=1e-10)
    assert state.torques == pytest.approx(REFERENCE["test_torque"], abs=1e-10)


def test_ideal_structures():
    coincident = segmented.from_poses(np.ones((2, 3)), [[1, 0, 0, 0]] * 2, 10, eps=2)
    assert energy_of(coincident)["total"] == pytest.approx(120)
    assert np.isfinite(loads_of(coincident)).all()
    dodecahedron = segmented.cage(nx.dodecahedral_graph(), pucker=110.905157, eps=2)
    assert energy_of(dodecahedron)["total"] == pytest.approx(-12 * 20, rel=1e-5)


def test_a_minimiser_finds_the_reference_cage():
    with Simulation(segmented.cage(eps=1)) as simulation:
        found = simulation.minimize(max_iterations=3000)["total"]
    # The energy has cusps, at which a line search stops a little short.
    assert found == pytest.approx(REFERENCE["c60_energy"], rel=0.005)


def test_each_term_is_that_of_plain_numpy(pit):
    found = energy_of(pit)
    on_nodes = np.isin(pit.clicks, pit.triangles).any(axis=1).sum()
    expected = {
        "segments": plain.segments(pit),
        "linkers": plain.linkers(pit),
        "wall": plain.wall(pit, middle=4),
        "clicks": -8.5 * on_nodes - 11.5 * (len(pit.clicks) - on_nodes),
    }
    assert min(map(abs, expected.values())) > 1
    assert 0 < on_nodes < len(pit.clicks)
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-10)
    assert found.pop("total") == pytest.approx(sum(found.values()))


@pytest.mark.parametrize("label", ["mesh_vertex", "proteins_hub", "proteins_beta1", "turn"])
def test_forces_and_torques_are_slopes(pit, label):
    forces, torques = loads_of(pit)
    chosen = pit.types == pit.type_labels.index("proteins_hub" if label == "turn" else label)
    step = 1e-6 * np.random.default_rng(1).normal(size=forces.shape) * chosen[:, None]
    up, down = (
        energy_of(moved(pit, **{"turns" if label == "turn" else "shifts": sign * step}))["total"]
        for sign in (1, -1)
    )
    work = np.sum((torques if label == "turn" else forces) * step)
    assert (down - up) / 2 == pytest.approx(work, rel=1e-5)


def test_the_energy_survives_a_shift_across_every_boundary(pit):
    # The membrane then straddles the top of the box.
    assert energy_of(moved(pit, shifts=[5.3, -3.1, 3.98])) == pytest.approx(
        energy_of(pit), abs=1e-8
    )


def test_a_turned_and_relabelled_cage_has_the_same_energy():
    turn, order = Rotation.from_rotvec([0.3, -1.1, 0.7]), np.random.default_rng(2).permutation(60)
    turns = turn * Rotation.from_quat(REFERENCE["test_quat"][order], scalar_first=True)
    hubs = turn.apply(REFERENCE["test_hub"][order])
    system = segmented.from_poses(hubs, turns.as_quat(scalar_first=True), 9, eps=1)
    assert energy_of(system)["total"] == pytest.approx(REFERENCE["test_energy"], 1e-12)


def test_instruction_sets_take_the_same_steps(pit):
    lines = "\n".join(["variable seed index 1", *commands.dynamics(pit), ""])
    first, *others = (evaluate(pit, lines, steps=1, simd=name) for name in instruction_sets())
    assert np.abs(first.system.unwrapped - pit.unwrapped).max() > 0.1
    for other in others:
        assert other.thermo["pe"].iloc[0] == pytest.approx(first.thermo["pe"].iloc[0], rel=1e-12)
        assert other.system.unwrapped == pytest.approx(first.system.unwrapped, abs=1e-4)


def test_a_step_in_mixed_precision_follows_the_double_force():
    # Two runs share their noise, so they differ by the drift alone.
    time, ends = 1e-9, []
    system = reference("test").with_parameters(translation=(4e4, 4e4), rotation=(0, 0))
    for eps in (0, 1):
        with Simulation(system.with_parameters(eps=eps), timestep=time) as simulation:
            simulation.run(1)
            ends.append(simulation.system().unwrapped)
    assert (ends[1] - ends[0]) / (4e4 * time) == pytest.approx(REFERENCE["test_force"], abs=2e-3)
