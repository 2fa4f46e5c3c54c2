"""pair_style mesh/contact, and the zone from which fix mesh/frame keeps beads."""

from functools import cache

import numpy as np
import pytest
from support.lammps import evaluate
from support.plain_contact import contact_energy, zone_energy
from support.plain_mesh import Mesh, fene, frame_distance, wall
from support.style_matrix import Case, StyleMatrix, assert_same
from support.systems import jiggled, placed
from support.tiny_meshes import (
    BATH,
    BOX,
    KT,
    SPRINGS,
    assert_mean,
    assert_samples,
    pyramid,
    springs,
    thermo_of,
    wheel,
)

from pyclathrin import SimulationError
from pyclathrin.models import stock, triangulated

TIP = {"epsilon": 1.7, "sigma": 0.9, "attraction": 1.3, "side": "positive", "area": 0.39}
LEG = {"epsilon": 0.6, "sigma": 1.1}


def words(law):
    return " ".join(f"{key} {value}" for key, value in law.items())


def pair_lines(*laws, style="hybrid"):
    lines = [f"pair_style {style} zero 0.5 mesh/contact", "pair_coeff * * zero"]
    lines += [f"pair_coeff 1 {k} mesh/contact {words(law)}" for k, law in enumerate(laws, 2)]
    return "\n".join([*lines, "comm_modify cutoff 4.3", ""])


def with_beads(membrane, *groups):
    for number, beads in enumerate(groups):
        membrane += stock.spheres(beads, membrane.box, name=f"beads{number}")
    return membrane


def beads_of(system, number=0):
    return system.unwrapped[system.select(f"beads{number}")]


def saddle():
    """With tips and legs on both sides."""
    sheet = triangulated.framed_sheet(48, box=14, boundary="fixed")
    random = np.random.default_rng(3)

    def lifted(points, by):
        x, y = (points[:, :2] - 7).T
        return np.column_stack([points[:, :2], 7 + 0.06 * (x * x - y * y) + by])

    def beads(count):
        heights = random.uniform(0.95, 1.45, count) * (-1) ** np.arange(count)
        return lifted(random.uniform(5.2, 8.8, (count, 2)), heights)

    curved = jiggled(placed(sheet, lifted(sheet.unwrapped, 0)), 0.04, 0)
    return with_beads(curved, beads(14), beads(8))


@cache
def case_of(side):
    tip = TIP | {"side": side}
    terms = "tether/fene 31.0 0.9 0.7 bending/dihedral 5.1"

    def styles(precision):
        return (
            pair_lines(tip, LEG)
            + f"angle_style mesh precision {precision}\nangle_coeff * {terms}\n"
        )

    def total(system):
        mesh = Mesh(system.unwrapped, system.triangles)
        return (
            fene(mesh.lengths, 31.0, 0.9, 0.7).sum()
            + 5.1 * mesh.dihedral()
            + contact_energy(mesh, beads_of(system, 0), **tip)
            + contact_energy(mesh, beads_of(system, 1), **LEG)
        )

    overlay = pair_lines(tip, LEG, style="hybrid/overlay")
    return Case(saddle(), styles, total, overlay, False, newton_pair="on", newton_bond="on")


class TestContact(StyleMatrix):
    @pytest.fixture
    def case(self):
        return case_of("positive")

    def test_restart_keeps_styles_and_coefficients(self, case, base):
        """LAMMPS keeps no coefficients under hybrid, so the style is alone here."""
        sheet, beads = triangulated.vesicle(12, box=14), [[7, 7, 9.0], [5.0, 7, 7]]
        lines = (
            f"pair_style mesh/contact\npair_coeff * * {words(TIP)}\n"
            "neigh_modify exclude type 1 1 exclude type 2 2\n"
        )
        again = "write_restart a.restart\nclear\nread_restart a.restart\n" + lines.split("\n")[2]
        system = with_beads(sheet, beads)
        before = evaluate(system, lines)
        assert before.forces[-2:].any()
        assert_same(evaluate(system, lines + again + "\n"), before)


@pytest.mark.parametrize("side", ["negative", "both"])
def test_the_other_sides(side):
    case = case_of(side)
    assert case.base.energy == pytest.approx(case.energy(case.system), rel=1e-11)
    assert abs(case.base.energy - case_of("positive").base.energy) > 1


