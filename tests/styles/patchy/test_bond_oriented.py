import numpy as np
import pytest
from support.plain_patchy import bond_energies
from support.style_matrix import Case, StyleMatrix
from support.systems import jiggled, moved

from pyclathrin import SimulationError
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables


def coefficients(kind):
    """None of the strengths the paper's, and all different for each bond type."""
    bond = patchy.PUBLISHED.bond_types[kind]
    ends = [
        (bond.outward, tables.BOND_TWIST[bond.inner]),
        (bond.inward, tables.BOND_TWIST[bond.outer]),
    ]
    strengths = {"k": 900 + 70 * kind, "bend": 310 + 40 * kind, "twist": 170 - 15 * kind}
    return strengths | {"length": 0.8 + 0.01 * kind, "ends": ends}


def coefficient_commands(style=""):
    lines = []
    for kind, bond in enumerate(patchy.PUBLISHED.bond_types):
        c = coefficients(kind)
        words = ["bond_coeff", kind + 1, style]
        words += [f"{name} {c[name]}" for name in ("twist", "k", "bend", "length")]
        words += ["to", tables.BEADS.index(bond.outer) + 1, *np.ravel(c["ends"][1])]
        words += ["from", tables.BEADS.index(bond.inner) + 1, *np.ravel(c["ends"][0])]
        lines.append(" ".join(map(str, words)) + "\n")
    return "".join(lines)


@pytest.fixture(scope="module")
def case():
    pairs = "pair_style zero 2.0 nocoeff\npair_coeff * *\n"
    return Case(
        jiggled(patchy.cage("mini-coat", box=15.5), shift=0.04, turn=0.07),
        lambda precision: (
            f"{pairs}bond_style oriented precision {precision}\n{coefficient_commands()}"
        ),
        lambda system: np.sum(list(bond_energies(system, coefficients))),
        "bond_style hybrid oriented\n" + coefficient_commands("oriented"),
    )


class TestMatrix(StyleMatrix):
    pass


@pytest.mark.parametrize(("ranks", "newton"), [(1, "on"), (2, "off")])
def test_compute_splits_the_energy(case, ranks, newton):
    lines, before = "compute parts all oriented/energy\n", f"newton {newton}"
    thermo = case.state(None, lines, extra="c_parts[*]", ranks=ranks, before=before).thermo
    expected = np.sum(list(bond_energies(case.system, coefficients)), axis=0)
    np.testing.assert_allclose(thermo.filter(like="c_parts").iloc[0], expected, rtol=1e-11)


def test_compute_bond_local_gets_each_energy(case):
    lines = "compute each all bond/local engpot\ncompute most all reduce max c_each inputs local\n"
    thermo = case.state(case.across_boundary, lines, extra="c_most").thermo
    expected = max(map(sum, bond_energies(case.system, coefficients)))
    assert thermo["c_most"][0] == pytest.approx(expected, rel=1e-10)


def test_fix_adapt_ramps_the_stiffness(case):
    lines = "variable b equal 50*step\nfix ramp all adapt 1 bond oriented bend * v_b\n"
    expected = np.sum(list(bond_energies(case.system, lambda k: coefficients(k) | {"bend": 100})))
    assert case.state(None, lines, steps=2).energy == pytest.approx(expected, rel=1e-11)


def test_a_broken_bond_stops_the_run(case):
    shifts = np.zeros((len(case.system), 3))
    shifts[4] = 2.0
    with pytest.raises(SimulationError, match=r"bond of atoms 4 and 5 is \S+ long at step 0"):
        case.state(moved(case.system, shifts))


def test_a_short_ghost_cutoff_stops_the_run(case):
    lines = "pair_style zero 0.1\npair_coeff * *\nneighbor 0.05 bin\n"
    with pytest.raises(SimulationError, match=r"atoms \d+ and \d+ .* step 0.*comm_modify cutoff"):
        case.state(case.across_boundary, lines)


SPRINGS = "bond_coeff 4 k 1 length 1 bend 1 twist 1"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("bond_coeff 1 k 1 length 1 bend 1", "'twist' is required"),
        (f"{SPRINGS} from 2 1 0 0 0 1 0 to 9 1 0 0 0 1 0", "no atom type 9"),
        (f"{SPRINGS} from 2 1 0 0 2 0 0 to 3 1 0 0 0 1 0", "twist angle is undefined"),
        (f"{SPRINGS} from 2 1 0 0 0 1 0 to 5 1 0 0 0 1 0", "goes from type 2 to type 5"),
        ("set atom 7 shape 0 0 0", "atom 7 has no orientation at step 0"),
    ],
)
def test_errors(case, lines, message):
    with pytest.raises(SimulationError, match=message):
        case.state(None, lines + "\nrun 0\n")
