from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree
from support.lammps import evaluate, instruction_sets
from support.plain_meshless import meshless_terms
from support.systems import jiggled

from pyclathrin import InputError, Simulation, load
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import membranes
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import meshless, patchy, stock
from pyclathrin.protocols.examples import find_example

# Made by an independent implementation of the paper's equations.
REFERENCE = np.load(Path(__file__).parents[2] / "data" / "meshless_tube.npz")
LINE, UP = [[1, 1, 1], [2, 1, 1], [3, 1, 1]], 3 * [[0, 0, 1]]


def energy(system):
    with Simulation(system) as simulation:
        return simulation.energy()


@pytest.mark.parametrize("simd", instruction_sets())
def test_reference_tube(simd):
    system = meshless.from_arrays(REFERENCE["pos"], REFERENCE["u"], REFERENCE["box"])
    np.testing.assert_allclose(system.directors, REFERENCE["u"], atol=1e-9)
    state = evaluate(system, simd=simd)
    assert state.energy == pytest.approx(REFERENCE["E_total"], rel=1e-11)
    assert state.virial[2] == pytest.approx(REFERENCE["virial_zz"], rel=1e-9)
    np.testing.assert_allclose(state.forces, REFERENCE["force"], atol=1e-6)
    torques = np.cross(REFERENCE["u"], REFERENCE["minus_dU_du"])
    np.testing.assert_allclose(state.torques, torques, atol=1e-6)


@pytest.mark.parametrize("c_rod", [0.23, -0.11])
def test_parameters_mean_what_the_paper_says(c_rod):
    eps, k_r, c_iso = 4.2, 7.0, 0.08
    parameters = {"eps": eps, "k_r": k_r, "c_rod": c_rod, "c_iso": c_iso}
    system = jiggled(meshless.tube(600, 14, rods=15, inclusions=90, **parameters), 0.03, 0.1)
    inclusions = np.add.outer(*2 * [(system.types == 1).astype(int)])
    stiffness = np.choose(inclusions, [10, 5 * (k_r + 1), 10 * k_r])
    splay = c_iso * inclusions
    stiffness[*system.bonds.T], splay[*system.bonds.T] = 10 * k_r, 2 * c_rod
    *pair_terms, stretch = meshless_terms(system, np.full(600, eps), stiffness, splay).values()
    bonds = np.diff(system.unwrapped[system.types == 2].reshape(15, 10, 3), axis=1)
    bonds /= np.linalg.norm(bonds, axis=2, keepdims=True)
    cosines = np.sum(bonds[:, 1:] * bonds[:, :-1], axis=2)
    expected = [*pair_terms, stretch, 2000 * np.sum((cosines - 1 + (1.15 * c_rod) ** 2 / 2) ** 2)]
    np.testing.assert_allclose(list(energy(system).values()), [sum(expected), *expected], rtol=1e-9)


@pytest.mark.parametrize(
    "system",
    [
        meshless.tube(2400, 48, rods=192, inclusions=100),
        meshless.tube(2400, 48, rods=40, start="assembled"),
        meshless.vesicle(2400, rods=192),
        meshless.vesicle(2400, inclusions=1920, start="assembled"),
        meshless.sheet(500, rods=40),
        meshless.strip(500, 19, rods=40),
    ],
    ids=repr,
)
def test_builders_give_starts_that_run(system):
    assert (
        KDTree(system.positions, boxsize=system.box).query(system.positions, k=[2])[0].min() > 0.85
    )
    lengths = np.linalg.norm(np.subtract(*system.unwrapped[system.bonds.T]), axis=1)
    np.testing.assert_allclose(lengths, 1.15, atol=0.04)
    with Simulation(system) as simulation:
        simulation.run(1000)
        assert simulation.lammps.eval("v_temperature") == pytest.approx(1, abs=0.12)
        assert simulation.energy()["membrane_attraction"] / len(system) < -33.5


def test_starts_are_mixed_or_assembled():
    mixed = membranes.tube(meshless.tube(rods=40))
    assembled = membranes.tube(meshless.tube(rods=40, start="assembled"))
    assert (mixed["s_z"], assembled["s_z"]) == pytest.approx((1, -1), abs=0.01)
    assert mixed["n_theta"] < 0.4 < 0.95 < assembled["n_theta"]
    gathered = membranes.tube(meshless.tube(rods=40, start="gathered"))
    assert gathered["n_theta"] > 0.95
    assert assembled["n_z"] < 0.3
    assert gathered["n_z"] == pytest.approx(2 / np.pi, abs=0.05)


def test_an_unlucky_filling_is_tried_again():
    vesicle = meshless.vesicle(600, rods=48, start="disordered", seed=7837733)
    assert np.sum(vesicle.types == 2) == 480


