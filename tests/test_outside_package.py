"""A bonded model in another package, which only the subprocesses of these tests can import."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.command import output_of, pyclathrin

import pyclathrin as pc
from pyclathrin.core.arrays import nearest_image
from pyclathrin.models import patchy, stock

SOURCE = Path(__file__).parent / "data" / "beadspring"
OFTEN = {"thermo_every": 50, "dump_every": 50}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    source = shutil.copytree(SOURCE, tmp_path_factory.mktemp("source") / "beadspring")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    command = [sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", folder]
    subprocess.run([*command, source], check=True)
    return folder


@pytest.fixture
def installed(site, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(site))


def python(code, site, cwd):
    env = {**os.environ, "PYTHONPATH": str(site)}
    command = [sys.executable, "-c", "import sys, pyclathrin as pc\n" + code]
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def written(site, tmp_path_factory):
    home = tmp_path_factory.mktemp("written")
    code = """
import beadspring
for name in ("plain", "ladder"):
    beadspring.chains().write(name)
pc.add_ladder("ladder", "spring", [28, 30, 32], swap_every=50)
"""
    python(code, site, home)
    return home


@pytest.fixture
def folder(written, tmp_path):
    return shutil.copytree(written / "plain", tmp_path / "run")


def plain_energies(system, spring=30.0):
    first, second = np.triu_indices(len(system), 1)
    x = system.positions
    gaps = np.linalg.norm(nearest_image(x[first] - x[second], system.box), axis=1)
    steps = np.diff(system.unwrapped.reshape(4, 5, 3), axis=1)
    lengths = np.linalg.norm(steps, axis=2)
    cosines = -np.sum(steps[:, 1:] * steps[:, :-1], axis=2) / lengths[:, 1:] / lengths[:, :-1]
    return {
        "soft": np.sum(7 * (1 + np.cos(np.pi * gaps[gaps < 1.3] / 1.3))),
        "stretch": np.sum(spring * (lengths - 0.9) ** 2),
        "bend": np.sum(3 * (np.arccos(cosines) - np.radians(150)) ** 2),
    }


def test_it_runs_resumes_and_opens_where_it_is_not_installed(folder):
    pc.simulate(folder, steps=100, **OFTEN)
    run = pc.simulate(folder, steps=200, ranks=2)
    assert "beadspring" not in sys.modules
    assert run.metadata["format_version"] == 2
    assert [frame.step for frame in run.frames] == [0, 50, 100, 150, 200]
    for frame, (_, row) in zip(run.frames, run.thermo.iterrows(), strict=True):
        expected = plain_energies(frame)
        assert min(expected.values()) > 0.1
        assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)
        assert row["pe"] == pytest.approx(sum(expected.values()), rel=1e-4)

    system = run.system()
    assert system.components[0].model.spring == 30
    assert (set(system.masses), set(system.diameters)) == ({2.0}, {0.8})
    assert len(run.universe.select_atoms("name bead").bonds) == 16
    assert "4 molecules; spring = 30.0" in run._repr_html_()


def test_a_frame_starts_a_new_run_without_the_class(folder, tmp_path):
    system = pc.load(folder).system()
    with pc.Simulation(system) as simulation:
        assert simulation.energy()["total"] == pytest.approx(sum(plain_energies(system).values()))
    again = system.write(tmp_path / "again")
    for name in ("system.lammps", "dynamics.lammps", "run.json"):
        assert (again / name).read_text() == (folder / name).read_text()


@pytest.mark.parametrize(
    "action",
    [
        lambda system, _: system.with_parameters(spring=5),
        lambda system, _: system + stock.spheres([[6, 9, 9]], 12),
        lambda system, _: patchy.around(system, 1),
        lambda system, _: pc.Simulation(system, thermostat=False),
        lambda _, folder: pc.add_ladder(folder, "spring", [20, 30]),
    ],
)
def test_what_needs_the_class_says_so(folder, action):
    with pytest.raises(pc.InputError, match=r"beadspring\.Chains needs its class"):
        action(pc.load(folder).system(), folder)


def test_the_entry_point_is_imported_for_a_change_and_not_for_opening(folder, site):
    code = """
