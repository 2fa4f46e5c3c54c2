import subprocess
import sys

import numpy as np
import pytest

from pyclathrin import InputError, Simulation, SimulationError, load
from pyclathrin.engine.runner import run_folder
from pyclathrin.models import patchy


def positions_after(seed):
    with Simulation(patchy.monomer(), seed=seed) as simulation:
        simulation.run(100)
        return simulation.system().unwrapped


def test_the_seed_decides_the_run():
    np.testing.assert_array_equal(positions_after(5), positions_after(5))
    assert np.all(positions_after(5) != positions_after(6))


def test_a_run_folder_has_the_same_dynamics(tmp_path):
    run_folder(patchy.monomer().write(tmp_path), {"seed": 5, "steps": 100, "dump_every": 100})
    np.testing.assert_allclose(load(tmp_path).system().unwrapped, positions_after(5), atol=1e-6)


def test_energy_follows_commands_of_the_user():
    with Simulation(patchy.monomer()) as simulation:
        assert simulation.energy()["total"] < 1e-6
        simulation.lammps.command("set atom 5 quat 0 0 1 30")
        energy = simulation.energy()
    assert energy["total"] == pytest.approx(energy["bend"] + energy["twist"])
    assert energy["total"] > 10


def test_lammps_errors_are_plain():
    with Simulation(patchy.monomer(), timestep=0.1) as simulation:
        with pytest.raises(
            SimulationError, match=r"^fix .*atom \d+.*Shorten the time step"
        ) as error:
            simulation.run(1000)
        assert ".cpp" not in str(error.value)
    with pytest.raises(SimulationError, match="closed"):
        simulation.run(1)


def test_bad_input():
    with pytest.raises(InputError, match="must be a System"):
        Simulation("my-run")
    with pytest.raises(InputError, match="seed cannot be -1"):
        Simulation(patchy.monomer(), seed=-1)
    with Simulation(patchy.monomer()) as simulation, pytest.raises(InputError, match="steps"):
        simulation.run(-5)


INTERRUPTED = """
import os, signal, threading, time
import pyclathrin as pc
from pyclathrin.models import patchy

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
simulation = pc.Simulation(patchy.monomer())

def step():
    return simulation.lammps.extract_global("ntimestep")

def interrupt():
    while step() < 100:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=interrupt).start()
try:
    simulation.run(2_000_000_000)
except KeyboardInterrupt:
    reached = step()
    simulation.run(50)
    print(step() - reached)
"""


def test_ctrl_c_stops_a_run_and_it_can_go_on():
    assert subprocess.check_output([sys.executable, "-c", INTERRUPTED], timeout=120) == b"50\n"