def test_the_side_is_that_of_a_closed_surface_however_crumpled():
    """Outside means a winding number of zero. Many closest points are on sharp edges and tips."""
    random = np.random.default_rng(0)
    ball = triangulated.vesicle(40, box=20)
    rays = ball.unwrapped - 10
    spiky = placed(ball, 10 + rays * random.uniform(0.4, 1.5, (len(ball), 1)))
    mesh, points = Mesh(spiky.unwrapped, spiky.triangles), random.uniform(7, 13, (3000, 3))
    nearest = np.linalg.norm(points[:, None] - mesh.x, axis=2).min(axis=1)
    points = points[(nearest > 0.57) & (nearest < 0.85)]  # in the well, out of the core
    a, b, c = np.moveaxis(mesh.x[mesh.triangles][None] - points[:, None, None], 2, 0)
    a, b, c = (ray / np.linalg.norm(ray, axis=2, keepdims=True) for ray in (a, b, c))
    angles = np.arctan2(np.sum(a * np.cross(b, c), 2), 1 + np.sum(a * b + b * c + c * a, 2))
    outside = np.abs(angles.sum(axis=1)) < np.pi
    lines = pair_lines(TIP | {"sigma": 0.5}) + "angle_coeff 1 tether/fene 1 1 2\n"
    attracted = evaluate(with_beads(spiky, points), lines).own_energy[len(ball) :] < 0
    assert 50 < outside.sum() < len(points) - 50
    np.testing.assert_array_equal(attracted, outside)


