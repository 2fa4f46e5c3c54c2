from collections import Counter
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest
from scipy.stats import chisquare
from support.lammps import evaluate, run_deck, set_up
from support.plain_meshless import meshless_terms
from support.systems import jiggled

from pyclathrin import SimulationError, new, simulate
from pyclathrin.measure.statistics import statistical_inefficiency
from pyclathrin.models import meshless
from pyclathrin.run_folder.trajectory import Trajectory

LENGTH, REACH, STEEPEST = 1.15, 1.5, 10


def slide(group="all", temperature=1.0, more=""):
    return (
        f"fix slide {group} meshless/slide 1 type membrane_lipid temp {temperature} seed 5 {more}\n"
    )


def bonds_of(system):
    unwrapped = system.positions + system.images * system.box
    return np.linalg.norm(np.subtract(*unwrapped[system.bonds.T]), axis=1)


@pytest.mark.parametrize(("angle_k", "beads"), [(0.7, 3), (2.0, 4)])
def test_a_rod_among_frozen_particles_follows_its_enumerated_distribution(angle_k, beads, tmp_path):
    """They lie across the boundary. One more particle is near, but not in the group."""
    k_mb, k_r, splay, k, rest_angle, temperature = 3.0, 4.0, 0.14, 17.0, 2.4, 1.3
    row = [[1.1 * x - 1.6, 0, 0] for x in range(4)]
    places = [*row, *([x + 0.55, 0.95, 0] for x, _, _ in row[:3]), [0, -1, 0]]
    flat = meshless.from_arrays(places, 8 * [[0, 0, 1]], 9, rods=[range(beads)], k_mb=k_mb)
    system = jiggled(flat, 0.04, 0.3)
    apart = (system.positions[:, None] - system.positions + 4.5) % 9 - 4.5
    distances = np.linalg.norm(apart, axis=2)

    def energy(path):
        """Infinite for a rod that the moves do not make."""
        bonds = np.array(list(pairwise(path)))
        steps = apart[*bonds.T] / distances[*bonds.T, None]
        angles = angle_k * (-np.sum(steps[1:] * steps[:-1], axis=1) - np.cos(rest_angle)) ** 2
        if distances[*bonds.T].max() > REACH * LENGTH or angles.max() > STEEPEST * temperature:
            return np.inf
        bonded = np.zeros((8, 8))
        bonded[*bonds.T] = bonded[*bonds.T[::-1]] = 1
        terms = meshless_terms(
            replace(system, bonds=bonds, bond_types=0 * bonds[:, 0]),
            np.full(8, 5.0),
            k_mb * (1 + (k_r - 1) * bonded),
            splay * bonded,
            spring=(k, LENGTH),
        )
        return sum(terms.values()) + angles.sum()

    energies = {path: energy(path) for path in permutations(range(7), beads)}
    deck = (
        f"{set_up(system, tmp_path)}group some id 1:7\n{slide('some', temperature, 'attempts 400')}"
        f"bond_coeff 1 k {k} length {LENGTH} stiffness {k_mb * k_r} curvature {splay / 2}\n"
        f"angle_coeff 1 {angle_k} {np.degrees(rest_angle)}\ncompute energy all pe\n"
        "dump places all custom 1 places.dump id x y z\ndump_modify places sort id\n"
        "fix energy all ave/time 1 1 1 c_energy file energy.txt format ' %.15g'\nrun 3000\n"
    )
    run_deck(deck, tmp_path)
    paths = []
    for frame in Trajectory(tmp_path / "places.dump"):
        gaps = (frame.table("x y z")[:, None] - system.positions + 4.5) % 9 - 4.5
        sites = np.linalg.norm(gaps, axis=2).argmin(axis=1)
        assert sorted(sites) == list(range(8))
        assert sites[7] == 7
        paths.append(tuple(sites[:beads]))
    # Orientations went along with the places, or LAMMPS's energy would be another.
    measured = np.loadtxt(tmp_path / "energy.txt")[:, 1]
    np.testing.assert_allclose(measured, [energies[path] for path in paths], atol=2e-4)

    weights = np.exp((min(energies.values()) - np.array(list(energies.values()))) / temperature)
    expected, seen = len(paths) * weights / weights.sum(), Counter(paths)
    counts = np.array([seen[path] for path in energies])
    rare = expected <= max(8, expected[expected > 0].min())
    assert np.count_nonzero(~rare) > 8
    pooled = [[*own[~rare], own[rare].sum()] for own in (counts, expected)]
    assert chisquare(*pooled).pvalue > 0.001


