import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.lammps import evaluate
from support.plain_patchy import radial_parts
from support.style_matrix import Case, StyleMatrix
from support.systems import jiggled, moved, placed

from pyclathrin import SimulationError
from pyclathrin.core.arrays import nearest_image
from pyclathrin.models import meshless, stock

# A membrane's three types stand between two types of beads, so a bead is first and last in a pair.
LAWS = {
    0: {"epsilon": 2.3, "sigma": 0.95, "attraction": 0.8, "side": "positive", "onset": 0.7},
    4: {"epsilon": 1.7, "sigma": 1.05, "attraction": 1.3, "side": "negative", "onset": 0.9},
}
MEMBRANE = [1, 2, 3]


def parts(system, laws=LAWS):
    total, particles = np.zeros(2), np.flatnonzero(np.isin(system.types, MEMBRANE))
    directors = Rotation.from_quat(system.quaternions, scalar_first=True).apply([1, 0, 0])
    for kind, law in laws.items():
        for bead in system.positions[system.types == kind]:
            offsets = nearest_image(bead - system.positions[particles], system.box)
            for k in np.flatnonzero(np.linalg.norm(offsets, axis=1) < 2):
                distance = np.linalg.norm(offsets[k])
                core, well = radial_parts(distance / law["sigma"], law["epsilon"])
                t = offsets[k] @ directors[particles[k]] / distance / law["onset"]
                t = {"positive": t, "negative": -t, "both": 1, "neither": 0}[law["side"]]
                total += [
                    core,
                    law["attraction"] * well * np.polyval([-2, 3, 0, 0], np.clip(t, 0, 1)),
                ]
    return total


def coefficients(style="", laws=LAWS):
    lines = [f"pair_coeff * * {style} epsilon 0"]
    for kind, law in laws.items():
        types = "1 2*4" if kind == 0 else "2*4 5"
        words = " ".join(f"{key} {value}" for key, value in law.items())
        lines.append(f"pair_coeff {types} {style} {words} bead {kind + 1}")
    return "\n".join([*lines, ""])


@pytest.fixture(scope="module")
def case():
    box, random = [16.0] * 3, np.random.default_rng(2)
    vesicle = meshless.vesicle(200, inclusions=50)
    vesicle = placed(vesicle, vesicle.unwrapped - vesicle.box / 2 + 8, box=box)

    def beads(name):
        sides = random.choice([-1.05, 1.05], (40, 1))
        near = random.choice(200, 40, replace=False)
        return stock.spheres(
            vesicle.positions[near] + sides * vesicle.directors[near], box, name=name
        )

    idle = "bond_style zero\nbond_coeff *\nangle_style zero\nangle_coeff *\n"
    return Case(
        jiggled(beads("first") + vesicle + beads("last"), shift=0.03, turn=0.4),
        lambda precision: (
            f"{idle}pair_style meshless/contact precision {precision}\n{coefficients()}"
        ),
        lambda system: parts(system).sum(),
        "pair_style hybrid/overlay lj/cut 2.5 meshless/contact\npair_coeff 2 3 lj/cut 0.0 1.0\n"
        + coefficients("meshless/contact"),
    )


class TestMatrix(StyleMatrix):
    pass


def test_the_other_sides_and_the_two_terms(case):
    laws = {0: LAWS[0] | {"side": "both"}, 4: LAWS[4] | {"side": "neither"}}
    lines = coefficients(laws=laws) + "compute parts all pair meshless/contact\n"
    row = case.state(None, lines, extra="c_parts[*]").thermo.iloc[0]
    np.testing.assert_allclose(row[["c_parts[1]", "c_parts[2]"]], parts(case.system, laws))


def test_fix_adapt_switches_the_attraction(case):
    lines = "variable g equal 0.25\nfix g all adapt 1 pair meshless/contact attraction 1 2*4 v_g\n"
    expected = parts(case.system, LAWS | {0: LAWS[0] | {"attraction": 0.25}}).sum()
    assert case.state(moved(case.system), lines).energy == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("1 2 epsilon 1 side positive", "needs 'bead' to name one of the types 1 and 2"),
        ("1 1 epsilon 1 side negative bead 1", "needs 'bead'"),
        ("1 2 epsilon 1 side above", "'side' is neither, positive"),
        ("1 2 epsilon 1 onset 1.5", "cannot be above 1"),
    ],
)
def test_errors(case, arguments, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(case.system, f"pair_style meshless/contact\npair_coeff {arguments}\n")