def test_disordered_rods_fill_a_vesicle_in_all_directions():
    vesicle = meshless.vesicle(9600, rods=768, start="disordered")
    assert np.sum(vesicle.types == 2) == 7680
    bonds = np.subtract(*vesicle.unwrapped[vesicle.bonds.T])
    assert np.mean(bonds[:, 2] ** 2) / np.mean(bonds**2) == pytest.approx(1, abs=0.2)

    # Two bonds cross if each has the other's ends on opposite sides.
    a, b = vesicle.unwrapped[vesicle.bonds.T]
    i, j = KDTree((a + b) / 2).query_pairs(1.65, output_type="ndarray").T
    normals = vesicle.directors[vesicle.bonds[i, 0]]

    def parts(own, other):
        sides = [
            np.vecdot(np.cross(b[own] - a[own], end[other] - a[own]), normals) for end in (a, b)
        ]
        return sides[0] * sides[1] < -1e-9

    assert not np.any(parts(i, j) & parts(j, i))


def test_a_sheet_holds_its_tension(tmp_path):
    knobs = {"n": 400, "tension": 1.5, "steps": 20_000, "thermo_every": 20}
    run_folder(find_example("membrane-sheet").write(tmp_path, knobs))
    warm = load(tmp_path).thermo[200:]
    tension = mean_of_series(warm["measured_tension"])
    assert abs(tension.value - 1.5) < 4 * tension.error < 0.2
    assert warm["area"].mean() / 400 > 1.255  # stretched from 1.242


def test_the_rupture_deck_ramps_to_the_models_curvature(tmp_path):
    knobs = {"n": 600, "rods": 40, "c_rod": -0.15, "settle_steps": 1000, "ramp_steps": 2000}
    folder = find_example("rupture").write(
        tmp_path, knobs | {"thermo_every": 1000, "dump_every": 1000}
    )
    for steps in (2000, 4000):
        run_folder(folder, {"steps": steps})
    run = load(folder)
    np.testing.assert_allclose(run.thermo["curvature"], [0, 0, -0.075, -0.15, -0.15], atol=1e-9)
    for frame, (_, row) in zip(run.frames[1:], run.thermo[1:].iterrows(), strict=True):
        found = energy(frame.with_parameters(c_rod=row["curvature"]))
        assert found["total"] == pytest.approx(row["pe"], abs=0.02)


def test_a_membrane_adds_up_with_other_models():
    sheet = meshless.sheet(400, rods=5, c_rod=0.1)
    coat = patchy.from_poses([[5, 5, 1]], [[1, 0, 0, 0]], sheet.box)
    found = energy(coat + sheet + stock.spheres([[9, 9, 3]], sheet.box))
    assert found["total"] == pytest.approx(energy(sheet)["total"], abs=1e-4)
    assert sum(found.values()) == pytest.approx(2 * found["total"])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: meshless.tube(rods=241), "241 rods of 10 beads do not fit: there is room for 240"),
        (lambda: meshless.tube(rods=100, start="assembled"), "100 rods of 10 beads do not fit"),
        (lambda: meshless.sheet(400, rods=30, inclusions=101), "room for 100"),
        (lambda: meshless.tube(c_rod=2), "c_rod cannot be 2: a rod closes into a ring at 0.537"),
        (lambda: meshless.tube(rod=3), "Did you mean 'rods'"),
        (lambda: meshless.tube(2400, 5), "thinner than twice the cutoff"),
        (lambda: meshless.tube(200, 100), "only 0.4 wide"),
        (lambda: meshless.vesicle(10**9), "n cannot be"),
        (
            lambda: meshless.from_arrays(LINE, [[0, 0, 1], [0, 0, 0], [1, 0, 0]], 9),
            r"directors\[1\] has zero",
        ),
        (lambda: meshless.from_arrays(LINE, UP, [9, 9, 5.9]), "thinner than twice the cutoff"),
        (lambda: meshless.from_arrays(LINE, UP, 9, rods=[[0, 1, 3]]), "3, which is no index"),
        (lambda: meshless.from_arrays(LINE, UP, 9, rods=[[0, 1], [1, 2]]), "1 more than once"),
        (lambda: meshless.from_arrays(LINE, UP, 9, rods=[[0, 1]], inclusions=[1]), "both in a rod"),
        (lambda: meshless.from_arrays(3 * np.array(LINE), UP, 20, rods=[[0, 1]]), "are 3 apart"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_bending_rigidity_sets_the_stiffness():
    def bend(**parameters):
        with Simulation(meshless.vesicle(300, **parameters)) as sim:
            return sim.energy()["membrane_bend"]

    assert bend(bending_rigidity=33.4) == pytest.approx(bend(k_mb=20))
    with pytest.raises(InputError, match="not both"):
        bend(bending_rigidity=20, k_mb=5)