def test_rods_stay_whole_across_the_boundary_and_momenta_stay_at_their_places():
    start = evaluate(
        meshless.tube(400, 14, rods=6, inclusions=20, k_r=1),
        "fix move all langevin/oriented temp 1 damp 1 seed 1 spin no\ntimestep 0.005\n",
        steps=600,
    ).system
    end = evaluate(start, slide(more="attempts 2000"), steps=5, extra="f_slide[1]")
    assert end.thermo["f_slide[1]"].iloc[-1] > 0.02
    moved = np.linalg.norm(end.system.positions - start.positions, axis=1) > 0.1
    assert moved[start.types == 2].any()
    assert not moved[start.types == 1].any()
    assert bonds_of(end.system).max() < REACH * LENGTH

    def by_place(system):
        table = np.hstack(
            [system.positions, system.velocities, system.angular_momenta, system.directors]
        )
        return table[np.argsort(table[:, 0])]

    np.testing.assert_allclose(by_place(end.system), by_place(start), atol=1e-9)


def test_a_rod_with_a_bead_outside_the_group_stays():
    sheet = jiggled(meshless.sheet(200, rods=1, k_r=1), 0.03, 0.03)
    bead = np.flatnonzero(sheet.types == 2)[4] + 1
    lines = f"group one id {bead}\ngroup rest subtract all one\n"
    rates = [
        evaluate(sheet, lines + slide(group), steps=9, extra="f_slide[1]").thermo.iloc[-1, -1]
        for group in ("all", "rest")
    ]
    assert rates[0] > 0
    assert rates[1] == 0


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("pair_coeff 3 3 epsilon 5 stiffness 11", "types 1 and 3 must have the same pair_coeff"),
        ("set type 3 mass 2", "differ in mass or size"),
        ("angle_style harmonic\nangle_coeff 1 10 180", "can follow no other style"),
        ("neigh_modify exclude type 1 3", "cannot follow neigh_modify exclude"),
        ("change_box all triclinic", "orthogonal box"),
        ("group rods type 3\nfix pull rods addforce 1 0 0", r"fix pull \(addforce\) may treat"),
        ("fix hold all spring/self 1", r"fix hold \(spring/self\) may treat.*'unfix slide'"),
        ("group lipids type 1\nfix move lipids nve/oriented", r"fix move \(nve/oriented\) may"),
    ],
)
def test_what_it_cannot_sample_is_refused(lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(meshless.sheet(200, rods=2), f"{lines}\n{slide()}", steps=1)


def test_a_wall_that_all_particles_feel_is_no_obstacle():
    wall = "region ball sphere 0 0 0 500\nfix wall all wall/region ball harmonic 1 1 1\n"
    sheet = jiggled(meshless.sheet(200, rods=2, k_r=1), 0.03, 0.03)
    assert evaluate(sheet, wall + slide(), steps=5, extra="f_slide[1]").thermo.iloc[-1, -1] > 0


def test_two_ranks_are_refused_by_the_fix_and_go_without_it_in_the_deck(tmp_path):
    with pytest.raises(SimulationError, match="runs on one rank only"):
        evaluate(meshless.sheet(200, rods=2), slide(), steps=1, ranks=2)
    knobs = {"n": 400, "length": 14, "rods": 4, "steps": 100, "sampling": "equilibrium"}
    assert simulate(new("rod-tube", tmp_path, **knobs), ranks=2).thermo["step"].iloc[-1] == 100


def test_sliding_agrees_with_plain_dynamics(tmp_path):
    """Every bond is made by a slide many times over, so a bias would show in their energy."""

    def energies(name, slide_every):
        knobs = {"n": 300, "length": 14, "rods": 6, "k_r": 2, "c_rod": 0.2, "steps": 30_000}
        folder = new(
            "rod-tube", tmp_path / name, sampling="equilibrium", slide_every=slide_every, **knobs
        )
        thermo = simulate(folder).thermo[100:]
        for series in (thermo["rod_stretch"], thermo["rod_bend"]):
            yield series.mean(), series.var() * statistical_inefficiency(series) / len(series)

    for slid, plain in zip(energies("slid", 5), energies("plain", 10**6), strict=True):
        error = np.sqrt(slid[1] + plain[1])
        assert error < 0.04 * plain[0]
        assert slid[0] == pytest.approx(plain[0], abs=4 * error)


def test_strongly_curved_rods_survive_their_straight_start_at_the_long_step(tmp_path):
    knobs = {"n": 1200, "length": 24, "rods": 36, "c_rod": 0.43, "steps": 800}
    run = simulate(new("rod-tube", tmp_path, sampling="equilibrium", **knobs))
    assert run.thermo["rod_bend"].iloc[-1] < 0.05 * run.thermo["rod_bend"].iloc[0]
