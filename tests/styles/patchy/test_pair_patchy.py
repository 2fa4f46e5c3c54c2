from itertools import combinations_with_replacement

import numpy as np
import pytest
from support.lammps import evaluate
from support.plain_patchy import pair_energies
from support.style_matrix import Case, StyleMatrix, assert_same
from support.systems import jiggled

from pyclathrin import SimulationError
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables

PATCH_PAIRS = {(1, 2): ("B1", "C1"), (1, 3): ("B2", "D1"), (2, 4): ("C2", "E1")}


def coefficients(a, b):
    """None of them the paper's, and all different for each pair of types."""
    low, high = sorted((a, b))
    c = {"epsilon": 2.3 + 0.4 * low + 0.3 * high, "sigma": 0.93 + 0.01 * (low + high)}
    if (low, high) in PATCH_PAIRS:
        names = PATCH_PAIRS[low, high][:: 1 if a < b else -1]
        c["patches"] = [(tables.PATCHES[name], tables.PATCH_TWIST[name[0]]) for name in names]
        c |= {
            "attraction": 0.7 + 0.2 * high,
            "cone": (0.1 * low, 0.37),
            "twist": (0.05, 0.6 * high),
        }
    return c


def coefficient_commands(style=""):
    lines = []
    for a, b in combinations_with_replacement(range(5), 2):
        c = coefficients(b, a)  # LAMMPS will swap the two types
        words = [f"pair_coeff {b + 1} {a + 1} {style} epsilon {c['epsilon']} sigma {c['sigma']}"]
        if "patches" in c:
            words += ["attraction", c["attraction"], "cone", *c["cone"], "twist", *c["twist"]]
            for kind, (direction, twist) in zip((b, a), c["patches"], strict=True):
                words += ["patch", kind + 1, *(3 * x for x in direction), *twist]
        lines.append(" ".join(map(str, words)) + "\n")
    return "".join(lines)


@pytest.fixture(scope="module")
def case():
    bonds = "bond_style zero\nbond_coeff * 1.0\ncomm_modify cutoff 3.0\n"
    return Case(
        jiggled(patchy.cage("mini-coat", box=15.5), shift=0.05, turn=0.15),
        lambda precision: (
            f"{bonds}pair_style patchy precision {precision}\n{coefficient_commands()}"
        ),
        lambda system: sum(r + a for _, _, r, a in pair_energies(system, coefficients)),
        "pair_style hybrid/overlay lj/cut 2.5 patchy\npair_coeff 2 3 lj/cut 0.0 1.0\n"
        + coefficient_commands("patchy"),
    )


class TestMatrix(StyleMatrix):
    pass


@pytest.mark.parametrize(("ranks", "newton"), [(1, "on"), (2, "off")])
def test_compute_pair_splits_the_energy(case, ranks, newton):
    lines, before = "compute parts all pair patchy\n", f"newton {newton}"
    row = case.state(None, lines, extra="c_parts[*]", ranks=ranks, before=before).thermo.iloc[0]
    expected = np.sum([parts for _, _, *parts in pair_energies(case.system, coefficients)], axis=0)
    np.testing.assert_allclose(row[["c_parts[1]", "c_parts[2]"]], expected, rtol=1e-11)


def test_a_type_can_bind_itself(case):
    patch = (tables.PATCHES["B1"], tables.PATCH_TWIST["B"])
    c = {"epsilon": 2.0, "sigma": 1.0}
    sticky = c | {"attraction": 1, "cone": (0.6, 0.8), "twist": (2, 1), "patches": [patch, patch]}
    lines = "pair_coeff * * epsilon 2\npair_coeff 2 2 epsilon 2 cone 0.6 0.8 twist 2 1 patch 2 "
    state = case.state(None, lines + " ".join(map(str, np.ravel(patch))) + "\n")
    parts = list(pair_energies(case.system, lambda a, b: sticky if a == b == 1 else c))
    assert sum(attraction for *_, attraction in parts) < -1
    assert state.energy == pytest.approx(sum(r + a for _, _, r, a in parts), rel=1e-11)


def test_two_identical_sets_of_types_act_as_one():
    one = jiggled(patchy.cage("mini-coat"), 0.02, 0.02)
    hubs = one.types == 0
    halves = [
        patchy.from_poses(
            one.positions[hubs][k::2], one.quaternions[hubs][k::2], one.box, name=name
        )
        for k, name in enumerate(["even", "odd"])
    ]
    same_name = patchy.from_poses(
        *(np.vstack([a[hubs][::2], a[hubs][1::2]]) for a in (one.positions, one.quaternions)),
        one.box,
    )
    assert_same(evaluate(halves[0] + halves[1]), evaluate(same_name))


def test_fix_adapt_ramps_the_strengths(case):
    lines = (
        "variable e equal 1+step\nvariable a equal 0.25*step\n"
        "fix ramp all adapt 1 pair patchy epsilon * * v_e pair patchy attraction * * v_a\n"
    )

    def ramped(a, b):
        return coefficients(a, b) | {"epsilon": 3.0, "attraction": 0.5}

    expected = sum(r + a for _, _, r, a in pair_energies(case.system, ramped))
    assert case.state(None, lines, steps=2).energy == pytest.approx(expected, rel=1e-11)


PATCHES = "patch 2 1 0 0 0 1 0 patch 3 1 0 0 0 1 0"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("pair_style patchy precision half", "mixed or double, not 'half'"),
        ("pair_coeff 1 1 epsilom 1", "unknown keyword 'epsilom'; expected one of epsilon"),
        ("pair_coeff 1 1 sigma 1", "'epsilon' is required"),
        ("pair_coeff 1 1 epsilon", "a value for 'epsilon' is missing"),
        ("pair_coeff 1 1 epsilon -1", "'epsilon' must not be negative"),
        ("pair_coeff 1 1 epsilon nan", "'epsilon' needs a number"),
        (f"pair_coeff 2 3 epsilon 1 cone 17 11 {PATCHES}", "in radians"),
        (f"pair_coeff 2 4 epsilon 1 {PATCHES}", "types 2 and 4 need at least one 'patch'"),
        ("pair_coeff 2 2 epsilon 1 patch 2 0 0 0 0 1 0", "zero length"),
        ("pair_coeff 2 2 epsilon 1 patch 2 1 0 0 1 0.1 0", "twist angle is undefined"),
        (
            "pair_style none\npair_style patchy\n"
            + "".join(f"pair_coeff {k} {k} epsilon 1\n" for k in range(1, 6)),
            "does not mix: give a pair_coeff for types 1 and 2",
        ),
        ("set atom 2 shape 0 0 0", "atom 2 has no orientation at step 0"),
    ],
)
def test_errors(case, lines, message):
    with pytest.raises(SimulationError, match=message):
        case.state(None, lines + "\nrun 0\n")
