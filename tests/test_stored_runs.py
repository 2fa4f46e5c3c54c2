"""Run folders and restarts that releases wrote. Add to them; never write one again."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.core.arrays import nearest_image
from pyclathrin.engine.launch import start_library

STORED = Path(__file__).parent / "data" / "stored"
EXCHANGES = ["exchange", "outside-exchange", "umbrella"]
DYNAMICS = sorted({file.stem for file in STORED.glob("*.zip")} - {"subunit", *EXCHANGES})


def unpacked(name, tmp_path):
    shutil.unpack_archive(STORED / f"{name}.zip", tmp_path / name)
    return tmp_path / name


@pytest.mark.filterwarnings("error:.*has other coefficients")
@pytest.mark.parametrize("name", DYNAMICS)
def test_a_run_opens_with_its_energy_and_goes_on(name, tmp_path):
    folder = unpacked(name, tmp_path)
    before = pc.load(folder)
    rows, steps = before.thermo, before.metadata["knobs"]["steps"]
    assert [frame.step for frame in before.frames] == [0, steps]
    with pc.Simulation(before.system(frame=0)) as simulation:
        assert simulation.energy()["total"] == pytest.approx(rows["pe"].iloc[0], rel=1e-4, abs=1e-3)

    with start_library() as lammps:
        lammps.command(f'read_restart """{folder / "checkpoint.restart"}"""')
        stored = np.reshape(lammps.gather_atoms("x", 1, 3), (-1, 3)) - lammps.extract_box()[0]
    assert abs(nearest_image(stored - before.frame().positions, before.frame().box)).max() < 1e-5

    after = pc.simulate(folder, steps=2 * steps)
    assert [frame.step for frame in after.frames] == [0, steps, 2 * steps]
    assert after.thermo["step"].tolist() == [k * steps // 2 for k in range(5)]
    assert after.thermo["pe"].iloc[:3].tolist() == pytest.approx(rows["pe"].tolist(), rel=1e-5)


def test_rates_open_and_go_on(tmp_path):
    folder = unpacked("subunit", tmp_path)
    before = pc.load(folder).rates.set_index("quantity")
    after = pc.simulate(folder, constant_error=0.02).rates.set_index("quantity")
    assert before.index.equals(after.index)
    assert (after["error"] < before["error"]).any()
    assert ((after["value"] - before["value"]).abs().dropna() <= 4 * before["error"].dropna()).all()


@pytest.mark.parametrize("name", EXCHANGES)
def test_a_replica_exchange_opens_and_goes_on(name, tmp_path):
    folder = unpacked(name, tmp_path)
    before = [run.thermo["pe"].tolist() for run in pc.load(folder).exchange.runs]
    after = [run.thermo["pe"].tolist() for run in pc.simulate(folder, steps=200).exchange.runs]
    assert len(before) == 2
    for old, new in zip(before, after, strict=True):
        assert len(new) > len(old)
        assert new[: len(old)] == pytest.approx(old)
