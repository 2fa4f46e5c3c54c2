"""The keyword linear_above, with which a mesh's steep walls go on along their tangent."""

import numpy as np
import pytest
from scipy.optimize import brentq
from support.lammps import evaluate, run_deck, set_up
from support.plain_mesh import wall
from support.systems import jiggled, placed

from pyclathrin import SimulationError
from pyclathrin.models import triangulated
from pyclathrin.run_folder.thermo import read_thermo

DYNAMICS = (
    "timestep 0.005\nfix move all langevin/oriented rotate no temp 1 damp 1 seed 1\n"
    "fix flips all mesh/flip 5 temp 1 seed 1\n"
)


def continued(depth, above, strength, reach):
    knee = brentq(lambda s: wall(s, strength, reach) - above, 1e-3, reach * (1 - 1e-9), xtol=1e-14)
    slope = above * (knee**-2 + 1 / (reach - knee))
    return np.where(depth < knee, wall(depth, strength, reach), above + slope * (depth - knee))


def sheet(**parameters):
    return triangulated.framed_sheet(64, box=14, **parameters)


def test_tethers_and_repulsion_follow_the_tangent():
    system = jiggled(sheet(boundary="fixed"), 0.03, 0)
    lines = "angle_coeff * tether/wall 7 0.62 1.02 linear_above 3\n"
    lines += "pair_coeff * * strength 9 onset 1.35 limit 0.95 linear_above 2\n"
    x = system.unwrapped
    lengths = np.linalg.norm(np.diff(x[system.surface.edges], axis=1), axis=2)
    pairs = np.linalg.norm(x[:, None] - x, axis=2)[np.triu_indices(len(x), 1)]
    assert lengths.max() > 1.02 > lengths.min()
    assert pairs.min() < 0.95
    plain = continued(lengths - 0.62, 3, 7, 0.4).sum() + continued(1.35 - pairs, 2, 9, 0.4).sum()
    state = evaluate(system, lines)
    assert state.energy == pytest.approx(plain, rel=1e-7)
    step = 1e-6 * np.random.default_rng(1).normal(size=x.shape)
    ahead, behind = (evaluate(placed(system, x + sign * step), lines).energy for sign in (1, -1))
    assert (behind - ahead) / 2 == pytest.approx(np.sum(state.forces * step), rel=1e-4)


def test_the_frames_wall_follows_the_tangent():
    system = sheet()
    lifted = placed(system, system.unwrapped + np.array([0, 0, 2.2]))
    frame = "fix frame all mesh/frame 20 temp 1 seed 1 energy 0 linear_above 20"
    energy = evaluate(lifted, frame, extra="f_frame").thermo["f_frame"].iloc[-1]
    border = system.surface.on_boundary.sum()
    assert energy == pytest.approx(border * continued(0.2, 20, 80, 0.18), rel=1e-5)


def test_a_vertex_that_would_jump_a_wall_is_turned_back():
    shot = DYNAMICS + "group one id 28\nvelocity one set 7.5 0 0"
    with pytest.raises(SimulationError, match=r"is broken|within the limit"):
        evaluate(sheet(), shot, steps=300)
    after = evaluate(sheet(linear_above=20), shot, steps=300).system
    assert np.linalg.norm(after.velocities, axis=1).max() < 3


def test_a_tether_far_beyond_its_limit_still_stops_the_run():
    system = sheet(linear_above=20, boundary="fixed")
    with pytest.raises(SimulationError, match="is broken"):
        evaluate(placed(system, 7 + 1.45 * (system.unwrapped - 7)))


def test_a_restart_keeps_the_tangents(tmp_path):
    system = sheet(linear_above=0.5, boundary="fixed")
    skewed = placed(system, 7 + np.array([0.72, 1.3, 1]) * (system.unwrapped - 7))
    output = "thermo_style custom step evdwl eangle\nrun 0\n"
    run_deck(set_up(skewed, tmp_path) + output + "write_restart state", tmp_path)
    before = read_thermo(tmp_path / "log.lammps").iloc[-1]
    run_deck("read_restart state\n" + output, tmp_path)
    np.testing.assert_allclose(read_thermo(tmp_path / "log.lammps").iloc[-1], before, rtol=1e-9)
