"""Edits of a deck that is run as a replica exchange."""

import json
import shutil

import numpy as np
import pytest
from support.edits import Edit, new_folder, on_each_model

import pyclathrin as pc
from pyclathrin.engine.runner import run_folder

RUN = "run ${steps}"


def ladder_is_refused(pattern, parameter="eps_tt"):
    def check(folder):
        with pytest.raises(pc.InputError, match=pattern):
            pc.add_ladder(folder, parameter, [4, 6], swap_every=20)
        assert not (folder / "ladder.json").exists()

    return check


def edits_hold_in_every_state(folder):
    side = pc.load(folder).frame().box[0]
    pc.add_ladder(folder, "eps_tt", [4, 6], swap_every=20)
    pc.simulate(folder, steps=20)
    exchange = pc.simulate(folder, steps=40).exchange
    for run in exchange.runs:
        assert [frame.box[0] for frame in run.frames] == pytest.approx(2 * [1.1 * side])
        assert run.thermo["twist"].tolist() == [0, 0]
        assert run.thermo["step"].tolist() == [20, 40]
    assert (exchange.swaps["u0"] > exchange.swaps["u1"]).all()


EDITS = [
    Edit(
        "Set-up commands, and coefficients that the ladder does not swap",
        "They hold in every replica, and act once.",
        "change_box all x scale 1.1\nvariable none equal 0\n"
        "fix limp all adapt 1 bond oriented twist * v_none",
        ("patchy",),
        edits_hold_in_every_state,
    ),
    Edit(
        "`fix adapt` of the ladder's parameter",
        "It is refused, since all states would be the same.",
        "variable depth equal 5\nfix deepen all adapt 1 pair patchy epsilon 2*3 * v_depth",
        ("patchy",),
        ladder_is_refused("`fix deepen all adapt .* sets coefficients that the ladder swaps"),
    ),
    Edit(
        "`pair_coeff` or `bond_coeff` of the types that the ladder changes",
        "It is refused, since a swap would undo it.",
        "pair_coeff membrane_lipid membrane_lipid epsilon 5 stiffness 20",
        ("meshless",),
        ladder_is_refused("`pair_coeff membrane_lipid .* the ladder swaps", "eps"),
    ),
    Edit(
        "A `dump`, or a fix that writes a file",
        "It is refused, since all replicas would write the same file.",
        "fix mean all ave/time 10 1 10 c_thermo_pe file mean.txt",
        ("patchy",),
        ladder_is_refused("`fix mean all ave/time .* all replicas would share"),
    ),
    Edit(
        "A fix or a further `run` below `include output.lammps`",
        "It is refused, since replicas read the deck only up to that line.",
        "fix push all addforce 1 0 0",
        ("patchy",),
        ladder_is_refused("`fix push all addforce 1 0 0` would be left out"),
        before=RUN,
    ),
    Edit(
        "Another temperature",
        "It is refused, since swaps are made at kT = 1.",
        "variable warm equal 1.5\n"
        "fix triskelia_move triskelia langevin/oriented temp ${warm} damp 1 seed 1",
        ("patchy",),
        ladder_is_refused("has the temperature 1.5"),
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)


def test_a_parameter_that_the_example_itself_ramps_is_refused(tmp_path):
    folder = pc.new("rupture", tmp_path / "run", n=600, rods=10)
    with pytest.raises(pc.InputError, match="`fix bend_rods all adapt"):
        pc.add_ladder(folder, "membrane.c_rod", [0.1, 0.2])
    pc.add_ladder(folder, "eps", [3, 4])
    with pytest.raises(pc.SimulationError, match="`fix hold_together all adapt"):
        run_folder(folder, {"settle_attraction": 2, "steps": 2000})


def test_a_ladder_that_is_changed_before_its_first_checkpoint_has_its_new_values(tmp_path):
    folder = new_folder("patchy", tmp_path / "run")
    pc.add_ladder(folder, "eps_tt", [5, 6, 7], swap_every=20)
    pc.simulate(folder)
    (folder / "exchange/checkpoint.json").unlink()  # as a kill before it was written
    shutil.rmtree(folder / "exchange/restarts-2")
    ladder = json.loads((folder / "ladder.json").read_text())
    (folder / "ladder.json").write_text(json.dumps(ladder | {"values": [10, 11]}))
    exchange = pc.simulate(folder).exchange
    assert exchange.values.tolist() == [10, 11]
    assert [run.frame().components[0].model.eps_tt for run in exchange.runs] == [10, 11]
    assert len(list(folder.glob("exchange/state-*"))) == 2

    restart = folder / "exchange/restarts-2/replica-1.restart"
    restart.write_bytes(restart.read_bytes().replace(b"hybrid", b"\xff" * 6))
    with pytest.raises(pc.SimulationError, match=r"replica-1\.restart: it is damaged"):
        pc.simulate(folder, steps=60)


def test_the_frames_of_a_ladder_have_their_clicks(tmp_path):
    knobs = {"nodes": 270, "cap_size": 6, "triskelia": 2, "adaptors": 4, "dump_every": 20}
    folder = pc.new("coated-pit", tmp_path / "run", steps=20, **knobs)
    clicks = len(pc.load(folder).frame().clicks)
    pc.add_ladder(folder, "bending_modulus", [9, 11], component="mesh", swap_every=20)
    pc.simulate(folder)
    for run in pc.simulate(folder, steps=40).exchange.runs:
        assert [frame.step for frame in run.frames] == [20, 40]
        assert np.allclose([len(frame.clicks) for frame in run.frames], clicks, rtol=0.3)
    assert clicks > 10
