"""The rules of fix srd/coupled: streaming, the collision, what they conserve, and the forces."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial import KDTree
from support import plain_srd
from support.lammps import evaluate, instruction_sets
from support.solvent import MOMENTUM, box, fix, long, mean_and_error, saved, thermo

from pyclathrin.models import patchy

CELLS = np.array([13, 17, 19])
CELL, MASS, INTERVAL, TEMPERATURE, SOLUTE_MASS = 0.7, 1.6, 0.06, 1.3, 5
UNUSUAL = f"cell {CELL} mass {MASS} interval {INTERVAL} temp {TEMPERATURE} density 4.3 "
SUMS = "".join(f"variable m{c} atom mass*v{c}\ncompute m{c} all reduce sum v_m{c}\n" for c in "xyz")
SOLUTE_MOMENTUM = ["c_mx", "c_my", "c_mz"]


class Collision:
    """Solvent and solutes just before and after the second collision, on a fixed grid."""

    def __init__(self, keywords, simd):
        lengths = CELLS * CELL
        deck = box(lengths, 700, SOLUTE_MASS, INTERVAL / 3) + "velocity all create 2 1\n"
        deck += fix(UNUSUAL + "shift no " + keywords)
        first, second = (saved(deck + f"run {steps}", simd=simd) for steps in (3, 6))
        streamed = (first.positions + INTERVAL * first.velocities) % lengths
        self.misplaced, same = KDTree(second.positions, boxsize=lengths).query(streamed)
        positions = np.vstack([second.positions[same], second.solute_positions])
        self.before = np.vstack([first.velocities, first.solute_velocities])
        self.after = np.vstack([second.velocities[same], second.solute_velocities])
        self.mass = np.repeat([MASS, SOLUTE_MASS], [len(same), 700])[:, None]
        self.cell = plain_srd.cell_of(positions / CELL, CELLS)
        self.members = np.bincount(self.cell)

    def sums(self, values):
        return plain_srd.cell_sums(self.cell, self.mass * values)

    def relative(self, velocities):
        cell_mass = self.sums(np.ones_like(self.mass))
        return velocities - self.sums(velocities)[self.cell] / cell_mass[self.cell]

    def energies(self, velocities):
        return self.sums(self.relative(velocities) ** 2).sum(axis=1) / 2

    def rotations(self):
        """The linear map that fits each cell of at least six members."""
        before, after = self.relative(self.before), self.relative(self.after)
        members = (self.cell == cell for cell in np.flatnonzero(self.members >= 6))
        return np.array([np.linalg.lstsq(before[m], after[m])[0] for m in members])


@pytest.mark.parametrize(
    ("simd", "degrees"), list(zip(instruction_sets(), (37, 90, 130), strict=False))
)
def test_particles_fly_straight_and_each_cell_rotates(simd, degrees):
    step = Collision(f"thermostat no angle {degrees}", simd)
    assert step.misplaced.max() < 1e-7
    np.testing.assert_allclose(step.sums(step.after), step.sums(step.before), atol=1e-5)
    rotations = step.rotations()
    assert np.abs(rotations @ rotations.mT - np.eye(3)).max() < 1e-4
    cosines = (np.trace(rotations, axis1=1, axis2=2) - 1) / 2
    np.testing.assert_allclose(cosines, np.cos(np.radians(degrees)), atol=1e-4)
    axes = (rotations - rotations.mT)[:, [1, 2, 0], [2, 0, 1]] / (2 * np.sin(np.radians(degrees)))
    for component in axes.T:  # each is uniform if the axis is uniform on the sphere
        assert stats.kstest(component, stats.uniform(-1, 2).cdf).pvalue > 1e-4


@pytest.mark.parametrize("simd", instruction_sets())
def test_the_thermostat_draws_each_cells_energy_from_its_gamma_distribution(simd):
    step = Collision("", simd)
    np.testing.assert_allclose(step.sums(step.after), step.sums(step.before), atol=1e-4)
    alone = step.members[step.cell] == 1
    np.testing.assert_allclose(step.after[alone], step.before[alone], atol=1e-6)
    shared = step.members > 1
    law = stats.gamma(1.5 * (step.members[shared] - 1), scale=TEMPERATURE)
    before, after = (law.cdf(step.energies(v)[shared]) for v in (step.before, step.after))
    for chosen in (step.members[shared] == 2, step.members[shared] > 2):
        assert stats.kstest(after[chosen], "uniform").pvalue > 1e-4
    assert abs(np.corrcoef(before, after)[0, 1]) < 4 / np.sqrt(len(after))


def test_the_solvent_starts_as_an_ideal_gas_at_rest():
    deck = box(CELLS * CELL, 1, timestep=INTERVAL) + fix(UNUSUAL) + "run 0"
    start, row = saved(deck), thermo(deck).iloc[0]
    assert row["particles"] == len(start.positions) == round(4.3 * CELLS.prod())
    assert row["temperature"] == pytest.approx(TEMPERATURE, rel=1e-6)
    assert row["energy"] == pytest.approx(MASS * np.sum(start.velocities**2) / 2, rel=1e-6)
    assert np.abs(row[MOMENTUM]).max() < 1e-4
    speeds = np.linalg.norm(start.velocities, axis=1)
    assert stats.kstest(speeds, stats.maxwell(scale=np.sqrt(TEMPERATURE / MASS)).cdf).pvalue > 1e-4
    members = np.bincount(plain_srd.cell_of(start.positions / CELL, CELLS))
    assert members.var() == pytest.approx(4.3, rel=0.1)


@pytest.mark.parametrize(
    ("thermostat", "degrees", "collisions"),
    [("yes", 90, 10_000), ("no", 130, 10_000), pytest.param("no", 90, 10**6, marks=long)],
)
def test_only_rounding_changes_momentum_and_energy(thermostat, degrees, collisions):
    deck = box(6 * CELL, 50, timestep=INTERVAL) + "velocity all set 0.5 -1 2\n" + SUMS
    deck += fix(UNUSUAL + f"angle {degrees} thermostat {thermostat}", 500, "ke c_mx c_my c_mz")
    rows = thermo(deck + f"run {collisions}")
    momentum = rows[MOMENTUM].to_numpy() + rows[SOLUTE_MOMENTUM].to_numpy()
    # A random walk with a step of one last bit for each particle and collision.
    walk = np.finfo("f4").eps * np.sqrt(collisions * rows["particles"][0])
    assert np.abs(momentum - momentum[0]).max() < 4 * MASS * walk
    assert rows["pz"].iloc[-1] > 0.7 * momentum[0, 2]  # the solutes did hand theirs over
    energy = rows["energy"] + rows["ke"]
    conserved = np.abs(energy - energy[0]).max() < 20 * TEMPERATURE * walk
    assert conserved == (thermostat == "no")


@pytest.mark.parametrize("thermostat", ["yes", "no"])
def test_solutes_take_the_solvents_temperature(thermostat):
    deck = box(8, 300, timestep=0.05) + fix(f"temp 1.3 thermostat {thermostat}", 10, "ke")
    rows = thermo(deck + "run 8000")[50:]
    solvent = rows["temperature"].mean()
    solutes, error = mean_and_error(rows["ke"] / (1.5 * 300))
    # Without the thermostat, the solvent shares its energy with solutes that started at rest.
    assert solvent == pytest.approx(1.3 if thermostat == "yes" else 1.3 * 2560 / 2860, rel=0.004)
    assert error < 0.005
    assert abs(solutes - solvent) < 4 * error


def test_a_stock_polymer_in_real_units(tmp_path):
    beads, stiffness, kt = 60, 0.05, 0.0019872067 * 300
    (tmp_path / "chain.data").write_text(
        f"chain\n\n{beads} atoms\n{beads - 1} bonds\n2 atom types\n1 bond types\n"
        + "".join(f"0 60 {c}lo {c}hi\n" for c in "xyz")
        + "\nMasses\n\n1 300\n2 500\n\nAtoms\n\n"
        + "".join(f"{k + 1} 1 {k % 2 + 1} {k} 5 5\n" for k in range(beads))
        + "\nBonds\n\n"
        + "".join(f"{k} 1 {k} {k + 1}\n" for k in range(1, beads))
    )
    deck = f"""
        units real
        atom_style bond
        read_data chain.data
        bond_style harmonic
        bond_coeff 1 {stiffness} 0
        comm_modify cutoff 25
        timestep 50
        fix move all nve
    """
    deck += fix("temp 300 cell 10 mass 100 interval 1000", 100, "ke ebond") + "run 60000"
    rows = thermo(deck, tmp_path)[100:]
    assert rows["temperature"].mean() == pytest.approx(300, rel=0.01)
    for column, degrees_of_freedom in (("ke", 3 * beads), ("ebond", 3 * (beads - 1))):
        mean, error = mean_and_error(rows[column] / (degrees_of_freedom * kt / 2))
        assert abs(mean - 1) < 4 * error < 0.05


def test_triskelia_share_their_momentum_by_their_own_masses():
    lines = "set mol 1 mass 3\nvelocity all set 1 0 0\ntimestep 0.005\nfix move all nve/oriented\n"
    lines += "fix solvent all srd/coupled temp 1 seed 1\n" + SUMS
    rows = evaluate(patchy.gas(3, 15), lines, steps=400, extra="f_solvent[2] c_mx").thermo
    total = rows["f_solvent[2]"] + rows["c_mx"]
    assert total.iloc[-1] == pytest.approx(total.iloc[0], abs=1e-3)
    assert rows["c_mx"].iloc[-1] < 0.6 * total.iloc[0]


def test_atoms_outside_the_group_are_left_alone():
    deck = box(5, 20) + "velocity all set 1 2 3\ngroup some id 1:10\ngroup none empty\n"
    for group, joined in (("some", 10), ("none", 0)):
        velocities = saved(deck + fix(group=group) + "run 5").solute_velocities
        assert list((velocities == [1, 2, 3]).all(axis=1)) == [k >= joined for k in range(20)]


def test_the_temperature_follows_a_variable():
    deck = box(12) + "variable hot equal 1+step/200\n" + fix("temp v_hot", 100)
    rows = thermo(deck + "run 400")
    np.testing.assert_allclose(rows["temperature"], 1 + rows["step"] / 200, rtol=0.04)


@pytest.mark.parametrize(
    ("scale", "simd"), [(1, ""), *((1e-5, name) for name in instruction_sets())]
)
def test_a_uniform_force_adds_its_impulse_even_if_it_is_lost_in_the_last_bits(scale, simd):
    force = scale * np.array([0.1, -0.2, 0.3])
    deck = box(15 * CELL, timestep=INTERVAL / 2) + f"variable fz equal {force[2]}\n"
    deck += fix(UNUSUAL + f"force {force[0]} {force[1]} v_fz", 400) + "run 400"
    row = thermo(deck, simd=simd).iloc[-1]
    impulse = force * row["particles"] * 200 * INTERVAL
    np.testing.assert_allclose(row[MOMENTUM], impulse, rtol=1e-6, atol=1e-3)
    assert row["temperature"] == pytest.approx(TEMPERATURE, rel=0.03)


def test_the_seed_and_the_fix_id_choose_the_noise():
    deck = box(5) + fix() + "run 3"
    decks = (deck, deck, deck.replace("seed 1", "seed 2"), deck.replace("solvent", "other"))
    same, again, *others = (thermo(each).iloc[-1, 1] for each in decks)
    assert same == again
    assert len({same, *others}) == 3
