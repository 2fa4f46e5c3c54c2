"""Several patches on a bead, bonds between equal beads, and rigid molecules under the barostat."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import plain_proteins as plain
from support.lammps import evaluate
from support.style_matrix import Case, StyleMatrix, assert_same
from support.systems import jiggled, moved, relabelled
from support.tiny_meshes import assert_mean

from pyclathrin import SimulationError
from pyclathrin.models import proteins
from pyclathrin.run_folder import commands

WIDE = {"twist": [1.0, 1.5]}


def patches(name, bead, *directions):
    return [
        {
            "name": name,
            "bead": bead,
            "direction": d,
            "twist": np.cross(np.abs(d), [0.3, 0.5, 0.9]).tolist(),
        }
        for d in directions
    ]


def chain():
    """Four equal beads, each with patches of two names, of which two cones overlap."""
    return proteins.Protein.parse(
        {
            "name": "chain",
            "rigid": False,
            "beads": [{"position": [1.1 * k, 0, 0], "diameter": 0.95} for k in range(4)],
            "patches": [
                patch
                for k in range(4)
                for patch in patches("side", k, [0, 1, 0], [0.3, 1, 0.2], [0, -1, 0])
                + patches("top", k, [0, 0, 1], [0, 0, -1])
            ],
            "binds": [
                {"patches": ["side", "side"], "epsilon": 2.7, "cone": [0.2, 0.9], **WIDE},
                {"patches": ["top", "side"], "epsilon": 1.3, "cone": [0.1, 1.2], **WIDE},
            ],
            "bonds": [
                {"beads": ends, "k": 90, "bend": 31, "twist": 17, "twists": twists}
                for ends, twists in (
                    ([0, 1], [[0.2, 1, 0], [0, 1, 0.1]]),
                    ([2, 1], [[0, 1, 0.1], [0.2, 1, 0]]),
                    ([2, 3], [[0.2, 1, 0], [0, 1, 0.1]]),
                )
            ],
        }
    )


def ball():
    return proteins.Protein.parse(
        {
            "name": "ball",
            "beads": [{"position": [0, 0, 0], "diameter": 1.2}],
            "patches": patches("spot", 0, *np.vstack([np.eye(3), -np.eye(3)]).tolist()),
            "binds": [
                {"patches": ["spot", "chain.top"], "epsilon": 3.1, "cone": [0.2, 0.5], **WIDE}
            ],
        }
    )


def bundle():
    places = np.mgrid[:1, :3, :2].reshape(3, -1).T * 1.15 + [6, 6, 6]
    turns = Rotation.from_rotvec(np.outer([0, 0, 0, 1, 1, 0], [np.pi / 2, 0, 0]))
    chains = proteins.from_poses(chain(), places, turns.as_quat(scalar_first=True), 16)
    above = [[6, 6, 8.4], [7.6, 8.3, 8.4], [9.3, 6, 8.4], [7.1, 6, 4.7]]
    balls = proteins.from_poses(ball(), above, [[1, 0, 0, 0]] * 4, 16)
    return jiggled(chains + balls, shift=0.03, turn=0.2)


def style_lines(system, precision, hybrid=""):
    lines = "\n".join(line for line in commands.interactions(system) if "_coeff" in line)
    for kind, labels in (("atom", system.type_labels), ("bond", system.bond_labels)):
        numbered = " ".join(f"{k} {label}" for k, label in enumerate(labels, 1))
        lines = f"labelmap {kind} {numbered}\n{lines}"
    pair = hybrid or f"patchy precision {precision}"
    lines = lines.replace(" epsilon", " patchy epsilon") if hybrid else lines
    return f"pair_style {pair}\nbond_style oriented precision {precision}\n{lines}\n"


@pytest.fixture(scope="module")
def case():
    system = bundle()
    overlay = (
        style_lines(system, "double", "hybrid/overlay zero 2.5 patchy") + "pair_coeff * * zero\n"
    )
    return Case(
        system,
        lambda precision: style_lines(system, precision),
        lambda own: sum(plain.energies(own)),
        overlay,
    )


class TestMatrix(StyleMatrix):
    def test_relabelling(self, case, base):
        """A bond between equal beads starts at the lower ID, so their order must stay."""
        order = np.argsort(np.arange(len(case.system)) % 4, kind="stable")
        state = case.state(relabelled(case.system, order))
        state.forces, state.torques = (a[np.argsort(order)] for a in (state.forces, state.torques))
        assert_same(state, base)


def test_the_case_has_each_kind_of_term(case):
    assert (len(case.system.type_labels), len(case.system.bond_labels)) == (2, 1)
    text = style_lines(case.system, "double")
    assert all(word in text for word in ("also", "partner", "depth"))
    whole = plain.energies(case.system)[1]
    for name, dropped in (("chain", 0), ("chain", 1), ("ball", 0)):
        unit = {"chain": chain, "ball": ball}[name]()
        binds = [bind for k, bind in enumerate(unit.binds) if k != dropped]
        fewer = case.system.with_parameters(name, protein=unit.changed(binds=binds))
        assert plain.energies(fewer)[1] > whole + 1


def test_monte_carlo_sees_the_same_energy_and_keeps_equal_beads_in_order(case):
    moves = "fix mc all patchy/mc 1 temp 1 seed 3 radius 3\n"
    state = case.state(None, moves, steps=60, extra="f_mc evdwl ebond f_mc[7]")
    row = state.thermo.iloc[-1]
    assert row["f_mc"] * 3.1 == pytest.approx(row["evdwl"], rel=1e-9)
    # Each of 18 bonds has six stiff coordinates, with half a kT each.
    assert row["ebond"] == pytest.approx(54, abs=22)
    assert row["f_mc[7]"] > 0.05
    assert np.abs(state.system.positions - case.system.positions).max() > 1


def test_the_compute_and_python_find_the_same_links(case):
    lines = "\n".join(commands.observables(case.system).commands) + "\n"
    row = evaluate(case.system, lines, extra="v_links").thermo.iloc[0]
    ((hubs, links),) = case.system.coats()
    assert (len(hubs), row["links"]) == (10, len(links))
    assert 3 < len(links) < 20
    assert links.max() >= 6  # a ball is among them


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("pair_coeff 1 2 epsilon 1 patch 1 1 0 0 0 1 0 partner 2 1 0 0 0 1 0", "binds itself"),
        ("pair_coeff 1 1 epsilon 1 patch 1 1 0 0 0 1 0 also depth 2", "at least one 'patch'"),
        ("pair_coeff 1 1 epsilon 1 depth 0", "'depth' must be positive"),
        ("fix mc all patchy/mc 1 temp 1 seed 1 dock 1", "'dock' needs the keyword 'link'"),
        ("fix mc all patchy/mc 1 temp 1 seed 1 link 1 1", "'dock' needs one patch for each"),
    ],
)
def test_errors(case, lines, message):
    with pytest.raises(SimulationError, match=message):
        case.state(None, lines + "\nrun 0\n")


def shape_angles(radius, pitch):
    """The angle between two bonds of a helix, and the dihedral of three, in degrees."""
    a, b, c = np.diff(proteins.helix(4, radius, pitch).positions, axis=0)
    first, second = np.cross(a, b), np.cross(b, c)
    return np.degrees([np.arccos(a @ b), np.arctan2(np.cross(first, second) @ b, first @ second)])


@pytest.mark.parametrize("restart", ["", "write_restart a\nclear\nread_restart a\n"])
def test_pucker_and_torsion_turn_one_helix_into_another(restart):
    wide, tight = (
        proteins.from_poses(proteins.helix(12, *shape), [[9, 9, 9]], [[1, 0, 0, 0]], 18)
        for shape in ((5, 1), (2, 4))
    )
    kink, twist = shape_angles(2, 4) - shape_angles(5, 1)
    lines = (
        f"variable p equal {90 + kink}\nvariable t equal {twist}\n"
        "fix ramp all adapt 0 bond oriented pucker 1 v_p bond oriented torsion 1 v_t\nrun 0\n"
        f"{restart}fix turn all minimize/oriented\nminimize 0 1e-7 20000 100000\n"
    )
    found = evaluate(wide, lines).system.unwrapped
    fit = Rotation.align_vectors(*(own - own.mean(axis=0) for own in (found, tight.unwrapped)))
    assert fit[1] < 1e-3


BAROSTAT = (
    "pair_style zero 1.5\npair_coeff * *\nneighbor 3 bin\ncomm_modify cutoff 7\n"
    "fix move all rigid/small molecule\n"
    "fix box all mesh/barostat 1 temp 1 seed 4 tension -0.02 step 1.5 attempts 2\n"
)


def test_the_barostat_counts_a_rigid_molecule_once():
    """In an ideal gas of N, the side L has the weight L^(2N) exp(tension L^2)."""
    gas = proteins.gas(proteins.rod(3), 20, [32, 32, 20])
    state = evaluate(gas, BAROSTAT, steps=12_000, every=20, extra="lx")
    assert_mean(state.thermo["lx"] ** 2, 20.5 / 0.02, precision=150)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_stretch_moves_only_the_centres_of_rigid_molecules(ranks):
    heavy = [{"position": [0, 0, 0], "mass": 9}, {"position": [2, 1, 0]}, {"position": [0, 1, 1]}]
    gas = proteins.gas(proteins.Protein.parse({"beads": heavy}), 20, [32, 32, 20])
    gas = moved(gas, -gas.unwrapped[0])  # one lies across the boundaries
    state = evaluate(gas, BAROSTAT, steps=50, ranks=ranks, extra="lx")
    scale = np.array([*[state.thermo["lx"].iloc[-1] / 32] * 2, 1])
    assert abs(scale[0] - 1) > 0.02
    before = gas.unwrapped.reshape(20, 3, 3)
    centres = np.average(before, axis=1, weights=[9, 5, 5], keepdims=True)
    after = replace(state.system, box=gas.box * scale).unwrapped.reshape(20, 3, 3)
    np.testing.assert_allclose(after, before + (scale - 1) * centres, atol=1e-8)
