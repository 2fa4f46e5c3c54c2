"""What fix srd/coupled refuses."""

import contextlib

import pytest
from support.solvent import box, fix

from pyclathrin import SimulationError
from pyclathrin.engine.launch import execute, start_library

BOX, FIX = box(6, 4), fix()
CASES = {
    "length 6.5 along y is 6.5 cells": box((6, 6.5, 6)) + FIX,
    "time step 0.03 does not divide the collision interval 0.1": box(6, timestep=0.03) + FIX,
    "time step 0.2 does not divide": BOX + FIX + "run 1\ntimestep 0.2\nrun 1 pre no",
    "periodic along x, y and z": box(6, before="boundary p f p") + FIX,
    "three dimensions": box(6, before="dimension 2") + FIX,
    "not a triclinic one": BOX + FIX + "change_box all triclinic",
    r"fix squeeze \(deform\) changes the box": BOX + FIX + "fix squeeze all deform 1 x scale 0.5",
    "the box has changed": BOX + FIX + "run 1\nchange_box all x scale 2",
    "Define it after this fix": BOX + "fix keep all checkpoint 5 state.restart" + FIX,
    "would undo the collisions": BOX + FIX + "unfix move\nfix body all rigid single",
    "unknown keyword 'angel'; expected one of .* angle": BOX + fix("angel 90"),
    "'seed' is required": BOX + "fix solvent all srd/coupled temp 1",
    "a value for 'force' is missing": BOX + fix("force 1 0"),
    "'mass' needs a number, not 'nan'": BOX + fix("mass nan"),
    "'cell' must be positive": BOX + fix("cell 0"),
    "at least 2 particles": BOX + fix("density 0.001"),
    "give 2.16e.10 particles": BOX + fix("density 1e8"),
    "no equal-style variable 'hot'": BOX + fix("temp v_hot"),
    "'temp' must be positive, but is 0 at step 2": BOX
    + "variable t equal 2-step"
    + fix("temp v_t"),
    "force on the solvent is -?nan": BOX + "variable f equal 0*exp(1000)" + fix("force/sine v_f"),
    "at step 1 a solvent particle .* crosses half the box": BOX + fix("force 1e4 0 0"),
    "atom 3 .* speed -?nan in step 1": BOX
    + FIX
    + "variable f equal 0*exp(1000)\ngroup one id 3\nfix bad one addforce v_f 0 0",
}


@pytest.mark.parametrize("message", CASES)
def test_errors_name_their_cause(message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with (
        contextlib.closing(start_library()) as lammps,
        pytest.raises(SimulationError, match=f"^fix srd/coupled.*{message}"),
    ):
        execute(lammps, CASES[message], "run 3")
