"""angle_style mesh and pair_style mesh/wall: energies and forces."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from support.lammps import evaluate
from support.plain_mesh import Mesh, fene, wall
from support.style_matrix import Case, StyleMatrix, assert_same
from support.systems import jiggled, moved, placed

from pyclathrin import SimulationError
from pyclathrin.models import triangulated

WALLS = "tether/wall 7.0 0.8 1.6"
FENE = "tether/fene 31.0 0.9 0.7"
REPULSION = "strength 9.0 onset 1.2 limit 0.4"


def walls(mesh):
    return wall(mesh.lengths - 0.8, 7.0, 0.8).sum()


def springs(mesh):
    return fene(mesh.lengths, 31.0, 0.9, 0.7).sum()


def closed():
    system = triangulated.vesicle(
        60, box=14, bending="helfrich", curvatures=(0, 0), types=np.arange(60) % 2
    )
    return jiggled(system, 0.05, 0)


def bowl():
    """Open, and curved."""
    system = triangulated.framed_sheet(48, box=14, boundary="fixed")
    x = system.unwrapped
    x[:, 2] += 0.05 * np.sum((x - 7) ** 2, axis=1)
    return jiggled(placed(system, x), 0.04, 0)


def helfrich_energy(mesh, system):
    return (
        walls(mesh)
        + 3.3 * mesh.helfrich(np.array([0.3, -0.7])[system.types])
        + 0.6 * (mesh.area - 48.0) ** 2
        + 0.8 * (mesh.volume - 0.9 * 48.0**1.5 / np.sqrt(36 * np.pi)) ** 2
        - 0.4 * mesh.volume
        + 1.7 * (mesh.integrated_curvature() - 22.0) ** 2
    )


CASES = {
    "helfrich": (
        closed,
        f"{WALLS} bending/helfrich 3.3 curvature mesh_vertex 0.3 curvature 2 -0.7 area 0.6 48 "
        "volume/reduced 0.8 0.9 pressure 0.4 area_difference 1.7 22",
        helfrich_energy,
    ),
    "dihedral": (
        bowl,
        f"{WALLS} bending/dihedral 5.1 area/triangle 0.7 0.41",
        lambda m, _: walls(m) + 5.1 * m.dihedral() + 0.7 * (m.area - 0.41 * len(m.areas)) ** 2,
    ),
    "laplacian": (
        bowl,
        f"{FENE} bending/laplacian 2.9",
        lambda m, _: springs(m) + 2.9 * m.laplacian(),
    ),
    "dihedral volume": (
        closed,
        f"{FENE} bending/dihedral 2.2 volume 0.3 30",
        lambda m, _: springs(m) + 2.2 * m.dihedral() + 0.3 * (m.volume - 30) ** 2,
    ),
    "open helfrich": (
        bowl,
        f"{FENE} bending/helfrich 4.0 curvature 1 0.2",
        lambda m, _: springs(m) + 4.0 * m.helfrich(0.2),
    ),
    "laplacian area difference": (
        closed,
        f"{WALLS} bending/laplacian 1.3 area_difference 0.9 27",
        lambda m, _: walls(m) + 1.3 * m.laplacian() + 0.9 * (m.integrated_curvature() - 27) ** 2,
    ),
}


@cache
def case_of(name):
    build, terms, energy = CASES[name]

    def styles(precision):
        return (
            f"pair_style mesh/wall\npair_coeff * * {REPULSION}\ncomm_modify cutoff 2.3\n"
            f"angle_style mesh precision {precision}\nangle_coeff * {terms}\n"
        )

    def total(system):
        mesh = Mesh(system.unwrapped, system.triangles)
        return energy(mesh, system) + wall(1.2 - mesh.distances(), 9.0, 0.8).sum()

    overlay = (
        f"pair_style hybrid/overlay mesh/wall zero 1.0\npair_coeff * * mesh/wall {REPULSION}\n"
        f"pair_coeff * * zero\nangle_style hybrid mesh\nangle_coeff 1 mesh {terms}\n"
    )
    return Case(build(), styles, total, overlay, has_torques=False, newton_bond="on")


class TestMesh(StyleMatrix):
    @pytest.fixture(params=["helfrich", "dihedral", "laplacian"])
    def case(self, request):
        return case_of(request.param)


@pytest.mark.parametrize("name", list(CASES)[3:])
def test_other_combinations(name):
    case, matrix = case_of(name), StyleMatrix()
    matrix.test_energy_matches_numpy(case, case.base, "")
    matrix.test_finite_differences(case, case.base, "shifts", "forces", 0)
    matrix.test_virial_is_the_response_to_strain(case)
    matrix.test_steps_that_tally_nothing_get_the_same_forces(case)


@pytest.mark.parametrize("bending", ["dihedral", "laplacian", "helfrich"])
def test_a_periodic_sheet_with_the_papers_coefficients(bending):
    flat = triangulated.sheet(56, bending=bending, bending_modulus=7.0)
    system = jiggled(flat, 0.03 if bending == "laplacian" else 0.05, 0)
    mesh = Mesh(system.positions, system.triangles, system.box)
    if bending == "laplacian":
        ratios = 0.35 / mesh.distances()[mesh.distances() < 0.35 * 2 ** (1 / 6)]
        expected = fene(mesh.lengths, 100, 0.5, 0.8).sum()
        expected += 40 * np.sum(ratios**12 - ratios**6 + 0.25)
    else:
        expected = wall(mesh.lengths - 1.15).sum() + wall(0.85 - mesh.distances()).sum()
        expected += (mesh.area - 112 * np.sqrt(3) / 4) ** 2
    assert evaluate(system).energy == pytest.approx(expected + 7 * getattr(mesh, bending)(), 1e-11)


def test_the_volume_of_a_periodic_tube():
    system = moved(triangulated.tube(200, pressure=0.5), [3.0, 15.0, 1.0])
    state = evaluate(system, "compute mesh all mesh\n", extra="c_mesh[*]")
    row = state.thermo.iloc[0]
    assert row["c_mesh[7]"] == pytest.approx(system.surface.volume, rel=1e-12)
    assert row["c_mesh[4]"] == pytest.approx(-0.5 * system.surface.volume, rel=1e-12)


def test_a_sphere_has_the_helfrich_energy_8_pi_kappa():
    def excess(n):
        state = evaluate(
            triangulated.vesicle(n, bending="helfrich", bending_modulus=13),
            "compute mesh all mesh\n",
            extra="c_mesh[2]",
        )
        return abs(state.thermo["c_mesh[2]"].iloc[0] / (8 * np.pi * 13) - 1)

    coarse, fine = excess(162), excess(2562)
    assert fine < min(coarse / 10, 0.002)


def test_values_follow_variables_and_two_meshes_stay_apart():
    first, second = closed(), triangulated.vesicle(42, box=14, name="small")
    system = first + moved(second, [6.0, 0, 0])
    terms = f"angle_coeff 1 {WALLS} volume 0.5 {{}} bending/helfrich {{}}\n"
    fixed = evaluate(system, terms.format(28, 4), steps=2)
    ramps = "variable v equal 30-step\nvariable k equal 2*step\n"
    assert_same(evaluate(system, ramps + terms.format("v_v", "v_k"), steps=2), fixed)
    alone = evaluate(first, terms.format(28, 4)).energy + evaluate(second).energy
    assert fixed.energy == pytest.approx(alone, rel=1e-6)  # steps are in mixed precision


def test_a_box_with_no_periods():
    system = closed()
    assert_same(evaluate(system, before="boundary s f f"), evaluate(system))


def stretched(system):
    x = system.unwrapped
    x[5] += x[5] - x.mean(axis=0)
    return placed(system, x)


def reversed_one(system):
    return replace(system, angles=np.vstack([system.angles[:1, ::-1], system.angles[1:]]))


def pinched(system):
    bow_tie = np.array([[0, 1, 2], [0, 3, 4]])
    return replace(system, angles=bow_tie, angle_types=system.angle_types[:2])


def scrambled_images(system):
    return replace(system, images=system.images + (np.arange(len(system)) == 3)[:, None])


@pytest.mark.parametrize(
    ("change", "lines", "message"),
    [
        (stretched, "", r"step 0, the tether between atoms (6 and \d+|\d+ and 6) is broken"),
        (reversed_one, "", "not a surface: .* wind opposite ways, at atom"),
        (pinched, "", "not one fan, at atom 1"),
        (scrambled_images, f"angle_coeff 1 {WALLS} pressure 1", "wrong image flags"),
        (lambda _: bowl(), f"angle_coeff 1 {WALLS} volume 1 1", "has a border"),
        (None, "pair_coeff * * strength 1 onset 2 limit 1", r"atoms \d+ and \d+ are .* apart"),
        (None, "angle_coeff 1 bending/dihedral 1", "'tether/wall' or 'tether/fene' is required"),
        (None, f"angle_coeff 1 {WALLS} {FENE}", "only one 'tether'"),
        (None, f"angle_coeff 1 {WALLS} curvature 1 1", "needs 'bending/helfrich'"),
        (None, f"angle_coeff 1 {WALLS} curvature", "a value for 'curvature' is missing"),
        (None, f"angle_coeff 1 {WALLS} bending/helfrich -1", "must not be negative"),
        (None, f"angle_coeff 1 {WALLS} pressure v_p", "no equal-style variable 'p'"),
        (None, "angle_coeff 1 tether/wall 1 5 8", "more than 16 long in x"),
    ],
)
def test_errors(change, lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(change(closed()) if change else closed(), lines + "\n")


def test_short_ghosts_and_newton_off_are_refused():
    with pytest.raises(SimulationError, match=r"comm_modify cutoff 1\.93"):
        evaluate(closed(), "comm_modify cutoff 1.0\n", ranks=2)
    with pytest.raises(SimulationError, match="needs newton on"):
        evaluate(closed(), before="newton off")
