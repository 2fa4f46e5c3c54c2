import networkx as nx
import numpy as np
import pytest
from support import plain_dimer
from support.lammps import evaluate, run_deck, set_up
from support.plain_dimer import BOUND, KT, NARROW, PRESSED, WIDE
from support.systems import placed

from pyclathrin import SimulationError
from pyclathrin.measure import cages
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import patchy, triangulated
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory

LINK = "link triskelia_B triskelia_C"
MC = f"fix mc all patchy/mc 1 temp 1 seed 5 {LINK}"


def agree(a, b):
    difference = abs(a[0] - b[0])
    return difference < 4 * np.hypot(a[1], b[1])


def sample_dimer(folder, rigid, patches, moves, more=""):
    deck = plain_dimer.deck(rigid, patches) + (
        f"fix mc all patchy/mc 1 temp {KT} seed 3 link 2 3 tune 50 sweeps 10 radius 1.5 "
        f"only {moves}\n{more}\n"
        "thermo_style custom step evdwl ebond\nthermo_modify norm no\nthermo 1\nrun 2500"
    )
    run_deck(deck, folder)
    _, contact, elastic = read_thermo(folder / "log.lammps").to_numpy()[50:].T
    bound, error = mean_of_series(contact < BOUND)
    odds = bound / (1 - bound), error / (1 - bound) ** 2
    return odds, mean_of_series(elastic[contact >= BOUND]), mean_of_series(contact > PRESSED)


# A cluster move never binds, a regrowth leaves the hub, a jump reaches only the middle of a well,
# and small steps cross the box too slowly for a quick test. Those moves get a rarer partner.
@pytest.mark.parametrize(
    ("rigid", "patches", "moves"),
    [
        (True, WIDE, "molecule 5 avb 1"),
        (True, WIDE, "avb 10"),
        (True, WIDE, "bodies 1 steps 20"),
        (True, WIDE, "cluster 5 avb 3"),
        (True, NARROW, "dock 12 molecule 1"),
        (False, WIDE, "bead 4 avb 2"),
        (False, WIDE, "hybrid 1 steps 20"),
        (False, WIDE, "regrow 4 trials 2 avb 1.5"),
        (False, NARROW, "dock 25 pairing 0.4 regrow 0.5"),
    ],
)
def test_each_move_gives_the_integrated_binding_constant(tmp_path, rigid, patches, moves):
    odds, elastic, pressed = sample_dimer(tmp_path, rigid, patches, moves)
    exact = plain_dimer.binding_odds(rigid, patches)
    assert agree(odds, exact), (odds, exact)
    assert np.hypot(odds[1], exact[1]) < 0.18 * exact[0], (odds, exact)
    assert agree(pressed, plain_dimer.chance_of_pressing(rigid, patches)), pressed
    assert agree(elastic, (plain_dimer.integrand(rigid, patches)[2], 0.15))


@pytest.mark.parametrize(
    ("pin", "moves"),
    [
        ("0 0 0", "bead 4 avb 4 regrow 1"),
        ("NULL 0 NULL", "hybrid 1 steps 20"),
    ],
)
def test_a_pin_on_one_of_two_molecules_leaves_their_binding_as_it_is(tmp_path, pin, moves):
    lines = f"group pinned id 3\nfix pin pinned setforce {pin}\n"
    lines += "dump last pinned custom 2500 pinned.dump id y"
    odds, elastic, _ = sample_dimer(tmp_path, False, WIDE, moves, lines)
    exact = plain_dimer.binding_odds(False, WIDE)
    assert agree(odds, exact), (odds, exact)
    assert odds[1] < 0.18 * exact[0]
    assert agree(elastic, (plain_dimer.integrand(False, WIDE)[2], 0.15))
    assert Trajectory(tmp_path / "pinned.dump")[-1].columns["y"] == pytest.approx(1)


def test_weights_tilt_the_distribution_as_stated(tmp_path):
    nodes, values = [-1.5, -1, -0.5, 0], [0.3, 1.5, 1.6, 0.2]
    weights = f"fix_modify mc weights -1.5 0.5 {' '.join(map(str, values))}"
    odds, *_ = sample_dimer(tmp_path, True, WIDE, "avb 4 molecule 2 bodies 0.2 steps 20", weights)
    assert agree(odds, plain_dimer.binding_odds(True, WIDE, lambda x: np.interp(x, nodes, values)))
    assert not agree(odds, plain_dimer.binding_odds(True, WIDE))


def ring(**parameters):
    """The five triskelia round a pentagon of a mini-coat, across the box's corner."""
    whole = patchy.cage("mini-coat", leg_stiffness="rigid")
    graph = cages.hub_graph(whole)
    hubs = 13 * np.array(min(nx.simple_cycles(graph, 5), key=sorted))
    centres = whole.positions[hubs] - whole.positions[hubs].mean(axis=0)
    return patchy.from_poses(centres, whole.quaternions[hubs], 18, eps_tt=8, **parameters)


