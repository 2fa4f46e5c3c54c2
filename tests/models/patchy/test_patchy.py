from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation
from support.lammps import evaluate, instruction_sets
from support.systems import placed

from pyclathrin import InputError, Simulation
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.measure import cages
from pyclathrin.models import patchy
from pyclathrin.models.patchy import assembly

# Made by an independent implementation of the paper's equations.
DATA = Path(__file__).parents[2] / "data"
UPRIGHT = [[1, 0, 0, 0]]


def energy_in_eps(system):
    with Simulation(system) as simulation:
        return simulation.energy()["total"] / system.components[0].model.eps_tt


def test_rest_shape():
    beads = patchy.monomer().unwrapped
    np.testing.assert_allclose(np.linalg.norm(beads[4::4] - beads[0], axis=1), 2.8183, atol=1e-4)
    np.testing.assert_allclose(pdist(beads[4::4]), 3.4346, atol=1e-4)
    assert energy_in_eps(patchy.monomer()) < 1e-6


def test_reference_rigid_barrel():
    reference = np.load(DATA / "patchy_barrel_rigid.npz")
    quaternions = Rotation.from_matrix(reference["Q"]).as_quat(scalar_first=True)
    system = patchy.from_poses(reference["hub"] + 15, quaternions, [30, 31, 32], eps_tt=3.0)
    np.testing.assert_allclose(system.unwrapped, reference["x"].reshape(-1, 3) + 15, atol=2e-5)
    assert energy_in_eps(system) == pytest.approx(reference["U_tt"], abs=2e-4)
    links = {frozenset((a, b)) for a, around in enumerate(reference["neighbours"]) for b in around}
    assert set(map(frozenset, cages.hub_graph(system).edges)) == links


@pytest.fixture(scope="module")
def perturbed():
    reference = np.load(DATA / "patchy_barrel_perturbed.npz")
    template = patchy.gas(
        36,
        40,
        eps_tt=float(reference["eps_tt"]),
        leg_stiffness=float(reference["kappa"]),
        spring_constant=float(reference["k"]),
    )
    rotations = Rotation.from_matrix(reference["R"].reshape(-1, 3, 3))
    return reference, placed(template, reference["x"].reshape(-1, 3), rotations)


@pytest.mark.parametrize("simd", instruction_sets())
def test_reference_forces_and_torques(perturbed, simd):
    reference, system = perturbed
    state = evaluate(system, simd=simd)
    np.testing.assert_allclose(state.forces, reference["force"].reshape(-1, 3), atol=1e-6)
    np.testing.assert_allclose(state.torques, reference["torque"].reshape(-1, 3), atol=1e-6)


def test_reference_energies(perturbed):
    reference, system = perturbed
    with Simulation(system) as simulation:
        terms = simulation.energy()
    between = terms["repulsion"] + terms["attraction"]
    assert between == pytest.approx(reference["U_tt"] * reference["eps_tt"], rel=1e-10)
    assert terms["stretch"] + terms["bend"] + terms["twist"] == pytest.approx(
        reference["U_int"], rel=1e-10
    )
    assert terms["total"] == pytest.approx(between + reference["U_int"], rel=1e-10)


def test_the_builders_numpy_forces_match_the_plugin(perturbed):
    reference, system = perturbed
    found = assembly.true_energy(
        assembly.sites_of(patchy.PUBLISHED), system.unwrapped, reference["R"].reshape(-1, 3, 3)
    )
    state = evaluate(system.with_parameters(leg_stiffness="rigid", eps_tt=1.0))
    for ours, plugin in zip(found[:3], (state.energy, state.forces, state.torques), strict=True):
        np.testing.assert_allclose(ours, plugin, atol=1e-8)


@pytest.mark.parametrize(
    ("name", "minimum"),
    [
        ("barrel", -311.003),
        ("tennis-ball", -307.903),
        ("mini-coat", -238.886),
        ("truncated-icosahedron", -501.507),
    ],
)
def test_rigid_minima(name, minimum):
    system = patchy.cage(name, eps_tt=7.0, leg_stiffness=np.inf)
    assert energy_in_eps(system) == pytest.approx(minimum, abs=3e-3)
    assert cages.classify(cages.hub_graph(system)).name == name


