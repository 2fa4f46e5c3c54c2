import numpy as np
import pytest
from scipy.spatial.distance import pdist
from support.lammps import evaluate
from support.systems import jiggled, moved

from pyclathrin import Simulation, SimulationError
from pyclathrin.models import patchy

MINIMIZE = "minimize 0 1e-5 20000 200000"


def test_a_bent_triskelion_springs_back():
    rest = patchy.monomer()
    with Simulation(jiggled(rest, shift=0.1, turn=0.3)) as simulation:
        assert simulation.energy()["total"] > 1000
        assert simulation.minimize(1e-7)["total"] < 1e-9
        relaxed = simulation.system()
    np.testing.assert_allclose(pdist(relaxed.unwrapped), pdist(rest.unwrapped), atol=1e-4)


# Per triskelion in eps_tt, from an independent implementation: the barrel, and the others less it.
@pytest.mark.parametrize(
    ("stiffness", "barrel", "others"),
    [(800, -8.851, [-0.002, 0.002, 0.185]), (3200, -8.758, [0.016, 0.017, 0.235])],
)
def test_flexible_minima(stiffness, barrel, others):
    found = []
    for name in ("barrel", "mini-coat", "tennis-ball", "truncated-icosahedron"):
        system = patchy.cage(name, eps_tt=5.0, leg_stiffness=stiffness)
        with Simulation(system) as simulation:
            found.append(simulation.minimize()["total"] / 5.0 / (len(system) / 13))
    assert found[0] == pytest.approx(barrel, abs=6e-4)
    np.testing.assert_allclose(np.subtract(found[1:], found[0]), others, atol=1e-3)


@pytest.mark.parametrize("ranks", [1, 2])
def test_rigid_bodies_return_to_the_minimum_across_the_boundary(ranks):
    with Simulation(patchy.cage("mini-coat", leg_stiffness="rigid")) as simulation:
        simulation.run(1000)
        warm = moved(simulation.system(), [11, 0, 12])
    lines = "fix orient all minimize/oriented rigid yes\n"
    state = evaluate(warm, lines, every=10**6, action=MINIMIZE, ranks=ranks)
    assert state.thermo["pe"][0] / 5 > -230
    assert state.energy / 5 == pytest.approx(-238.886, abs=2e-3)


def test_no_force_or_torque_is_left_on_two_ranks():
    start = jiggled(patchy.cage("mini-coat"), 0.02, 0.05)
    state = evaluate(
        start, "fix orient all minimize/oriented\n", action=MINIMIZE, every=10**6, ranks=2
    )
    assert np.abs(state.forces).max() < 1e-3
    assert np.abs(state.torques).max() < 1e-3


def test_minimising_leaves_the_clock_and_dynamics_go_on():
    with Simulation(patchy.cage("mini-coat", leg_stiffness="rigid")) as simulation:
        simulation.run(100)
        cold = simulation.minimize()["total"]
        assert simulation.energy()["total"] == cold
        simulation.run(100)
        assert simulation.lammps.eval("step") == 200
        assert simulation.lammps.eval("time") == pytest.approx(1.0)
        assert cold < simulation.energy()["total"] < cold + 150


def test_too_few_iterations_warn():
    with Simulation(patchy.cage("mini-coat")) as simulation, pytest.warns(match="not reached"):
        simulation.minimize(max_iterations=3)


def test_other_minimisers_are_refused():
    with pytest.raises(SimulationError, match="needs min_style cg or sd, not fire"):
        evaluate(patchy.monomer(), "fix o all minimize/oriented\nmin_style fire\n", action=MINIMIZE)