def energies(system, lines, steps, every):
    thermo = evaluate(system, lines, steps=steps, every=every, extra="evdwl ebond").thermo
    warm = thermo[len(thermo) // 5 :]
    return [mean_of_series(warm[column]) for column in warm.columns[-2:]]


@pytest.fixture(scope="module")
def langevin():
    bath = "timestep 0.003\nfix move all langevin/oriented temp 1 damp 0.3 seed 2"
    return energies(ring(), bath, 90_000, 100)


@pytest.mark.parametrize("moves", ["only bead 8 molecule 3 regrow 3", "hybrid 1"])
def test_a_ring_of_five_has_the_energy_of_langevin_dynamics(langevin, moves):
    found = energies(ring(), f"{MC} tune 200 steps 30 {moves}", 1500, 2)
    for ours, reference in zip(found, langevin, strict=True):
        assert agree(ours, reference), (ours, reference)
        assert ours.error < 0.01 * abs(ours.value)


def test_jumps_among_three_do_not_depend_on_which_sites_are_preferred():
    """Whether a site is taken, and whether its owner is alone, only arises with three."""
    system = patchy.gas(3, 12, eps_tt=4.0, leg_stiffness="rigid")
    found = [
        energies(system, f"{MC} only dock 50 molecule 2 pairing {share}", 1200, 1)[0]
        for share in (1, 0.1)
    ]
    assert agree(*found), found
    assert all(estimate.value < -8 * estimate.error for estimate in found), found


@pytest.mark.parametrize(("stiffness", "box"), [(1600, None), ("rigid", None), (800, 150)])
def test_the_moves_see_the_energy_of_the_force_styles(stiffness, box):
    cage = patchy.cage("mini-coat", box=box, eps_tt=4.4, leg_stiffness=stiffness)
    system = placed(cage, cage.unwrapped + cage.box / 2)
    state = evaluate(
        system, f"{MC} tune 10 molecule 1", steps=15, every=3, extra="evdwl f_mc f_mc[*]"
    )
    assert state.thermo["f_mc"].nunique() == 6
    np.testing.assert_allclose(4.4 * state.thermo["f_mc"], state.thermo["evdwl"], rtol=1e-5)
    assert cages.classify(cages.hub_graph(state.system)).name == "mini-coat"
    lengths = np.linalg.norm(np.diff(state.system.unwrapped[system.bonds], axis=1), axis=2)
    np.testing.assert_allclose(lengths, 0.81597, atol=1e-9 if stiffness == "rigid" else 0.15)
    sizes = state.thermo["f_mc[10]"]
    assert sizes.iloc[1] != sizes.iloc[4] == sizes.iloc[5]


def test_a_restart_goes_on_with_its_step_sizes_and_weights(tmp_path):
    system = patchy.gas(8, 16)
    fix = f"{MC} tune 25 steps 10\nthermo_style custom step pe f_mc[*]\nthermo 10\n"
    start = set_up(system, tmp_path) + fix + "fix_modify mc weights -30 10 9 5 3 0\n"
    run_deck(start + "run 20\nwrite_restart half\nrun 20", tmp_path)
    whole = read_thermo(tmp_path / "log.lammps").iloc[-1]
    run_deck("read_restart half\n" + fix + "run 20", tmp_path)
    np.testing.assert_allclose(read_thermo(tmp_path / "log.lammps").iloc[-1], whole, rtol=1e-3)


@pytest.mark.parametrize(
    ("lines", "ranks", "message"),
    [
        (MC, 2, "runs on one MPI rank, not on 2"),
        (MC.replace("triskelia_C", "triskelia_E"), 1, "must have patches"),
        (MC.replace("triskelia_C", "triskelia_D"), 1, "'dock' needs beads"),
        (f"group one molecule 1\n{MC.replace(' all ', ' one ')}", 1, "must hold all atoms"),
        (f"{MC}\nfix pull all spring/self 1", 1, "would ignore fix pull"),
        (
            f"{MC}\nfix move all nve/oriented\nfix_modify mc weights 0 1 2 3",
            1,
            "ignore the weights",
        ),
        (f"{MC}\nfix_modify mc weights 0 1 2", 1, "a value for 'weights' is missing"),
        (f"{MC} radius 9", 1, "at most half the box"),
    ],
)
def test_errors(lines, ranks, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(patchy.gas(3, 15), lines, steps=1, ranks=ranks)


def test_a_membrane_is_refused():
    with pytest.raises(SimulationError, match="the system has other styles"):
        evaluate(patchy.around(triangulated.framed_sheet(64, box=14), 2), MC, steps=1)


def gap(links, eps_tt):
    """A hub of a barrel, and some of its neighbours, which are pinned round its place."""
    whole = patchy.cage("barrel", leg_stiffness="rigid")
    hubs = 13 * np.array([0, *list(cages.hub_graph(whole)[0])[:links]])
    centres = whole.positions[hubs] - whole.positions[hubs].mean(axis=0)
    return patchy.from_poses(
        centres, whole.quaternions[hubs], 14, eps_tt=eps_tt, leg_stiffness="rigid"
    )


@pytest.mark.parametrize(("links", "eps_tt"), [(2, 2.2), (3, 1.6)])
def test_a_gap_is_filled_as_often_by_plug_as_by_dock(links, eps_tt):
    def filled(moves):
        lines = "group rim id > 13\nfix pin rim setforce 0 0 0\n"
        lines += f"{MC} tune 20 sweeps 4 only molecule 5 {moves}"
        thermo = evaluate(gap(links, eps_tt), lines, steps=1500, every=1, extra="evdwl").thermo
        contact = thermo.iloc[:, -1]
        return mean_of_series(contact[50:] < contact[0] + 2 * links * eps_tt)

    by_plug, by_dock = filled("plug 200"), filled("dock 60")
    assert agree(by_plug, by_dock), (by_plug, by_dock)
    assert 0.2 < by_plug.value < 0.8
    assert max(by_plug.error, by_dock.error) < 0.05
