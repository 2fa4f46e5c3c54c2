"""The knob `device` of ordinary run folders."""

import numpy as np
import pandas as pd
import pytest

import pyclathrin as pc
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import membranes
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.protocols.examples import find_example

SHORT = {"steps": 120, "thermo_every": 20, "dump_every": 40}
SMALL = {
    "rupture": {"n": 300, "rods": 12, "settle_steps": 50, "ramp_steps": 40, "settle_attraction": 2},
    "rod-tube": {"n": 400, "length": 16, "rods": 4, "sampling": "equilibrium", "slide_every": 30},
    "inclusion-vesicle": {"n": 300, "inclusions": 50, "sampling": "equilibrium", "swap_every": 30},
    "membrane-strip": {"n": 200, "length": 16},
}


def written(folder, example, **knobs):
    return find_example(example).write(folder, SHORT | SMALL[example] | knobs)


def assert_same_run(found, expected):
    found, expected = pc.load(found), pc.load(expected)
    pd.testing.assert_frame_equal(found.thermo, expected.thermo, rtol=1e-3, atol=0.5)
    assert not found.thermo.equals(expected.thermo)
    assert len(found.frames) == len(expected.frames) == 4
    np.testing.assert_allclose(found.frames[-1].unwrapped, expected.frames[-1].unwrapped, atol=0.01)


@pytest.mark.parametrize("example", SMALL)
def test_the_knob_changes_only_the_rounding(device, tmp_path, example):
    for name in ("cpu", "gpu"):
        run_folder(written(tmp_path / name, example, device=name))
    assert_same_run(tmp_path / "gpu", tmp_path / "cpu")


@pytest.mark.filterwarnings("ignore:.*shell touch stop")
@pytest.mark.parametrize("devices", [("gpu", "cpu"), ("cpu", "gpu")])
def test_a_checkpoint_goes_on_on_the_other_device(device, tmp_path, devices):
    run_folder(written(tmp_path / "whole", "rupture"))
    folder = written(tmp_path / "parts", "rupture", device=devices[0])
    (folder / "in.lammps").write_text(
        (folder / "in.lammps").read_text().replace("run $", "shell touch stop\nrun $")
    )
    with pytest.raises(pc.SimulationError, match="Stopped on request at step 20"):
        run_folder(folder)
    for _ in range(4):
        with pytest.raises(pc.SimulationError, match="Stopped on request"):
            run_folder(folder, {"device": devices[1]})
    run_folder(folder)
    assert_same_run(folder, tmp_path / "whole")


def test_a_replica_exchange_goes_on_on_the_other_device(device, tmp_path):
    for first in ("cpu", "gpu"):
        folder = written(tmp_path / first, "rod-tube", steps=80, device=first)
        pc.add_ladder(folder, "c_rod", [0.1, 0.101], swap_every=40)
        run_folder(folder)
        run_folder(folder, {"steps": 120, "device": "cpu"})
    on_cpu, on_gpu = (pc.load(tmp_path / first).exchange.runs[0].thermo for first in ("cpu", "gpu"))
    pd.testing.assert_frame_equal(on_gpu, on_cpu, rtol=1e-3, atol=0.5)
    assert not on_gpu.equals(on_cpu)


def test_without_a_card_the_message_is_plain_and_nothing_is_lost(tmp_path, monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    folder = written(tmp_path, "rod-tube")
    run_folder(folder, {"steps": 40})
    cause = "no NVIDIA GPU can be used here|built without a CUDA compiler"
    with pytest.raises(pc.SimulationError, match=f"({cause}).* set the knob device to cpu"):
        run_folder(folder, {"device": "gpu", "steps": 120})
    run_folder(folder, {"device": "cpu"})
    assert list(pc.load(folder).thermo["step"]) == list(range(0, 121, 20))


def warm(table):
    return table[table["step"] > 0.1 * table["step"].max()]


def test_the_tube_has_the_papers_radius(card, tmp_path):
    knobs = {"rods": 0, "c_rod": 0, "steps": 400_000, "thermo_every": 1000, "device": "gpu"}
    run_folder(find_example("rod-tube").write(tmp_path, knobs))
    radius = mean_of_series(warm(pc.load(tmp_path).measure(membranes.tube))["radius"])
    print(radius)
    assert radius.value == pytest.approx(9.89, abs=0.05)


def test_the_strip_has_the_papers_edge_tension(card, tmp_path):
    knobs = {"eps": 5, "steps": 1_000_000, "thermo_every": 50, "device": "gpu"}
    run_folder(find_example("membrane-strip").write(tmp_path, knobs))
    tension = mean_of_series(warm(pc.load(tmp_path).thermo)["edge_tension"])
    print(tension)
    assert tension.value == pytest.approx(5.7, abs=0.3)
