"""A pucker that a deck changes gives the energy of triskelia that were built with it."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.lammps import evaluate
from support.systems import jiggled, placed, rotations_of

import pyclathrin as pc
from pyclathrin.models import patchy, segmented
from pyclathrin.models.patchy.tables import AXIS, unit


@pytest.mark.parametrize("restart", [False, True])
def test_fix_adapt_changes_the_pucker_of_patchy_triskelia(restart):
    shape = patchy.PUBLISHED.with_pucker(84)
    built = jiggled(patchy.lattice(6, shape=shape), shift=0.02, turn=0.05)
    # The same state for the paper's shape, whose legs have their vectors in other frames.
    hinge = np.radians(84 - patchy.PUBLISHED.pucker) * unit(np.cross(shape.leg[0], AXIS))
    frames = Rotation.from_rotvec(np.outer(built.types > 0, hinge))
    ramped = placed(built, built.unwrapped, rotations_of(built) * frames).with_parameters(
        shape=None
    )
    lines = "variable p equal 84\nfix p all adapt 1 bond oriented pucker 1*3 v_p\n"
    if restart:
        lines += "run 0\nwrite_restart state.restart\nclear\nread_restart state.restart\n"
    expected = evaluate(built).energy
    assert evaluate(ramped, lines).energy == pytest.approx(expected, abs=0.05)
    assert evaluate(ramped).energy > expected + 100


def test_a_ramp_curls_a_rigid_lattice_and_carries_its_adaptors(tmp_path):
    knobs = {"size": 6, "nodes": 360, "adaptors": 0, "last_pucker": 102, "ramp_steps": 400}
    folder = pc.new("flat-coat-ap2", tmp_path, dump_every=200, thermo_every=200, **knobs)
    pc.simulate(folder, steps=200)
    run = pc.simulate(folder, steps=400)
    assert run.thermo["pucker"].tolist() == pytest.approx([90, 96, 102])
    assert run.thermo["clicked_toes"].min() > 5
    for frame, pucker, energy in zip(
        run.frames, run.thermo["pucker"], run.thermo["pe"], strict=True
    ):
        with pc.Simulation(frame.with_parameters("proteins", pucker=pucker)) as simulation:
            assert simulation.energy()["total"] == pytest.approx(energy, abs=0.01)


def test_a_pucker_that_leaves_its_range_stops_the_run():
    with pc.Simulation(segmented.cage("barrel")) as simulation:
        simulation.lammps.command("variable proteins_pucker equal 101+100*step")
        with pytest.raises(pc.SimulationError, match="at step 1, the pucker is 201"):
            simulation.run(2)