def test_any_graph_keeps_its_node_order():
    graph = nx.relabel_nodes(nx.dodecahedral_graph(), lambda k: f"hub {7 * k % 20}")
    index = {node: k for k, node in enumerate(graph)}
    built = cages.hub_graph(patchy.cage(graph))
    assert set(map(frozenset, built.edges)) == {frozenset(map(index.get, e)) for e in graph.edges}


def test_a_chiral_graph_gets_its_better_hand():
    rotation = polyhedra.require_cage(
        graph := polyhedra.from_spiral([int(k) for k in "665555555566566555"])
    )
    shape = polyhedra.rough_shape(rotation)
    hands = sorted(
        assembly.assemble(rotation, sign * shape, patchy.PUBLISHED).energy for sign in (1, -1)
    )
    assert hands[1] == pytest.approx(-264.268, abs=3e-3)  # the independent value for this D3 cage
    assert energy_in_eps(patchy.cage(graph)) == pytest.approx(hands[0], abs=3e-3)
    assert hands[0] < hands[1] - 1


def test_a_cage_that_the_model_cannot_close_warns():
    with pytest.warns(match="do not fit this cage"):
        patchy.cage(polyhedra.from_spiral([5] * 6 + [6] * 5 + [5] * 6))


def test_gas_has_no_overlaps_and_follows_its_seed():
    system = patchy.gas(100, 21, seed=3)
    i, j = KDTree(system.positions, boxsize=21).query_pairs(1.12, output_type="ndarray").T
    assert len(system) == 1300
    np.testing.assert_array_equal(system.molecules[i], system.molecules[j])
    np.testing.assert_array_equal(patchy.gas(100, 21, seed=3).positions, system.positions)
    assert np.all(patchy.gas(100, 21, seed=4).positions != system.positions)


def test_poses_are_wrapped_and_normalised():
    system = patchy.from_poses([[-1e-20, 45, -0.5]], [[0, 0, 3, 0]], 20)
    np.testing.assert_allclose(system.positions[0], [0, 5, 19.5])
    np.testing.assert_allclose(np.abs(system.quaternions[0]), [0, 0, 1, 0], atol=1e-15)
    assert 0 <= system.positions.min() < system.positions.max() < 20
    assert energy_in_eps(system) < 1e-6


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: patchy.cage("barrel", eps_t=5),
            "Unknown parameter 'eps_t'. Did you mean 'eps_tt'",
        ),
        (lambda: patchy.gas(3, sead=5), "Did you mean 'seed'"),
        (lambda: patchy.cage("barel"), "Did you mean 'barrel'"),
        (lambda: patchy.cage(nx.path_graph(4)), "three links, but 0 has 1"),
        (lambda: patchy.cage(nx.petersen_graph()), "planar"),
        (lambda: patchy.cage(3.5), "a name, a size or a networkx.Graph"),
        (lambda: patchy.cage("barrel", box=12), "too small for this cage"),
        (lambda: patchy.monomer(eps_tt=-1), "eps_tt cannot be -1"),
        (lambda: patchy.monomer(eps_tt=np.nan), "eps_tt cannot be nan"),
        (lambda: patchy.monomer(leg_stiffness="stiff"), "positive number or 'rigid'"),
        (lambda: patchy.monomer(name="a b"), "LAMMPS group"),
        (lambda: patchy.monomer(box=4), "too small for a triskelion"),
        (lambda: patchy.monomer(box=[9, -9, 9]), "positive, finite lengths"),
        (lambda: patchy.monomer(box=[9, 9]), "one length or three"),
        (lambda: patchy.gas(-3), "n cannot be -3"),
        (lambda: patchy.gas(2.5), "n cannot be 2.5"),
        (lambda: patchy.gas(10**9), "the limit is"),
        (lambda: patchy.gas(300, 10), "too small for 300 triskelia"),
        (lambda: patchy.gas(27, 10), "too small for 27 triskelia"),
        (lambda: patchy.from_poses([1, 2, 3], UPRIGHT, 9), r"hubs must have shape \(N, 3\)"),
        (lambda: patchy.from_poses(np.ones((2, 3)), UPRIGHT, 9), r"quaternions .* \(2, 4\)"),
        (lambda: patchy.from_poses([[1, np.nan, 3]], UPRIGHT, 9), r"hubs\[0\] holds NaN"),
        (lambda: patchy.from_poses([[1, 2, 3]], [[0, 0, 0, 0]], 9), "zero length"),
        (lambda: patchy.from_poses([[1, 2, 3], [1]], UPRIGHT, 9), "rectangular"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()
