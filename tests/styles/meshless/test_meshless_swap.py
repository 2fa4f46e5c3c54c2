from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.stats import chisquare
from support.lammps import evaluate
from support.plain_meshless import meshless_terms
from support.sites import TYPES, types_by_sweep
from support.systems import jiggled

from pyclathrin import SimulationError, new, simulate
from pyclathrin.models import meshless, patchy

SITES = 5
STATES = [np.isin(range(SITES), pair).astype(int) for pair in combinations(range(SITES), 2)]
SWEEPS = 6000


def swap(group="all", temperature=1.0, more=""):
    return f"fix swap {group} meshless/swap 1 {TYPES} temp {temperature} seed 5 {more}\n"


def assert_boltzmann(types, energies):
    """The energies are in kT, and must differ enough for a wrong one to show."""
    weights = np.exp(np.min(energies) - np.array(energies))
    expected = len(types) * weights / weights.sum()
    counts = [(types == state).all(axis=1).sum() for state in STATES]
    assert expected.min() > 5
    assert np.ptp(energies) > 1
    assert chisquare(counts, expected).pvalue > 0.001  # it also wants the same sum


@pytest.mark.parametrize("attraction", [0, 0.9])
def test_two_inclusions_on_five_sites_follow_their_enumerated_distribution(attraction, tmp_path):
    """They lie across the boundary, beside a rod and an inclusion that is not in the group."""
    k_mb, k_r, c_iso, temperature = 7.0, 1.6, 0.22, 1.3
    sites = [[-0.5, 0, 0], [0.6, 0, 0], [0, 1, 0], [0, -1, 0], [1.2, -1, 0]]
    others = [[1.2, 1, 0], [-1.2, 1, 0], [-1.7, 0, 0]]
    parameters = {"k_mb": k_mb, "k_r": k_r, "c_iso": c_iso}
    flat = meshless.from_arrays(
        sites + others, 8 * [[0, 0, 1]], 9, rods=[[6, 7]], inclusions=[0, 1, 5], **parameters
    )
    system = jiggled(flat, 0.03, 0.15)
    apart = (system.positions[:, None] - system.positions + 4.5) % 9 - 4.5
    wells = np.triu(-attraction * np.exp(-0.3 * (apart**2).sum(axis=2)), 1)

    def energy(state):
        bound = np.array([*state, 1, 0, 0])
        both = np.add.outer(bound, bound)
        stiffness = k_mb * (1 + (k_r - 1) * both / 2)
        terms = meshless_terms(system, np.full(8, 5.0), stiffness, c_iso * both)
        return (sum(terms.values()) + bound @ wells @ bound) / temperature

    overlay = (
        "pair_style hybrid/overlay meshless gauss 4.0\n"
        f"pair_coeff * * meshless epsilon 5 stiffness {k_mb}\n"
        f"pair_coeff 2 2 meshless epsilon 5 stiffness {k_mb * k_r} curvature {c_iso}\n"
        f"pair_coeff 2 2 gauss {attraction} 0.3\n"
    )
    lines = overlay * bool(attraction) + "group some id 1:5 7 8\n" + swap("some", temperature)
    types = types_by_sweep(system, lines, SWEEPS, tmp_path)[::2]
    assert (types[:, SITES:] == [1, 2, 2]).all()
    assert_boltzmann(types[:, :SITES], list(map(energy, STATES)))


def test_inclusions_feel_the_feet_of_a_coat(tmp_path):
    """The reference is LAMMPS's energy of each state, from the force kernels."""
    system = patchy.lattice(6, on=meshless.sheet(700, k_r=1))
    foot = system.positions[system.types == system.types.max()][0]
    sites = np.sort(np.argsort(np.linalg.norm(system.positions[:700] - foot, axis=1))[:SITES])
    ids = " ".join(map(str, sites + 1))
    sticky = (
        "pair_coeff triskelia_E membrane_inclusion meshless/contact epsilon 4.5 side positive "
        f"bead triskelia_E\ngroup some id {ids}\n"
    )

    def placed(state):
        return sticky + "".join(f"set atom {i + 1} type 2\n" for i in sites[state == 1])

    energies = [evaluate(system, placed(state)).energy for state in STATES]
    types = types_by_sweep(
        system, placed(STATES[0]) + swap("some", 1, "attempts 6"), 1200, tmp_path
    )
    assert_boltzmann(types[:, sites], energies)


def test_two_ranks_draw_the_same_types(tmp_path):
    tube = jiggled(meshless.tube(500, 14, rods=3, inclusions=100, k_r=2, c_iso=0.3), 0.03, 0.1)
    one, two = (types_by_sweep(tube, swap(), 8, tmp_path, ranks=ranks) for ranks in (1, 2))
    assert np.mean(one[-1] != one[-2]) > 0.1
    assert ((one == 1).sum(axis=1) == 100).all()
    np.testing.assert_array_equal(one, two)


@pytest.mark.parametrize(("inclusions", "accepted"), [(0, 0), (30, 1)])
def test_neutral_inclusions_always_move(inclusions, accepted):
    sheet = meshless.sheet(100, inclusions=inclusions, k_r=1)
    thermo = evaluate(sheet, swap(), steps=3, extra="f_swap[1]").thermo
    assert thermo["f_swap[1]"].iloc[-1] == accepted


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (swap(more="attempts 1e9"), "counts for each site"),
        (
            "pair_style hybrid meshless zero 1\npair_coeff * * meshless epsilon 5 stiffness 10\n"
            "pair_coeff 2 3 zero\n" + swap(),
            "must act on types 1 and 2 alike",
        ),
        ("neigh_modify exclude type 2 2\n" + swap(), "treats types 1 and 2 differently"),
        ("pair_style zero 1\npair_coeff * *\n" + swap(), "needs exactly one pair_style meshless"),
    ],
)
def test_what_it_cannot_sample_is_refused(lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(meshless.sheet(100, inclusions=5), lines, steps=1)


def test_swaps_agree_with_plain_dynamics(tmp_path):
    """Stiff inclusions attract each other, and their nearest neighbours soon settle."""

    def like_neighbours(frame):
        own = KDTree(frame.positions[frame.types == 1] % frame.box, boxsize=frame.box)
        return 2 * len(own.query_pairs(2.0)) / own.n

    def mean(name, **knobs):
        tube = {"n": 300, "length": 12, "rods": 0, "inclusions": 60, "dump_every": 200}
        run = simulate(new("rod-tube", tmp_path / name, sampling="equilibrium", **tube, **knobs))
        return np.mean([like_neighbours(frame) for frame in run.frames][10:])

    swapped = mean("swapped", k_r=3, steps=16_000, swap_every=20)
    # The attraction adds 0.4 neighbours, and runs of this length scatter by 0.06.
    assert mean("plain", k_r=3, steps=80_000, swap_every=10**6) == pytest.approx(swapped, abs=0.22)
    assert mean("neutral", k_r=1, steps=10_000, swap_every=20) < swapped - 0.22
