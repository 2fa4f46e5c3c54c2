from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation
from support.lammps import evaluate, instruction_sets
from support.systems import heated, jiggled, kinetic_energy, moved, rotations_of

from pyclathrin import Simulation, SimulationError
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import patchy, stock
from pyclathrin.run_folder.commands import dynamics

MASS, DIAMETER, KT, DAMP = 3.0, 1.7, 1.6, 0.7
INERTIA = 0.1 * MASS * DIAMETER**2
FREE = "pair_style zero 0.5\npair_coeff * *\nneighbor 2.0 bin\n"


def ideal_gas(side=20):
    sites = 3.0 * np.array(list(product(range(side), repeat=3)))
    return stock.spheres(sites, 3.0 * side, mass=MASS, diameter=DIAMETER)


def langevin(timestep, seed=7, temp=KT, group="all", more=""):
    fix = f"fix bath {group} langevin/oriented temp {temp} damp {DAMP} seed {seed} {more}"
    return f"{fix}\ntimestep {timestep}\n"


def threefry(counter, key):
    """Threefry-4x32-20 on Python integers."""
    mask, x = 2**32 - 1, list(counter)
    schedule = [*key, 0x1BD11BDA ^ key[0] ^ key[1] ^ key[2] ^ key[3]]
    turns = [(10, 26), (11, 21), (13, 27), (23, 5), (6, 20), (17, 11), (25, 10), (18, 20)]
    for n in range(21):
        if n % 4 == 0:
            x = [(x[k] + schedule[(n // 4 + k) % 5] + (k == 3) * (n // 4)) & mask for k in range(4)]
        if n == 20:
            return x
        for a, b, by in zip((0, 2), (3, 1) if n % 2 else (1, 3), turns[n % 8], strict=True):
            x[a] = (x[a] + x[b]) & mask
            x[b] = ((x[b] << by | x[b] >> (32 - by)) & mask) ^ x[a]
    raise AssertionError


@pytest.mark.parametrize("simd", instruction_sets())
def test_noise_is_threefry_keyed_by_seed_fix_step_and_id(simd):
    # The known answer of the Random123 library.
    assert threefry([0] * 4, [0] * 4) == [0x9C6CA96A, 0xE17EAE66, 0xFC10ECD4, 0x5256A7D8]
    stream = 0xCBF29CE484222325  # FNV-1a of the fix's ID
    for letter in b"bath":
        stream = (stream ^ letter) * 0x100000001B3 % 2**64
    system, seed, step = ideal_gas(3), 5 + 9 * 2**32, 11 + 2 * 2**32
    expected = []
    for atom in range(1, len(system) + 1):
        words = [w for d in (0, 1) for w in threefry([11, 2, atom, d], [5, 9, stream % 2**32, 0])]
        radii = np.sqrt(-2 * np.log((np.array(words[0:6:2]) // 2 + 0.5) / 2**31))
        angles = 2 * np.pi * np.array(words[1:6:2]) / 2**32
        expected.append(np.column_stack([radii * np.sin(angles), radii * np.cos(angles)]).ravel())
    lines = FREE + langevin(0.01, seed) + f"reset_timestep {step - 1}\n"
    after = evaluate(system, lines, steps=1, simd=simd).system
    found = np.hstack([after.velocities * MASS**0.5, after.angular_momenta / INERTIA**0.5])
    scale = np.sqrt(KT * (1 - np.exp(-2 * 0.01 / DAMP)))
    np.testing.assert_allclose(found / scale, expected, atol=2e-5)


@pytest.mark.parametrize("as_forces", [False, True])
def test_maxwell_distribution_and_diffusion(as_forces):
    start, time = ideal_gas(), 20.0
    lines = langevin(0.01, more="integrate no") + "fix move all nve/oriented\n"
    end = evaluate(
        start, FREE + (lines if as_forces else langevin(0.02)), steps=2000 // (2 - as_forces)
    )
    velocities, spins = end.system.velocities, end.system.angular_momenta
    normals = np.hstack([velocities * (MASS / KT) ** 0.5, spins / (INERTIA * KT) ** 0.5])
    assert stats.kstest(normals.ravel(), "norm").pvalue > 1e-3
    np.testing.assert_allclose(np.cov(normals.T), np.eye(6), atol=4.5 * (2 / len(start)) ** 0.5)
    # Uhlenbeck and Ornstein, for a start at rest.
    expected = 2 * KT * DAMP / MASS * (time - 1.5 * DAMP)
    squares = (end.system.unwrapped - start.unwrapped) ** 2
    assert squares.mean() == pytest.approx(expected, rel=4 * (2 / squares.size) ** 0.5)
    # Uniform orientations put a body axis uniformly on the sphere.
    heights = rotations_of(end.system).apply([1, 0, 0])[:, 0]
    assert stats.kstest(heights, "uniform", (-1, 2)).pvalue > 1e-3


def test_friction_at_zero_temperature():
    start = heated(ideal_gas(3))
    end = evaluate(start, FREE + langevin(0.01, temp=0), steps=100).system
    np.testing.assert_allclose(end.velocities, start.velocities * np.exp(-1 / DAMP), rtol=1e-12)
    np.testing.assert_allclose(end.angular_momenta, start.angular_momenta * np.exp(-1 / DAMP))


def test_temperature_follows_a_variable():
    lines = FREE + "variable kT equal 0.5+2*(step>400)\n" + langevin(0.02, temp="v_kT")
    thermo = evaluate(ideal_gas(10), lines, steps=800, every=400).thermo
    np.testing.assert_allclose(thermo["c_spin"], [0, 0.5, 2.5], rtol=0.07)


@pytest.mark.parametrize("simd", instruction_sets())
def test_free_rotation_is_exact(simd):
    start = heated(jiggled(ideal_gas(3), 0, 1.0))
    end = evaluate(start, FREE + "fix move all nve/oriented\ntimestep 0.2\n", steps=50, simd=simd)
    expected = Rotation.from_rotvec(10 * start.angular_momenta / INERTIA) * rotations_of(start)
    assert (rotations_of(end.system) * expected.inv()).magnitude().max() < 1e-12
    np.testing.assert_allclose(end.system.unwrapped, start.unwrapped + 10 * start.velocities)


def test_nve_follows_stock_nve_asphere():
    start = heated(jiggled(patchy.cage("mini-coat"), 0.01, 0.02))
    ours, stock_fix = (
        evaluate(start, f"fix move all {style}\ntimestep 0.0005\n", steps=200).system
        for style in ("nve/oriented", "nve/asphere")
    )
    assert np.abs(ours.unwrapped - start.unwrapped).max() > 0.05
    np.testing.assert_allclose(ours.unwrapped, stock_fix.unwrapped, atol=1e-5)
    np.testing.assert_allclose(ours.quaternions, stock_fix.quaternions, atol=1e-5)


def test_only_the_group_moves_and_point_particles_do_not_turn():
    start = heated(jiggled(ideal_gas(4), 0, 1.0))
    lines = "group some id 1:40\nset atom 10*20 shape 0 0 0\n" + langevin(0.01, group="some")
    no_spin = "uncompute spin\ncompute spin all temp\nrun 20"
    end = evaluate(start, FREE + lines, action=no_spin).system
    np.testing.assert_array_equal(end.positions[40:], start.positions[40:])
    np.testing.assert_array_equal(end.velocities[40:], start.velocities[40:])
    assert np.all(end.positions[:40] != start.positions[:40])
    turned = (rotations_of(end) * rotations_of(start).inv()).magnitude()
    assert turned[40:].max() < 1e-14 < 1e-3 < turned[np.r_[0:9, 20:40]].min()
    np.testing.assert_array_equal(end.angular_momenta[9:20], start.angular_momenta[9:20])


@pytest.mark.parametrize("leg_stiffness", [800, "rigid"])
@pytest.mark.parametrize("parallel", [{"ranks": 2}, {"ranks": 4}])
def test_langevin_trajectory_does_not_depend_on_ranks(leg_stiffness, parallel):
    start = moved(patchy.cage("mini-coat", leg_stiffness=leg_stiffness), [11, 0, 0])
    lines = "\n".join(["variable seed index 3", *dynamics(start), ""])
    serial = evaluate(start, lines, steps=50).system
    spread = evaluate(start, lines, steps=50, **parallel).system
    assert np.abs(serial.unwrapped - start.unwrapped).max() > 0.01
    np.testing.assert_allclose(spread.unwrapped, serial.unwrapped, atol=1e-5)
    np.testing.assert_allclose(spread.quaternions, serial.quaternions, atol=1e-5)


def test_threads_draw_the_same_noise():
    one, two = (evaluate(ideal_gas(), FREE + langevin(0.01), steps=3, threads=n) for n in (1, 2))
    np.testing.assert_allclose(two.system.velocities, one.system.velocities, atol=1e-7)


@pytest.mark.parametrize("stiffness", [800, 3200])
def test_free_triskelia_hold_the_exact_elastic_energies(stiffness):
    """In a tree of bonds, each length and angle is an independent Boltzmann variable."""
    system = patchy.gas(100, 80, leg_stiffness=stiffness)
    with Simulation(system, seed=2, damp=0.3) as simulation:
        simulation.run(1000)
        samples = []
        for _ in range(150):
            simulation.run(50)
            samples.append(simulation.energy())
    # Half a kT for a length or a twist and one kT for each of two tilts, to one part in 500.
    for term, exact in {"stretch": 0.5, "bend": 2.0, "twist": 0.5}.items():
        mean = mean_of_series([sample[term] / len(system.bonds) for sample in samples])
        assert mean.error < 0.01 * exact
        assert abs(mean.value - exact) < 4 * mean.error + 0.002 * exact, term


def test_rigid_triskelia_keep_their_shape_and_reach_equipartition():
    start = patchy.gas(400, 70, leg_stiffness="rigid")
    with Simulation(start, seed=4, damp=0.5) as simulation:
        simulation.run(800)
        energies = []
        for _ in range(8):
            simulation.run(200)
            energies.append(kinetic_energy(end := simulation.system()))
    assert np.mean(energies) / 400 == pytest.approx(3.0, rel=4 / (8 * 1200) ** 0.5)
    np.testing.assert_allclose(pdist(end.unwrapped[:13]), pdist(start.unwrapped[:13]), atol=1e-9)
    with Simulation(end.with_parameters(leg_stiffness=800)) as flexible:
        assert flexible.energy()["bend"] < 1e-9  # the beads turned with their bodies


@pytest.mark.parametrize("leg_stiffness", [800, 3200, "rigid"])
def test_a_warm_barrel_conserves_energy_and_momenta(leg_stiffness):
    with Simulation(patchy.cage("barrel", leg_stiffness=leg_stiffness)) as simulation:
        simulation.run(2000)
        start = simulation.system()

    def invariants(simulation):
        now = simulation.system()
        momenta = now.masses[:, None] * now.velocities
        spin = np.cross(now.unwrapped, momenta).sum(axis=0) + now.angular_momenta.sum(axis=0)
        return simulation.energy()["total"] + kinetic_energy(now), momenta.sum(axis=0), spin

    with Simulation(start, thermostat=False) as simulation:
        before = invariants(simulation)
        simulation.run(10_000)
        after = invariants(simulation)
    assert after[0] == pytest.approx(before[0], abs=0.01 * kinetic_energy(start))
    np.testing.assert_allclose(after[1], before[1], atol=1e-8)
    np.testing.assert_allclose(after[2], before[2], atol=0.05)


def test_a_runaway_spin_stops_the_run():
    start = ideal_gas(2)
    spins = np.zeros((8, 3))
    spins[5, 1] = 300 * start.inertias[5]
    with pytest.raises(SimulationError, match=r"atom 6 .* turns by 1.5 radians in step 1"):
        evaluate(replace(start, angular_momenta=spins), "fix move all nve/oriented\n", steps=5)


def test_a_nan_stops_the_run():
    with pytest.raises(SimulationError, match=r"atom [12] has speed -?nan .* step 1"):
        evaluate(stock.spheres(np.ones((2, 3)), 9), "fix move all nve/oriented\n", steps=5)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("fix f all nve/oriented 1", "takes no arguments"),
        ("fix f all nve/oriented\nset atom 3 shape 1 1 2", "atom 3 is not a sphere"),
        ("fix f all langevin/oriented temp 1 damp 1", "'seed' is required"),
        ("fix f all langevin/oriented temp 1 damp 0 seed 1", "'damp' must be positive"),
        ("fix f all langevin/oriented temp -1 damp 1 seed 1", "'temp' must not be negative"),
        ("fix f all langevin/oriented temp 1 damp 1 seed 1.5", "'seed' needs a whole number"),
        ("fix f all langevin/oriented temp v_T damp 1 seed 1", "no equal-style variable 'T'"),
        ("fix f all langevin/oriented temp 1 damp 0.01 seed 1 integrate no", "ten time steps"),
    ],
)
def test_errors(lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(ideal_gas(2), lines + "\n", steps=1)


def test_without_rotation_only_the_turning_changes():
    system = heated(ideal_gas(4))
    turned, still = (
        evaluate(system, FREE + langevin(0.01, more=more), steps=5).system
        for more in ("", "rotate no")
    )
    np.testing.assert_allclose(still.positions, turned.positions, atol=1e-12)
    np.testing.assert_allclose(still.quaternions, system.quaternions, atol=1e-12)
    np.testing.assert_allclose(still.angular_momenta, system.angular_momenta, atol=1e-12)
    assert not np.allclose(turned.quaternions, system.quaternions)


def test_stiff_legs_have_the_right_temperature_at_the_half_step():
    lines = "timestep 0.005\nfix move all langevin/oriented temp 1.3 damp 0.1 seed 2\n"
    lines += "compute whole all temp/oriented\ncompute half all temp/oriented halfstep"
    system = patchy.gas(8, 20, leg_stiffness=3200)
    thermo = evaluate(system, lines, steps=8000, every=10, extra="c_whole c_half").thermo[50:]
    assert thermo["c_half"].mean() == pytest.approx(1.3, rel=0.01)
    assert thermo["c_whole"].mean() < 0.97 * 1.3
