import shutil

import pytest
from typer.testing import CliRunner

import pyclathrin as pc
from pyclathrin.cli import app


@pytest.fixture
def folder(finished_run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    copy = shutil.copytree(finished_run, tmp_path / "run")
    (copy / "own.xyz").write_text("1\nAtoms. Timestep: 0\n1 0 0 0\n")
    (copy / "means.csv").write_text("step,pe\n0,1\n")
    shutil.copy(copy / "trajectory.lammpstrj", "elsewhere.dump")
    (tmp_path / "link.png").symlink_to(copy / "system.data")
    return copy


def invoke(line):
    return CliRunner().invoke(app, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    "line",
    [
        "cages run --table run/trajectory.lammpstrj",
        "cages run/system.data --census run/checkpoint.restart",
        "cages run --table run/means.csv",
        "cages run --table run/rates.csv",
        "cages run --table elsewhere.dump",
        "render run -o run/own.xyz",
        "plot run -o link.png",
        "design barrel run/ladder.json",
    ],
)
def test_no_command_writes_over_a_run(folder, line):
    before = {file: file.read_bytes() for file in folder.parent.rglob("*.*")}
    with pytest.raises(pc.InputError, match="belongs to a run"):
        invoke(line)
    assert {file: file.read_bytes() for file in folder.parent.rglob("*.*")} == before


@pytest.mark.parametrize("line", ["cages run --table run/cages.csv", "render run -o run/beads.xyz"])
def test_a_command_replaces_its_own_output(folder, line):
    invoke(line)
    output = folder.parent / line.split()[-1]
    output.write_text((first := output.read_text()) + "old\n")
    invoke(line)
    assert output.read_text() == first
