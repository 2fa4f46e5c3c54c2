from dataclasses import replace

import numpy as np
import pytest
from support.lammps import evaluate

from pyclathrin import SimulationError
from pyclathrin.core.arrays import nearest_image
from pyclathrin.models import meshless

GROUPS = "group top id 1:5\ngroup low id 20:22\n"
SPRING, CENTRE = 7.0, 0.4


def bud():
    system = meshless.bud(4.0, n=400)
    noise = np.random.default_rng(0).normal(0, 0.05, system.positions.shape)
    return replace(system, positions=system.positions + noise)


def slab_radius(x, box):
    away = nearest_image(x - x[:5].mean(axis=0) + [0, 0, 8], box)
    weight = np.clip(1 - (away[:, 2] / 2) ** 2, 0, 1) ** 2
    weight *= np.clip(1 - (np.hypot(*away[:, :2].T) / 5) ** 4, 0, 1) ** 2
    out = away[:, :2] - np.average(away[:, :2], axis=0, weights=weight)
    return np.sqrt(weight @ (out**2).sum(axis=1) / (weight.sum() + 0.2) + 1e-4)


def above_sheet(x, box):
    centre = x[:5].mean(axis=0)
    weight = (np.sin(np.pi * (x[5:] - centre) / box)[:, :2] ** 2).mean(axis=1) ** 2
    return centre[2] - np.average(x[5:, 2], weights=weight)


COORDINATES = {
    "top {} distance low": lambda x, box: np.linalg.norm(x[:5].mean(0) - x[19:22].mean(0)),
    "top {} height low": lambda x, box: x[:5, 2].mean() - x[19:22, 2].mean(),
    "top {} sheet all": above_sheet,
    "all {} radius 2 at top offset -8 reach 5": slab_radius,
}


def fix(words):
    return GROUPS + f"fix bias {words.format(f'umbrella spring {SPRING} centre {CENTRE}')}\n"


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("words", COORDINATES)
def test_the_force_is_the_gradient_of_a_plain_energy(words, ranks):
    system, plain = bud(), COORDINATES[words]

    def energy(x):
        return SPRING / 2 * (plain(x, system.box) - CENTRE) ** 2

    state = evaluate(system, fix(words), extra="f_bias f_bias[1]", ranks=ranks)
    assert state.thermo["f_bias[1]"].item() == pytest.approx(plain(system.positions, system.box))
    assert state.thermo["f_bias"].item() == pytest.approx(energy(system.positions))
    forces = state.forces - evaluate(system).forces
    for move in np.random.default_rng(1).normal(0, 1e-6, (3, *forces.shape)):
        change = (energy(system.positions + move) - energy(system.positions - move)) / 2
        assert -(forces * move).sum() == pytest.approx(change, rel=1e-5)
    assert abs(forces.sum(axis=0)).max() < 1e-8 < abs(forces).max()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("top {}", "needs one of distance"),
        ("top {} distance nobody", "no group 'nobody'"),
        ("top {} distance low height low", "only one of"),
        ("all {} distance low", "spreads across the whole box"),
    ],
)
def test_bad_input_is_named(words, cause):
    with pytest.raises(SimulationError, match=cause):
        evaluate(bud(), fix(words))


def test_the_last_atoms_of_a_slab_get_a_limited_force():
    lines = fix("all {} radius 2 at top offset 1.5").replace(f"spring {SPRING}", "spring 1e5")
    forces = evaluate(bud(), lines).forces - evaluate(bud()).forces
    assert np.linalg.norm(forces, axis=1).max() == pytest.approx(150)
