from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support.lammps import evaluate
from support.plain_meshless import meshless_terms
from support.style_matrix import Case, StyleMatrix, assert_same
from support.systems import heated, jiggled, placed

from pyclathrin import Simulation, SimulationError
from pyclathrin.models import meshless

# By type, and none of them the paper's.
EPSILON, STIFFNESS, CURVATURE = np.array([[4.3, 6.1, 5.2], [8.0, 31.0, 13.0], [-0.04, 0.17, 0.06]])
ROD = {"k": 27.0, "length": 1.21, "stiffness": 55.0, "curvature": -0.13}


def terms(system, curvature=CURVATURE, rod=ROD):
    kinds = system.types
    stiffness = np.add.outer(STIFFNESS[kinds], STIFFNESS[kinds]) / 2
    splay = np.add.outer(curvature[kinds], curvature[kinds])
    for i, j in (system.bonds.T, system.bonds.T[::-1]):
        stiffness[i, j], splay[i, j] = rod["stiffness"], 2 * rod["curvature"]
    return meshless_terms(system, EPSILON[kinds], stiffness, splay, (rod["k"], rod["length"]))


def coefficients(pair="", bond="", curvature=CURVATURE):
    lines = [f"pair_coeff * * {pair} epsilon 1 stiffness 1"] + [
        f"pair_coeff {k} {k} {pair} epsilon {e} stiffness {s} curvature {c}"
        for k, (e, s, c) in enumerate(zip(EPSILON, STIFFNESS, curvature, strict=True), 1)
    ]
    lines.append(f"bond_coeff 1 {bond} " + " ".join(f"{key} {value}" for key, value in ROD.items()))
    return "\n".join([*lines, ""])


@pytest.fixture(scope="module")
def case():
    vesicle = meshless.vesicle(500, rods=12, inclusions=60)
    compact = placed(vesicle, vesicle.unwrapped - vesicle.box / 2 + 9.2, box=[18.4] * 3)
    return Case(
        jiggled(compact, shift=0.03, turn=0.15),
        lambda precision: (
            f"angle_style zero\nangle_coeff *\npair_style meshless precision {precision}\n"
            f"bond_style meshless/rod precision {precision}\n{coefficients()}"
        ),
        lambda system: sum(terms(system).values()),
        "pair_style hybrid/overlay lj/cut 2.5 meshless\npair_coeff 2 3 lj/cut 0.0 1.0\n"
        "bond_style hybrid meshless/rod\n" + coefficients("meshless", "meshless/rod"),
    )


class TestMatrix(StyleMatrix):
    pass


def test_the_computes_split_the_energy(case):
    lines = "compute p all pair meshless\ncompute b all meshless/rod/energy\n"
    row = case.state(None, lines, extra="c_p[*] c_b[*]", ranks=2).thermo.iloc[0]
    found = [
        row["c_p[1]"],
        row["c_p[2]"],
        row["c_p[3]"] + row["c_b[2]"],
        row["c_p[4]"] + row["c_b[3]"],
    ]
    np.testing.assert_allclose(
        [*found, row["c_b[1]"]], list(terms(case.system).values()), rtol=1e-11
    )


def test_the_path_without_curvatures_agrees(case):
    start, move = heated(case.system), "fix move all nve/oriented\n"
    flat, nearly = (
        case.state(start, coefficients(curvature=np.full(3, c)) + move, steps=5) for c in (0, 1e-14)
    )
    assert_same(flat, nearly)


def test_the_pruned_list_stays_complete_in_a_long_run(case):
    state = case.state(heated(case.across_boundary), "fix move all nve/oriented\n", steps=437)
    assert state.energy == pytest.approx(case.energy(state.system), rel=1e-11)


def test_types_may_change_between_neighbour_builds(case):
    with Simulation(case.system) as simulation:
        lammps = simulation.lammps
        lammps.commands_string(case.styles("double") + "unfix membrane_move\nrun 1 post no")
        types = lammps.numpy.extract_atom("type")[
            : len(case.system) + lammps.extract_setting("nghost")
        ]
        types[types == 2] = 1
        lammps.command("run 1 pre no post no")
        energy = lammps.get_thermo("pe")
    without = replace(case.system, types=np.where(case.system.types == 1, 0, case.system.types))
    assert energy == pytest.approx(case.energy(without), rel=1e-11)


def test_a_dense_cloud_with_long_lists(case):
    sites = 1.02 * np.indices((7, 7, 7)).reshape(3, -1).T
    cloud = meshless.from_arrays(sites, np.random.default_rng(0).normal(size=sites.shape), 7.14)
    cloud = jiggled(cloud, 0.02, 0)
    assert case.state(cloud).energy == pytest.approx(case.energy(cloud), rel=1e-11)


def test_mixed_precision_is_as_good_far_from_the_origin(case):
    far = placed(case.system, case.system.unwrapped + np.array([0, 0, 5110]), box=[19, 19, 6000])
    assert_same(case.state(far, precision="mixed", steps=1), case.base, tolerance=3e-5)


def test_fix_adapt_ramps_both_curvatures(case):
    lines = (
        "variable c equal 0.05*step\n"
        "fix ramp all adapt 1 pair meshless curvature 2 2 v_c bond meshless/rod curvature 1 v_c\n"
    )
    expected = terms(case.system, np.array([-0.04, 0.1, 0.06]), ROD | {"curvature": 0.1})
    assert case.state(None, lines, steps=2).energy == pytest.approx(
        sum(expected.values()), rel=1e-11
    )


def test_free_directors_have_two_degrees_of_freedom():
    sites = 4.0 * np.indices((18, 18, 18)).reshape(3, -1).T
    gas = heated(meshless.from_arrays(sites, np.tile([0, 0, 1], (len(sites), 1)), 72))
    lines = (
        "bond_style none\npair_style zero 0.5\npair_coeff * *\ntimestep 0.02\n"
        "fix bath all langevin/oriented temp 1.7 damp 0.6 seed 1 spin no\n"
    )
    end = evaluate(gas, lines, steps=500).system
    np.testing.assert_allclose(np.sum(end.angular_momenta * end.directors, axis=1), 0, atol=1e-12)
    energies = np.sum(end.angular_momenta**2, axis=1) / 2  # the moment of inertia is 1
    assert stats.kstest(energies, "expon", (0, 1.7)).pvalue > 1e-3
    assert stats.kstest(end.directors[:, 2], "uniform", (-1, 2)).pvalue > 1e-3


def test_two_particles_at_one_place_stop_the_run(case):
    positions = case.system.positions.copy()
    positions[1] = positions[0]
    with pytest.raises(
        SimulationError, match=r"atom [12] is at the same place as another at step 0"
    ):
        case.state(replace(case.system, positions=positions))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("pair_coeff 1 2 epsilon 1 stiffness 1", "belong to types, not pairs"),
        ("pair_coeff 1 1 epsilon 1", "'stiffness' is required"),
        ("special_bonds lj 0 1 1", "needs special_bonds lj 1 1 1"),
        ("set atom 3 shape 0 0 0", "atom 3 has no orientation at step 0"),
        ("pair_style zero 3.0\npair_coeff * *", "needs exactly one pair_style meshless"),
        ("set type 3 type/fraction 1 0.5 1", "must have one atom type"),
    ],
)
def test_errors(case, lines, message):
    with pytest.raises(SimulationError, match=message):
        case.state(None, lines + "\nrun 0\n")