run = pc.load(".")
system = run.system()
run.frames[0].masses, run.metadata, repr(run)
assert "beadspring" not in sys.modules
changed = system.with_parameters(spring=5)
assert changed.components[0].model == sys.modules["beadspring"].Chains(spring=5)
assert type(pc.load(".").system().components[0].model) is sys.modules["beadspring"].Chains
"""
    python(code, site, folder)


def assert_exchanged(folder):
    exchange = pc.simulate(folder, steps=1000, ranks=2, **OFTEN).exchange
    assert exchange.swaps.groupby("state")["replica"].nunique().min() > 1
    for state, run in enumerate(exchange.runs):
        assert run.system().components[0].model.spring == exchange.values[state]
        row = exchange.swaps.query(f"state == {state}").iloc[-1]
        expected = [sum(plain_energies(run.frame(), k).values()) for k in exchange.values]
        assert row[["u0", "u1", "u2"]].tolist() == pytest.approx(expected, rel=1e-4)
    return exchange


def test_a_ladder_runs_where_the_class_is_not_installed(written, tmp_path):
    folder = shutil.copytree(written / "ladder", tmp_path / "ladder")
    assert assert_exchanged(folder).values.tolist() == [28, 30, 32]


def test_a_stored_ladder_refuses_an_edited_value(written, tmp_path):
    file = shutil.copytree(written / "ladder", tmp_path / "ladder") / "ladder.json"
    file.write_text(json.dumps(json.loads(file.read_text()) | {"values": [28, 31, 32]}))
    with pytest.raises(pc.SimulationError, match="has no state for the value 31"):
        pc.simulate(file.parent, steps=100)


@pytest.mark.usefixtures("installed")
def test_a_ladder_is_tuned_through_the_entry_point(folder):
    output_of("ladder", folder, "spring", 28, 28.2, 32, "--swap-every", 50, "--tune-steps", 200)
    assert assert_exchanged(folder).values[1] > 28.6


@pytest.mark.usefixtures("installed")
def test_a_ladder_refuses_a_parameter_of_the_style_itself(folder):
    refusal = pyclathrin("ladder", folder, "reach", 1.3, 1.4).stderr
    assert "reach cannot be exchanged: it changes the command 'pair_style soft 1.3'" in refusal


def test_its_folder_sweeps_where_the_class_is_not_installed(folder):
    scan = "deck: run\nset: {steps: 100}\ngrid: {damp: [1, 2]}\nmeasure: [size.py:mass]"
    (folder.parent / "scan.yaml").write_text(scan)
    (folder.parent / "size.py").write_text("def mass(frame):\n    return frame.masses.sum()\n")
    output_of("sweep", "scan.yaml", cwd=folder.parent)
    table = pd.read_csv(folder.parent / "results/sweeps/scan/table.csv")
    assert table[["damp", "value"]].to_numpy().tolist() == [[1, 40], [2, 40]]


@pytest.mark.usefixtures("installed")
def test_its_parameters_sweep_through_a_builder_file(written, tmp_path):
    (tmp_path / "my chains.py").write_text(
        "from beadspring import Chains as Knobs, chains\n"
        "def build(knobs):\n    return chains(**dict(knobs))\n"
    )
    scan = "example: my chains.py\nset: {steps: 0}\ngrid: {spring: [10, 40]}\nmeasure: stretch"
    (tmp_path / "scan.yaml").write_text(scan)
    output_of("sweep", "scan.yaml", cwd=tmp_path)
    start = pc.load(written / "plain").frame()
    expected = [plain_energies(start, spring)["stretch"] for spring in (10, 40)]
    table = pd.read_csv(tmp_path / "results/sweeps/scan/table.csv")
    assert table["value"].tolist() == pytest.approx(expected)
