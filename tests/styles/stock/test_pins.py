"""Pinned atoms under the thermostat, the solvent and the minimiser."""

from itertools import product

import numpy as np
import pytest
from support import solvent
from support.lammps import evaluate
from support.systems import jiggled

from pyclathrin import SimulationError
from pyclathrin.models import patchy, stock

NORMAL = np.array([1, 2, 2]) / 3
BATH = """
pair_style zero 0.5
pair_coeff * *
timestep 0.1
group pinned id 1:20
fix bath all langevin/oriented temp 1.6 damp 0.7 seed 7 spin no
"""


def gas():
    sites = 3.0 * np.array(list(product(range(4), repeat=3)))
    return stock.spheres(sites, 12.0, mass=3.0, diameter=1.7)


@pytest.fixture(scope="module")
def unpinned():
    return evaluate(gas(), BATH, steps=20).system


@pytest.mark.parametrize(
    ("pin", "projected", "ranks"),
    [
        ("setforce 0 NULL 0", lambda shifts: shifts * [0, 1, 0], 1),
        ("planeforce 1 2 2", lambda shifts: shifts - np.outer(shifts @ NORMAL, NORMAL), 1),
        ("aveforce 0 0 0", lambda shifts: shifts.mean(axis=0), 2),
    ],
)
def test_free_particles_follow_the_projection_of_their_paths(unpinned, pin, projected, ranks):
    """Friction and noise are linear, and the noise is the same with and without the pin."""
    pinned = evaluate(gas(), f"{BATH}fix pin pinned {pin}\n", steps=20, ranks=ranks).system
    expected = unpinned.unwrapped - gas().unwrapped
    expected[:20] = projected(expected[:20])
    assert pinned.unwrapped - gas().unwrapped == pytest.approx(expected, abs=1e-5)
    assert pinned.quaternions == pytest.approx(unpinned.quaternions, abs=1e-5)


def test_a_pin_still_reports_the_force_that_it_takes():
    lines = f"{BATH}fix pull pinned addforce 0 0 0.5\nfix pin pinned setforce 0 0 0\n"
    assert evaluate(gas(), lines, steps=3, extra="f_pin[3]").thermo["f_pin[3]"].tolist() == [10, 10]


def test_pinned_solutes_stay_and_do_not_cool_the_solvent():
    deck = solvent.box(6, solutes=200) + "fix pin all setforce 0 0 0\n"
    deck += "variable centre equal xcm(all,x)\n"
    seen = solvent.thermo(deck + solvent.fix("thermostat no", extra="v_centre") + "run 400")
    assert np.ptp(seen["centre"]) == 0
    assert seen["temperature"][100:].mean() == pytest.approx(1, abs=0.03)


def test_the_minimiser_leaves_a_pinned_rigid_molecule_and_refuses_a_part():
    start = jiggled(patchy.cage("mini-coat", leg_stiffness="rigid"), 0.01, 0.02)
    lines = "fix turn all minimize/oriented rigid yes\nfix pin pinned setforce 0 0 0\n"
    action = "minimize 0 0 5 50"
    end = evaluate(start, f"group pinned molecule 1\n{lines}", action=action).system
    shifts = np.linalg.norm(end.unwrapped - start.unwrapped, axis=1)
    assert shifts[:13].max() < 1e-12 < 1e-4 < np.median(shifts[13:])
    with pytest.raises(SimulationError, match=r"\(setforce\) pins only a part of the rigid"):
        evaluate(start, f"group pinned id 1\n{lines}", action=action)
