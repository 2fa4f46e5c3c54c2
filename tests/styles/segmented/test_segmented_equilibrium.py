"""Each move of the keyword `equilibrium`, against a distribution that is known in another way."""

from functools import cache

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation
from support import plain_segmented as plain
from support.coats import assert_mean, mean_linker_energy, series

from pyclathrin import InputError, Simulation, SimulationError
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import segmented
from pyclathrin.models.segmented import theory

FROZEN = {"eps": 0, "node_diffusion": 0}
BOUND = -10.5  # kT: below any other contact of two triskelia at eps = 10
MOVES = ("shifts", "clusters", "docks", "regrowths")


def only(system, sweeps, **attempts):
    """Return the commands that leave only the moves that `attempts` names."""
    (component,) = system.models[segmented.Proteins]
    others = [own for own in system.components if own is not component]
    fix = component.model.dynamics(component.name, True, others)[1]
    rates = " ".join(str(attempts.get(move, 0)) for move in MOVES)
    fix = fix.replace("&\n", "") + f" equilibrium {sweeps} 0.004 attempts {rates}"
    return ["unfix proteins_move", fix]


def sampled(system, formulas, samples, sweeps, warm_up=20, **attempts):
    return series(system, formulas, samples, 1, 2e-7, warm_up, only(system, sweeps, **attempts))


def assert_agree(found, expected, precision):
    for own, other, limit in zip(found, expected, precision, strict=True):
        first, second = mean_of_series(own), mean_of_series(other)
        error = np.hypot(first.error, second.error)
        assert error < limit, (first, second)
        assert abs(first.value - second.value) < 4 * error, (first, second)


@cache
def dimer_integrals(eps):
    """Return the integrals of exp(-U) and of U exp(-U) over the nine wells of a pair."""
    count, widths, random = 30_000, np.array([0.02, 0.05, 0.12]), np.random.default_rng(4)
    knee = segmented.Proteins().shape.knees[0]
    draws = random.choice(widths, (count, 1)) * random.normal(size=(count, 6))
    wobble = Rotation.from_rotvec(2 * draws[:, 3:])
    turns = Rotation.from_rotvec(np.pi * np.cross(knee, [0, 1, 0])) * wobble
    hubs = knee / 2 + draws[:, :3] - turns.apply(knee / 2)
    squares = np.sum(draws**2, axis=1, keepdims=True)
    density = np.mean(np.exp(-squares / (2 * widths**2)) / (2 * np.pi * widths**2) ** 3, axis=1)
    uniform = np.sinc(wobble.magnitude() / (2 * np.pi)) ** 2 / np.pi**2
    poses = np.vstack([[1, 0, 0, 0], turns.as_quat(scalar_first=True)])
    system = segmented.from_poses(np.vstack([[0, 0, 0], hubs]) + 10, poses, 20, eps=eps)
    u = plain.pair_energies(system, np.zeros(count, dtype=int), 1 + np.arange(count))
    weights = 9 * np.exp(-u) * (u < BOUND) * uniform / density
    return weights.mean(), np.mean(weights * u)


@pytest.mark.parametrize(
    "attempts", [{"docks": 10}, {"docks": 5, "shifts": 10}, {"docks": 5, "clusters": 10}], ids=str
)
def test_two_triskelia_are_bound_as_their_integral_says(attempts):
    """At this attraction the shallower wells hardly count."""
    (found,) = sampled(segmented.bulk(2, 0, 9, eps=10), ["v_segments"], 3000, 15, **attempts)
    volume, energy = dimer_integrals(10)
    bound = found < BOUND
    assert_mean(bound, volume / (9**3 + volume), 0.02)
    assert found[bound].mean() == pytest.approx(energy / volume, abs=0.3)


def test_moves_of_clusters_leave_an_ideal_gas_with_its_share_of_close_legs():
    """A move that made links would pile them up, as only the rare docks break them."""
    system, found = segmented.bulk(40, 0, 7, eps=0), []
    with Simulation(system) as simulation:
        simulation.lammps.commands_list(only(system, 20, clusters=1, docks=0.02))
        for _ in range(200):
            simulation.run(4)
            sites = plain.sites_of(simulation.system())
            middles = (sites[:, :1] + sites[:, 1:4]).reshape(-1, 3) / 2
            found.append(len(KDTree(middles % 7, boxsize=7).query_pairs(0.3)))
    assert_mean(found, 40 * 39 / 2 * 9 * (4 * np.pi / 3 * 0.3**3) / 7**3, 0.25)


