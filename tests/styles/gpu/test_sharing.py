"""pyclathrin share-gpu, and the pipeline's `device`."""

import json
import re
import shlex
import sys

import pandas as pd
import pytest
from support.command import pyclathrin

import pyclathrin as pc
from pyclathrin.engine.gpu import shared_card
from pyclathrin.engine.runner import run_folder
from pyclathrin.pipeline.__main__ import simulate
from pyclathrin.pipeline.config import load_config
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.protocols.examples import find_example

KNOBS = {"n": 400, "length": 16, "rods": 4, "steps": 200, "thermo_every": 20}


def tube(folder, seed=1):
    return find_example("rod-tube").write(folder, KNOBS | {"device": "gpu", "seed": seed})


def test_runs_that_share_the_card_give_what_they_give_alone(device, tmp_path):
    alone, shared = ([tube(tmp_path / f"{name}{k}", k) for k in range(3)] for name in "as")
    starts = (shlex.join([sys.executable, "-m", "pyclathrin", "run", str(own)]) for own in shared)
    done = pyclathrin("share-gpu", "--runs", 3, "--", "sh", "-c", " & ".join([*starts, "wait"]))
    assert (done.returncode, done.stderr) == (0, "")
    for one, other in zip(alone, shared, strict=True):
        run_folder(one)
        assert ", shared\n" in (other / "thermo.log").read_text()
        pd.testing.assert_frame_equal(pc.load(one).thermo, pc.load(other).thermo, check_exact=True)


def test_the_commands_status_is_passed_on():
    assert pyclathrin("share-gpu", "--", "sh", "-c", "exit 7").returncode == 7
    assert "Cannot start no-such-thing" in pyclathrin("share-gpu", "no-such-thing").stderr


def test_a_run_learns_why_it_has_no_shared_card(tmp_path, monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    done = pyclathrin("share-gpu", "--", sys.executable, "-m", "pyclathrin", "run", tube(tmp_path))
    assert done.returncode == 1
    assert re.search("(no NVIDIA GPU|without a CUDA compiler).* knob device to cpu", done.stderr)
    with shared_card(2) as environment:
        monkeypatch.setenv(*environment.popitem())
    with pytest.raises(pc.SimulationError, match="no pyclathrin share-gpu answers at"):
        run_folder(tmp_path)


def test_the_pipeline_gives_the_device_to_the_runs_that_have_the_knob(
    emulator, tmp_path, monkeypatch
):
    config = load_config({"device": "gpu"})
    assert (config.device, config.to_mapping()) == ("gpu", load_config({}).to_mapping())
    with pytest.raises(pc.InputError, match="cuda"):
        load_config({"device": "cuda"})
    monkeypatch.chdir(tmp_path)
    for spec, on_gpu in (RunSpec("rod-tube", KNOBS), True), (RunSpec("cage", {"steps": 9}), False):
        simulate(spec.to_json(), device="gpu")
        assert ("pyclathrin GPU" in (spec.folder / "thermo.log").read_text()) == on_gpu
        launch = json.loads((spec.folder / "run.json").read_text())["launches"][0]
        assert launch["knobs"].get("device") == ("gpu" if on_gpu else None)
