"""Each move of fix segmented against a distribution that is known exactly."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import plain_segmented as plain
from support.coats import assert_mean, mean_linker_energy, series
from support.systems import moved, rotations_of

from pyclathrin import Simulation
from pyclathrin.models import segmented, triangulated
from pyclathrin.models.segmented import theory

FROZEN = {"eps": 0, "node_diffusion": 0}
NO_MOVES = {"click_rate": 0, "reshuffle_rate": 0, "jump_rate": 0}
STILL = {"translation": (0, 0), "rotation": (0, 0), "bead_diffusion": (0, 0, 0)}
# Faster moves and longer steps leave the equilibrium as it is.
HURRIED = {"protein_step": 1e-7, "click_rate": 5e6, "exchange_rate": 2e7, "jump_rate": 0}


def states(system, count, steps, timestep, lines=()):
    with Simulation(system, timestep=timestep) as simulation:
        simulation.lammps.commands_list(list(lines))
        for _ in range(count):
            simulation.run(steps)
            yield simulation.system()


def tethered(count, **parameters):
    """Triskelia with an adaptor clicked to the first ankle of each."""
    system = segmented.bulk(count, count, 20, eps=0, **parameters)
    ankles, beads = plain.sites_of(system)[:, 4], count + np.arange(3 * count).reshape(-1, 3)
    shifts = np.zeros((len(system), 3))
    shifts[beads] = (ankles + 0.1 - system.unwrapped[beads[:, 2]])[:, None]
    return replace(
        moved(system, shifts),
        bonds=np.vstack([system.bonds, np.column_stack([beads[:, 2], np.arange(count)])]),
        bond_types=np.concatenate([system.bond_types, np.ones(count, dtype=int)]),
    )


def test_each_diffusion_coefficient():
    count, time = 8000, 2e-7
    start = segmented.bulk(count, 0, 30, eps=0)
    (end,) = states(start, 1, 1, time)
    before, after = rotations_of(start), rotations_of(end)
    centre = [0, 0, -0.6]
    shifts = end.unwrapped + after.apply(centre) - start.unwrapped - before.apply(centre)
    for steps, expected in (
        (before.inv().apply(shifts), [4.46e4, 4.46e4, 3.70e4]),
        ((before.inv() * after).as_rotvec(), [1.64e4, 1.64e4, 1.02e4]),
    ):
        found = np.mean(steps**2, axis=0) / (2 * time)
        assert found == pytest.approx(expected, rel=4 * np.sqrt(2 / count))


def test_each_bead_diffuses():
    count, time = 2000, 1e-9
    start = segmented.bulk(0, count, 30, bead_diffusion=(2e4, 1e5, 6e4))
    (end,) = states(start, 1, 1, time)
    found = np.mean((end.unwrapped - start.unwrapped).reshape(count, 3, 3) ** 2, axis=(0, 2))
    assert found / (2 * time) == pytest.approx([2e4, 1e5, 6e4], rel=4 * np.sqrt(2 / 3 / count))


def test_orientations_in_a_field_are_boltzmann():
    # A force on the hub, 0.6 above the centre, is a field of 1.8 kT on the axis.
    system = segmented.bulk(500, 0, 30, eps=0, protein_step=5e-7)
    field = ["fix field proteins addforce 0 0 3"]
    _, *taken = map(rotations_of, states(system, 7, 250, 5e-7, field))
    cosines = np.concatenate([turns.apply([0, 0, 1])[:, 2] for turns in taken])
    expected = np.diff(np.exp(1.8 * np.linspace(-1, 1, 7))) / (2 * np.sinh(1.8)) * len(cosines)
    found = np.histogram(cosines, 6, (-1, 1))[0]
    assert np.sum((found - expected) ** 2 / expected) < 20.5  # p = 0.001


@pytest.mark.parametrize(("step", "expected"), [(1e-8, -3.60), (2e-9, -3.77)])
def test_a_thermal_cage_has_the_reference_energy(step, expected):
    (energies,) = series(segmented.cage(protein_step=step), ["v_segments"], 150, 1, 50 * step, 30)
    assert energies.mean() / (6 * 60) == pytest.approx(expected, abs=0.025)


@pytest.mark.parametrize("k01", [50, 1])
def test_free_linkers_are_boltzmann_at_a_long_step(k01):
    system = segmented.bulk(0, 100, 10, k01=k01, protein_step=1e-7)
    (energies,) = series(system, ["v_linkers/100"], 300, 1, 3e-6, 30)
    assert_mean(energies, mean_linker_energy(k01, 0.9) + mean_linker_energy(30, 1.5), 0.02)


@pytest.mark.parametrize(
    "mover",
    [
        {"translation": (4.46e4, 1e4), "rotation": (1.64e4, 3e4), "protein_step": 2e-7},
        {"reshuffle_rate": 5e6, "rho_ca": 1.0, "protein_step": 2e-7},
    ],
    ids=["carried", "reshuffled"],
)
def test_a_clicked_bead_is_boltzmann(mover):
    system = tethered(60, **STILL | NO_MOVES | mover | {"k12": 100})
    first = plain.fene(plain.linker_lengths(system)[0], 50, 0.9).sum()
    (energies,) = series(system, [f"(v_linkers-{first})/60"], 300, 1, 1e-5, 40)
    assert_mean(energies, mean_linker_energy(100, 1.5), 0.04)


@pytest.mark.parametrize("pin", ["0 0 0", "NULL NULL 0"])
def test_a_pinned_triskelion_turns_to_the_force_on_its_clicked_bead(pin):
    """The ankle is on a sphere round the hub, and the bead in a ball round the ankle."""
    count, force, ball = 20, 1.2, 1.0
    moves = {"reshuffle_rate": 2e6, "rho_ca": ball, "protein_step": 2e-7, "rotation": (5e4, 8e4)}
    moves |= {"bead_diffusion": (2e5, 2e5, 2e5), "k01": 2, "k12": 2}  # taut linkers would brake it
    system = tethered(count, **NO_MOVES | moves)
    arm = np.linalg.norm(plain.sites_of(system)[0, 4] - system.unwrapped[0])
    lines = ["group hubs type 1", "group riders type 4", f"fix pull riders addforce 0 0 {force}"]
    lines.append(f"fix pin hubs setforce {pin}")
    riders, hubs = series(system, ["xcm(riders,z)", "xcm(hubs,z)"], 200, 1, 1e-5, 10, lines)
    z = np.linspace(-ball, ball, 2001)
    in_ball = np.average(z, weights=(ball**2 - z**2) * np.exp(force * z))
    assert hubs == pytest.approx(system.unwrapped[:count, 2].mean(), abs=1e-9)
    assert_mean(riders - hubs, arm / np.tanh(force * arm) - 1 / force + in_ball, 0.04)


def test_linkers_of_beads_that_are_held_in_planes_are_boltzmann():
    system = segmented.bulk(0, 100, 10, protein_step=1e-7)
    lines = ["group middles type 3", "fix pin middles planeforce 1 2 2"]
    (energies,) = series(system, ["v_linkers/100"], 200, 1, 3e-6, 30, lines)
    assert_mean(energies, mean_linker_energy(50, 0.9) + mean_linker_energy(30, 1.5), 0.02)


def test_the_wall_is_sampled_exactly_at_the_papers_step():
    # Cores stay on their nodes. An Euler step would be five times beyond its stability.
    pinned = {"adaptors": 100, "adsorbed": True, "interior": True, "eps_am": 40, **NO_MOVES}
    system = segmented.membrane(120, triskelia=0, height=8, **FROZEN, **pinned)
    heights = "xcm(first,z)-4"
    found = series(system, [heights, "v_wall/100"], 300, 1, 6e-7, 20, ["group first type 4"])

    z = np.linspace(-0.9, 0.9, 1801)[:, None]
    ends = np.linspace(-0.5, 2.4, 2901)
    walls = plain.wall_at(
        system, system.positions[0] + np.outer(ends, [0, 0, 1]) + [0.13, 0.07, 0], 1
    )
    walls[ends < -0.1] = np.inf
    weights = np.maximum(1 - z**2 / 0.81, 0) ** 21.25 * np.exp(-np.interp(z, ends, walls))
    weights = weights * np.maximum(1 - (ends - z) ** 2 / 2.25, 0) ** 34.75 * np.exp(-walls)
    energies = np.nan_to_num(np.interp(z, ends, walls) + walls, posinf=0)
    assert_mean(found[0], np.sum(weights * z) / weights.sum(), 0.001)
    assert_mean(found[1], np.sum(weights * energies) / weights.sum(), 0.004)


def test_triskelia_feel_the_wall_as_boltzmann_has_it():
    soft = {"eps_m": 30, "protein_step": 3e-7}
    system = segmented.membrane(120, triskelia=200, adaptors=0, height=5, **FROZEN, **soft)
    (found,) = series(system, ["v_wall/200"], 300, 1, 6e-6, 30)
    model, random = system.components[-1].model, np.random.default_rng(3)
    heights = Rotation.random(200_000, random).as_matrix()[:, 2] @ model.shape.sites.T
    heights += random.uniform(-0.5, 5.5, (len(heights), 1))
    walls = theory.wall_energy(heights, model) + theory.wall_energy(5 - heights, model)
    energies = walls @ np.repeat([1, 0.1], [7, 3])
    assert_mean(found, np.average(energies, weights=np.exp(-energies)), 0.004)


def test_the_chemostat_gives_poisson_numbers():
    held = {"clathrin_concentration": 0.004, "adaptor_concentration": 0.01, "slab": (0.2, 0.7)}
    system = segmented.bulk(1, 0, 8, eps=0, beta2=False, **held, **HURRIED)
    in_slab = ["f_proteins_move[10]", "f_proteins_move[11]"]
    found = series(system, [*in_slab, "v_linkers", "v_adaptors"], 6000, 1, 1e-6, 300)
    for counts, mean in zip(found, (0.004 * 256, 0.01 * 256), strict=False):
        assert_mean(counts, mean, 0.03 * mean)
        assert_mean((counts - mean) ** 2, mean, 0.05 * mean)
        assert_mean(counts == 0, np.exp(-mean), 0.015)
    per_adaptor = mean_linker_energy(50, 0.9) + mean_linker_energy(30, 1.5)
    assert_mean(found[2] - per_adaptor * found[3], 0, 0.15)


def test_the_chemostat_counts_the_energy_of_segments():
    # Widom's identity: the count is z V times the mean Boltzmann factor of one more molecule.
    held = {"clathrin_concentration": 0.1, "exchange_rate": 4e8, "eps": 1.0}
    system = segmented.bulk(25, 0, 7, **held, **STILL)
    counts, factors = [], []
    with Simulation(system, timestep=1e-7) as simulation:
        for seed in range(150):
            simulation.run(6)
            state = simulation.system()
            counts.append(len(state))
            factors.append(np.mean(np.exp(-plain.insertions(state, 10, seed))))
    assert np.mean(factors) < 0.8
    assert_mean(np.array(counts) / (0.1 * 7**3) - factors, 0, 0.035)


@pytest.mark.parametrize("eps_m", [0, 1000])
def test_coverage_is_on_the_langmuir_curve(eps_m):
    own = {"adaptor_concentration": 0.5, "eps_am": 6.3, "eps_m": eps_m}
    system = segmented.membrane(
        56, triskelia=0, height=4.5, adsorbed=True, **FROZEN, **HURRIED, **own
    )
    (coverage,) = series(system, ["v_clicked_cores/56"], 1000, 1, 2e-5, 50)
    assert_mean(coverage, theory.langmuir(6.3, 0.5, theory.wall_factor() if eps_m else 1), 0.012)


def test_coverage_is_on_the_cooperative_curves():
    held = {"adaptor_concentration": 0.5, "clathrin_concentration": 0.3}
    own = {"eps_am": 5.7, "eps_ca": 4.3, "eps_m": 0, "beta2": False, "clicking_legs": 1}
    system = segmented.membrane(70, height=4.0, **FROZEN, **HURRIED, **held, **own)
    fractions = ["(v_clicked_cores-v_clicked_toes)/70", "v_clicked_toes/70"]
    found = series(system, fractions, 500, 1, 1.5e-5, 60)
    for values, expected in zip(found, theory.cooperative(5.7, 4.3, 0.5, 0.3), strict=True):
        assert_mean(values, expected, 0.02)


def test_ankles_bind_in_solution_and_toes_only_if_unlocked():
    own = {"adaptor_concentration": 0.05, "eps_ca": 5.0, "eps": 0, "l12": 0.5, "k12": 100}
    system = segmented.bulk(20, 0, 6, **HURRIED, **own)
    fractions = ["v_clicked_ankles/60", "v_clicked_toes/60"]
    odds = theory.binding_odds(5.0, 0.05, 0.25)
    ankles, toes = series(system, fractions, 500, 1, 1e-5, 30)
    assert_mean(ankles, odds / (1 + odds), 0.01)
    assert not toes.any()
    ankles, toes = series(
        system.with_parameters(beta1="free", beta2=False), fractions, 500, 1, 1e-5, 30
    )
    assert_mean(toes, odds / (1 + odds), 0.01)
    assert not ankles.any()


def with_a_flip(system, edge):
    """Return the system with the edge between two nodes flipped, and the two new ends."""
    triangles = system.triangles
    rows = np.flatnonzero(np.isin(triangles, edge).sum(axis=1) == 2)
    apexes = [int(np.setdiff1d(triangles[row], edge)[0]) for row in rows]
    flipped = triangles.copy()
    for row, lost, gained in zip(rows, edge, apexes[::-1], strict=True):
        flipped[row][triangles[row] == lost] = gained
    return replace(system, angles=flipped), apexes


def test_jumps_favour_no_node():
    own = {"adaptors": 20, "adsorbed": True, "eps_am": 40, "eps_m": 0, "k01": 2, "l01": 1.8}
    moves = NO_MOVES | {"jump_rate": 1e7, "protein_step": 1e-7, "bead_diffusion": (0, 1e6, 1e6)}
    system = segmented.membrane(72, triskelia=0, height=6, **FROZEN, **own, **moves)
    for edge in np.random.default_rng(5).permutation(system.surface.edges):
        flipped, apexes = with_a_flip(system, edge)
        if np.all(np.bincount(system.triangles.ravel())[[*edge, *apexes]] == 6):
            system = flipped
    degrees = np.bincount(system.triangles.ravel())
    excess = [np.mean(degrees[s.clicks.min(axis=1)] - 6) for s in states(system, 250, 1, 1e-5)]
    assert np.var(degrees) / 6 > 0.08  # the excess of a plain random walk
    assert_mean(excess[10:], 0, 0.015)


def test_flips_count_the_wall():
    own = {"adaptors": 1, "triskelia": 0, "k_kappa": 0.5, "eps_m": 600}
    system = segmented.membrane(72, height=6, **FROZEN, **STILL, **NO_MOVES, **own)
    system = system.with_parameters("mesh", k_m=2000.0)  # so that no other edge flips
    edge = [35, 36]
    _, apexes = with_a_flip(system, edge)
    middle = system.positions[edge].mean(axis=0)
    shifts = np.zeros((len(system), 3))
    for nodes, rise in ((edge, 0.05), (apexes, -0.05)):  # a buckled square
        spokes = system.positions[nodes] - middle
        shifts[nodes] = spokes * (0.33 / np.linalg.norm(spokes[0]) - 1) + [0, 0, rise]
    shifts[-3:] = (
        middle + np.array([[0, 0, 0.3], [0.1, 0, 0.07], [0, 0, 0.3]]) - system.unwrapped[-3:]
    )
    before = moved(system, shifts)
    energies = []
    for state in (before, with_a_flip(before, edge)[0]):
        with Simulation(state) as simulation:
            energies.append(simulation.energy())
    assert abs(energies[1]["wall"] - energies[0]["wall"]) > 0.7
    flips = ["fix flip mesh mesh/flip 1 temp 1.0 seed 1 attempts 2"]
    (walls,) = series(before, ["v_wall"], 3000, 1, 1e-8, 0, flips)
    flipped = np.isclose(walls, energies[1]["wall"])
    assert np.all(flipped | np.isclose(walls, energies[0]["wall"]))
    assert_mean(flipped, 1 / (1 + np.exp(energies[1]["total"] - energies[0]["total"])), 0.02)


def test_the_barostat_scales_a_complex_as_one_molecule():
    # Sides are uniform, so N molecules under a pressure p fill (N + 1/2) / p.
    system = tethered(20, click_rate=0, protein_step=1e-7)
    barostat = [
        "neighbor 2 bin",
        "fix box all mesh/barostat 1 temp 1.0 seed 1 step 0.8 tension -0.05",
    ]
    (areas,) = series(system, ["lx*ly"], 1500, 10, 2e-7, 100, barostat)
    assert_mean(areas, 20.5 / 0.05, 20)


def test_brownian_nodes_sample_as_langevin_ones_do():
    sheet = triangulated.sheet(120, bending="laplacian", area=26, height=6, flip_every=0)
    brownian = sheet + segmented.bulk(0, 1, sheet.box, eps_m=0, click_rate=0, protein_step=1)
    terms = ["v_mesh_tethers/120", "v_mesh_bending/120", "v_excluded_volume/120"]
    found = series(brownian, terms, 600, 100, 2e-7, 3000)
    expected = series(sheet, terms, 600, 100, 0.003, 3000)
    for own, other, precision in zip(found, expected, (0.01, 0.015, 0.002), strict=True):
        assert_mean(own - other, 0, precision)