def test_docks_alone_take_an_adaptor_on_and_off_the_nodes():
    """It stays on its ankle. Without a wall, its core is as likely to be anywhere."""
    own = {"beta1": "off", "clicking_legs": 1, "eps_m": 0, "eps_am": 6.5, "height": 4.6}
    system = segmented.cap(1, inverted=True, nodes=120, triskelia=0, adaptors=0, **own, **FROZEN)
    (found,) = sampled(system, ["v_clicked_cores"], 3000, 1, docks=40)
    odds = 120 * theory.binding_odds(6.5, 1 / system.box.prod(), 0.1)
    assert_mean(found, odds / (1 + odds), 0.012)


def test_shifts_alone_give_a_cage_the_energy_that_short_brownian_steps_approach():
    """Euler's bias is linear in the step: -3.60 at 10 ns and -3.77 at 2 ns."""
    (energies,) = sampled(segmented.cage(), ["v_segments/360"], 150, 20, shifts=1)
    assert energies.mean() == pytest.approx(-3.77 - 0.17 / 4, abs=0.025)


@pytest.mark.parametrize("move", ["shifts", "clusters"])
def test_a_triskelion_whose_adaptor_is_pinned_stretches_its_linker_as_boltzmann_has_it(move):
    """The core holds a node, and so only the bead on the toe rides along."""
    system = segmented.cap(
        1, nodes=250, triskelia=0, adaptors=0, clicking_legs=1, eps_m=0, **FROZEN
    )
    assert len(system.clicks) == 2
    (found,) = sampled(system, ["v_linkers"], 3000, 100, **{move: 1})
    core, beta1, beta2 = system.positions[-3:]
    places = beta1 + np.random.default_rng(1).uniform(-0.9, 0.9, (1_000_000, 3))
    lengths = np.linalg.norm(places[:, None] - [core, beta2], axis=2)
    lengths = lengths[(lengths < [0.9, 1.5]).all(axis=1)]
    energies = plain.fene(lengths[:, 0], 50, 0.9) + plain.fene(lengths[:, 1], 30, 1.5)
    assert_mean(found, np.average(energies, weights=np.exp(-energies)), 0.04)


@pytest.mark.parametrize("attempts", [{"clusters": 1, "shifts": 0.3}, {"docks": 1}], ids=str)
def test_triskelia_feel_the_wall_as_boltzmann_has_it(attempts):
    system = segmented.membrane(120, triskelia=10, adaptors=0, height=5, eps_m=200, **FROZEN)
    (found,) = sampled(system, ["v_wall/10"], 3000, 5, 500, **attempts)
    model, random = system.components[-1].model, np.random.default_rng(3)
    heights = Rotation.random(150_000, random).as_matrix()[:, 2] @ model.shape.sites.T
    heights += random.uniform(-0.5, 5.5, (len(heights), 1))
    walls = theory.wall_energy(heights, model) + theory.wall_energy(5 - heights, model)
    energies = walls @ np.repeat([1, 0.1], [7, 3])
    assert_mean(found, np.average(energies, weights=np.exp(-energies)), 0.003)


@pytest.mark.parametrize("eps_m", [0, 1000])
def test_coverage_is_on_the_langmuir_curve(eps_m):
    system = segmented.membrane(56, triskelia=0, height=4.5, eps_am=10.3, eps_m=eps_m, **FROZEN)
    (coverage,) = sampled(system, ["v_clicked_cores/56"], 1500, 5, regrowths=2)
    assert_mean(coverage, theory.langmuir(10.3, 0.01, theory.wall_factor() if eps_m else 1), 0.008)


def test_a_fixed_number_of_adaptors_shares_out_the_nodes_exactly():
    nodes, count = 56, 30
    system = segmented.membrane(
        nodes, triskelia=0, adaptors=count, height=6, eps_m=0, eps_am=6, **FROZEN
    )
    (found,) = sampled(system, ["v_clicked_cores"], 1500, 5, regrowths=1)
    odds, bound = theory.binding_odds(6, 1 / system.box.prod(), 0.1), np.arange(count)
    weights = np.cumprod([1, *(odds * (count - bound) * (nodes - bound) / (bound + 1))])
    assert_mean(found, np.average(range(count + 1), weights=weights), 0.1)


@pytest.mark.validation
def test_coverage_is_on_the_cooperative_curves():
    held = {"adaptor_concentration": 0.05, "clathrin_concentration": 0.1}
    own = {"eps_am": 8, "eps_ca": 5.4, "eps_m": 0, "beta2": False, "clicking_legs": 1}
    system = segmented.membrane(70, height=4.0, **FROZEN, **held, **own)
    fractions = ["(v_clicked_cores-v_clicked_toes)/70", "v_clicked_toes/70"]
    found = sampled(system, fractions, 1500, 10, 100, docks=1, regrowths=0.3)
    for values, expected in zip(found, theory.cooperative(8, 5.4, 0.05, 0.1), strict=True):
        assert_mean(values, expected, 0.015)