def test_a_bead_that_crosses_the_surface_changes_its_side():
    """Small enough to pass between vertices, and sooner than the neighbour list is rebuilt."""
    sheet = triangulated.framed_sheet(48, box=14, boundary="fixed")
    middle = sheet.positions[sheet.triangles[len(sheet.triangles) // 2]].mean(axis=0)
    system = with_beads(sheet, [middle + np.array([0, 0, 0.1])])
    lines = pair_lines(TIP | {"sigma": 0.45}) + "fix go beads0 move linear 0 0 -0.04\ntimestep 1\n"
    energies = evaluate(system, lines, steps=5, every=1).thermo["pe"]
    assert (energies[:3] < -1).all()
    assert (energies[3:].abs() < 1e-4).all()


def test_fix_adapt_switches_the_attraction():
    case = case_of("positive")
    lines = "variable on equal 0.4\nfix on all adapt 1 pair mesh/contact attraction 1 2 v_on\n"
    expected = case.state(None, pair_lines(TIP | {"attraction": 0.4}, LEG))
    assert_same(case.state(None, lines), expected)


BEADS = BOX / 2 + np.array([[0.5, 0.2, 1.25], [-0.7, -0.5, 1.1], [0.2, -0.6, -0.85]])
STICKY = TIP | {"epsilon": 1.1, "attraction": 1.5, "side": "both"}


@pytest.mark.parametrize("bending", ["dihedral", "laplacian"])
def test_flips_feel_the_areas(bending, tmp_path):
    def energy(mesh):
        return (
            springs(mesh) + 0.7 * getattr(mesh, bending)() + contact_energy(mesh, BEADS, **STICKY)
        )

    lines = (
        f"{pair_lines(STICKY)}angle_coeff 1 {SPRINGS} bending/{bending} 0.7\n"
        f"fix flip mesh mesh/flip 1 {BATH} attempts 10"
    )
    assert_samples(with_beads(wheel(), BEADS), lines, energy, [False], tmp_path)


def test_border_moves_feel_the_areas(tmp_path):
    def energy(mesh):
        held = 0.4 + wall(frame_distance(mesh.x[mesh.border], BOX, 5.0, width=0.6), 9, 0.6)
        bent = 0.8 * mesh.dihedral(clamped=True)
        return springs(mesh) + bent + held.sum() + contact_energy(mesh, BEADS, **STICKY)

    lines = (
        f"{pair_lines(STICKY)}angle_coeff 1 {SPRINGS} bending/dihedral 0.8\n"
        f"fix frame mesh mesh/frame 1 {BATH} energy 0.4 inset 5 band 0.6 4 wall 9 0.6 "
        f"shifts 0 1 border 300\nfix flip mesh mesh/flip 1 {BATH} attempts 5"
    )
    assert_samples(with_beads(pyramid(), BEADS), lines, energy, [True, False], tmp_path)


ZONE = {"inward": 0.9, "outward": 1.2, "height": 3.0, "epsilon": 0.8, "sigma": 0.7}
EXCLUDE = "exclude beads0 zone {inward} {outward} {height} repulsion {epsilon} {sigma}".format(
    **ZONE
)


def round_the_zone(inset):
    """Beads at its faces, edges and corners."""
    sheet = jiggled(triangulated.framed_sheet(48, box=14, boundary="fixed"), 0.03, 0)
    points = np.random.default_rng(1).uniform([0, 0, 5], [14, 14, 9], (1500, 3))
    with np.errstate(all="ignore"):
        energies = np.array([zone_energy(p[None], sheet.box, inset, **ZONE) for p in points])
    return with_beads(sheet, points[(energies > 0) & (energies < 1)])


def test_the_forces_of_the_zone():
    system, no_pairs = round_the_zone(3.9), "pair_style zero 1\npair_coeff * *\n"
    lines = f"{no_pairs}fix frame mesh mesh/frame 1 {BATH} energy 0 inset 3.9"
    kept, free = (evaluate(system, f"{lines} {option}\n") for option in (EXCLUDE, ""))

    def energy(beads):
        return zone_energy(beads, system.box, 3.9, **ZONE)

    beads = beads_of(system)
    assert len(beads) > 20
    assert kept.energy - free.energy == pytest.approx(energy(beads), rel=1e-10)
    step = 1e-6 * np.random.default_rng(0).normal(size=beads.shape)
    work = (energy(beads - step) - energy(beads + step)) / 2
    assert np.sum(kept.forces[-len(beads) :] * step) == pytest.approx(work, rel=1e-5)


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_frame_feels_the_beads_at_its_zone(ranks, tmp_path):
    sheet = jiggled(triangulated.framed_sheet(48, box=14, boundary="fixed"), 0.03, 0)
    # One bead in the hole and one outside leave the frame less room than its border does.
    system = with_beads(sheet, [[7 + 2.0, 7.3, 7.8], [6.1, 7 - 6.0, 6.5], [9.2, 7, 8.55]])
    border = sheet.positions[Mesh(sheet.positions, sheet.triangles).border]
    insets = np.linspace(3.2, 4.6, 701)
    walls = np.array([wall(frame_distance(border, sheet.box, r)).sum() for r in insets])
    beads = np.array([zone_energy(beads_of(system), sheet.box, r, **ZONE) for r in insets])
    bare, expected = (np.average(insets, weights=np.exp(-u / KT)) for u in (walls, walls + beads))
    assert abs(bare - expected) > 0.05
    lines = (
        "pair_style zero 1.5\npair_coeff * *\n"
        f"fix frame mesh mesh/frame 1 {BATH} energy 0 border 0 shifts 300 0.05 {EXCLUDE}"
    )
    seen = thermo_of(system, lines, "f_frame[3]", 1500, tmp_path, ranks=ranks)
    assert_mean(seen["f_frame[3]"], expected, precision=0.02)


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ("pair_coeff 1 2 mesh/contact epsilon 1 side up", {}, "'side' is neither, positive"),
        ("pair_coeff 2 2 mesh/contact epsilon 1", {}, "one must be a vertex"),
        ("angle_style none", {}, "mesh/contact needs angle_style mesh"),
        ("", {"before": "newton off on"}, "needs newton on"),
        ("comm_modify cutoff 2.5", {"ranks": 2}, "comm_modify cutoff 4.01"),
        (f"fix f mesh mesh/mc 1 {BATH} step 0.1", {}, "energy of a single pair"),
        (f"fix f mesh mesh/frame 1 {BATH} energy 1 exclude nobody", {}, "no group 'nobody'"),
        (f"fix f mesh mesh/frame 1 {BATH} energy 1 exclude all", {}, "deep in the zone"),
        (f"fix f mesh mesh/frame 1 {BATH} energy 1 zone 0.5 0.5 9", {}, "at least twice as wide"),
        (f"fix f mesh mesh/frame 1 {BATH} energy 1 zone 2 2 15 exclude all", {}, "box is lower"),
    ],
)
def test_errors(lines, options, message):
    with pytest.raises(SimulationError, match=message):
        case_of("positive").state(None, lines + "\n", **options)
