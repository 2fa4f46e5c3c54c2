"""Meshes so small that all their triangulations can be listed, and checks against that list."""

from dataclasses import replace

import numpy as np
import pytest

from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import triangulated
from pyclathrin.run_folder.thermo import read_thermo
from support.lammps import run_deck, set_up
from support.plain_mesh import Mesh, fene
from support.systems import jiggled, placed

KT = 1.3
BATH = f"temp {KT} seed 7"
SPRINGS = "tether/fene 1.1 1.0 1.6"
NO_PAIRS = "pair_style zero 1.0\npair_coeff * *\n"
BOX = np.full(3, 12.0)


def tiny(points, triangles):
    count, template = len(points), triangulated.vesicle(12, box=BOX)
    per_particle = "types molecules positions images quaternions velocities angular_momenta"
    cut = replace(
        template,
        angles=np.array(triangles),
        angle_types=np.zeros(len(triangles), dtype=int),
        **{name: getattr(template, name)[:count] for name in per_particle.split()},
    )
    return placed(cut, BOX / 2 + points)


def wheel():
    """Two inner vertices in a ring of five."""
    angles = 2 * np.pi * np.arange(5) / 5
    ring = np.column_stack([np.cos(angles), np.sin(angles), [0.2, -0.1, 0.1, 0.0, -0.2]])
    points = np.vstack([ring, [[0.45, 0.3, 0.25], [-0.4, -0.3, 0.1]]])
    return tiny(
        points, [(0, 1, 5), (1, 2, 5), (2, 6, 5), (2, 3, 6), (3, 4, 6), (4, 5, 6), (4, 0, 5)]
    )


def pyramid():
    points = [[1.1, 0, 0.1], [0, 0.9, -0.2], [-1.0, 0.2, 0], [0.1, -1.2, 0.1], [0.35, 0.3, 0.3]]
    return tiny(np.array(points), [(k, (k + 1) % 4, 4) for k in range(4)])


def octahedron():
    points = np.vstack([np.eye(3), -np.eye(3)]) * [0.8, 0.9, 1.0]
    upper = [(0, 1, 2), (1, 3, 2), (3, 4, 2), (4, 0, 2)]
    return jiggled(tiny(points, upper + [(b, a, 5) for a, b, _ in upper]), 0.08, 0)


def state_of(triangles):
    return frozenset(tuple(np.roll(t, -np.argmin(t)).tolist()) for t in triangles)


def next_states(state, border_moves):
    """Those that are one flip, or one border move, away."""
    apex = {(t[k - 2], t[k - 1]): t[k] for t in state for k in range(3)}
    border = {a: b for a, b in apex if (b, a) not in apex}

    def linked(a, b):
        return (a, b) in apex or (b, a) in apex

    for (a, b), c in apex.items():
        if not border_moves and (d := apex.get((b, a))) is not None and not linked(c, d):
            yield state - state_of([(a, b, c), (b, a, d)]) | state_of([(d, c, a), (c, d, b)])
        if border_moves and border.get(a) == b:
            if c not in border:
                yield state - state_of([(a, b, c)])
            if not linked(a, border[b]):
                yield state | state_of([(a, border[b], b)])


def enumerated(system, energy, kinds):
    """The Boltzmann weights of all the states that the moves can reach."""
    weights, waiting = {}, [state_of(system.triangles)]
    while waiting:
        if (state := waiting.pop()) not in weights:
            with np.errstate(invalid="ignore"):
                weights[state] = np.nan_to_num(
                    np.exp(-energy(Mesh(system.unwrapped, list(state))) / KT)
                )
            if weights[state] > 0:
                waiting += [other for kind in kinds for other in next_states(state, kind)]
    return {state: weight / sum(weights.values()) for state, weight in weights.items()}


def thermo_of(system, lines, columns, steps, folder, every=1, ranks=1):
    output = f"thermo_style custom step {columns}\nthermo_modify norm no format float %.12g\n"
    deck = f"{set_up(system, folder)}{lines}\n{output}thermo {every}\nrun {steps}\n"
    run_deck(deck, folder, ranks)
    return read_thermo(folder / "log.lammps").iloc[steps // every // 20 :]


def assert_mean(series, expected, precision):
    found = mean_of_series(series)
    assert 4 * found.error < precision
    assert found.value == pytest.approx(expected, abs=4 * found.error)


def assert_samples(system, lines, energy, kinds, folder):
    """With frozen vertices the energy tells the state, but for which way it faces."""
    exact = {state: p for state, p in enumerated(system, energy, kinds).items() if p > 0}
    energies = [round(energy(Mesh(system.unwrapped, list(state))), 7) for state in exact]
    levels, level_of = np.unique(energies, return_inverse=True)
    odds = np.bincount(level_of, list(exact.values()))
    lines = f"{NO_PAIRS}angle_style mesh precision double\n{lines}"
    seen = thermo_of(system, lines, "pe", 8000, folder)["pe"].to_numpy()
    states = np.searchsorted((levels[1:] + levels[:-1]) / 2, seen)
    np.testing.assert_allclose(seen, levels[states], atol=1e-6)
    likely = np.argsort(-odds)[:8]
    assert odds[likely].min() > 0.003
    for state in likely:
        assert_mean(states == state, odds[state], precision=0.03)
    assert_mean(seen, odds @ levels, precision=0.25)


def springs(mesh):
    return fene(mesh.lengths, 1.1, 1.0, 1.6).sum()