@pytest.mark.parametrize(("counts", "factor"), [("all", 1), ("bare", 1.5**3)])
def test_a_reservoir_gives_a_poisson_number_of_dressed_triskelia(counts, factor):
    """A third of the ankles hold an adaptor."""
    eps_ca = np.log(0.5 / theory.binding_odds(0, 0.01, 0.25))
    held = {"clathrin_concentration": 0.004, "adaptor_concentration": 0.01, "eps_ca": eps_ca}
    system = segmented.bulk(1, 0, 8, eps=0, reservoir_counts=counts, **held)
    formulas = ["v_triskelia", "v_clicked_ankles", "v_adaptors-v_clicked_ankles", "v_linkers"]
    bodies, ankles, free, linkers = sampled(system, formulas, 3000, 4, docks=1, regrowths=0.2)
    mean = 0.004 * 8**3 * factor
    assert_mean(bodies, mean, 0.03 * mean)
    assert_mean((bodies - mean) ** 2, mean, 0.07 * mean)
    assert_mean(ankles - bodies, 0, 0.05)
    assert_mean(free, 0.01 * 8**3, 0.15)
    per_adaptor = mean_linker_energy(50, 0.9) + mean_linker_energy(30, 1.5)
    assert_mean(linkers - per_adaptor * (ankles + free), 0, 0.2)


def test_the_reservoir_counts_the_energy_of_segments():
    """Widom's identity: the count is z V times the mean Boltzmann factor of one more molecule."""
    system = segmented.bulk(25, 0, 7, clathrin_concentration=0.1, eps=1.0, sampling="equilibrium")
    counts, factors = [], []
    with Simulation(system) as simulation:
        for seed in range(120):
            simulation.run(60)
            state = simulation.system()
            counts.append(len(state))
            factors.append(np.mean(np.exp(-plain.insertions(state, 10, seed))))
    assert np.mean(factors) < 0.8
    assert_mean(np.array(counts) / (0.1 * 7**3) - factors, 0, 0.035)


@pytest.mark.parametrize("beta1", ["locked", "free"])
@pytest.mark.validation
def test_all_moves_together_agree_with_brownian_dynamics(beta1):
    """Clicks are weak enough for the dynamics, and adaptors can hold two triskelia and a node."""
    own = {"eps_am": 6.0, "eps_ca": 3.5, "beta1": beta1, "k12": 6, "k01": 15, "interior": True}
    fast = {"protein_step": 1e-7, "click_rate": 1e7, "jump_rate": 2e6, "reshuffle_rate": 2e6}
    system = segmented.membrane(100, triskelia=5, adaptors=16, height=4.6, **FROZEN, **own, **fast)
    names = ["v_clicked_cores", "v_clicked_toes", "v_clicked_ankles", "v_linkers"]
    found = sampled(system, names, 1200, 8, shifts=1, clusters=0.3, docks=2, regrowths=0.5)
    assert_agree(found, series(system, names, 1500, 1, 3e-5, 100), (0.3, 0.2, 0.2, 0.6))


@pytest.mark.validation
def test_nodes_with_inertia_sample_as_brownian_ones_do():
    """Cores hold their nodes, and press the other beads against the wall."""
    own = {"adaptors": 60, "triskelia": 0, "adsorbed": True, "eps_am": 14, "height": 6}
    system = segmented.membrane(120, flip_rate=0, barostat_rate=0, protein_step=1e-7, **own)
    terms = ["v_mesh_tethers/120", "v_mesh_bending/120", "v_wall/60", "v_linkers/60"]
    found = series(
        system.with_parameters("proteins", sampling="equilibrium"), terms, 400, 20, 2e-7, 2000
    )
    assert_agree(found, series(system, terms, 400, 60, 2e-7, 4000), (0.012, 0.02, 0.007, 0.04))


def test_other_forces_on_the_proteins_are_refused():
    system = segmented.bulk(3, 0, 10, sampling="equilibrium")
    with Simulation(system) as simulation:
        simulation.lammps.command("fix pull proteins addforce 0 0 1")
        with pytest.raises(SimulationError, match="would ignore"):
            simulation.run(1)


def test_a_count_of_all_triskelia_needs_toes_that_do_not_bind_in_solution():
    with pytest.raises(InputError, match="reservoir_counts must be 'bare'"):
        segmented.bulk(3, 3, reservoir_counts="all", beta1="free")
