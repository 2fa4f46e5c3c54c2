import os
import shutil
import subprocess

import pytest
from support.command import output_of

import pyclathrin as pc
from pyclathrin.core.resources import workflow_folder

pytestmark = pytest.mark.skipif(
    "PYCLATHRIN_TRIAL_SLURM" not in os.environ, reason="run it under tests/cluster/try-slurm"
)

# Each thermo row waits a second, so the run needs 130 s on any machine.
SLOW = "variable checkpoint_seconds index 5\nrun ${steps} upto every 10 'shell sleep 1'"


NO_ACCOUNTS = (
    "--",
    "--slurm-status-command",
    "squeue",
    "--slurm-init-seconds-before-status-checks",
    5,
)


def job_states():
    command = ["squeue", "--noheader", "--states", "all", "--format", "%T"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def test_a_job_that_meets_its_time_limit_goes_on_from_its_checkpoint(tmp_path):
    folder = pc.new("triskelion", tmp_path / "mine", steps=1300, thermo_every=10, dump_every=100)
    deck = folder / "in.lammps"
    deck.write_text(deck.read_text().replace("run ${steps} upto", SLOW))
    (tmp_path / "scan.yaml").write_text("deck: mine\nmeasure: pe\n")
    profile = shutil.copytree(workflow_folder() / "profiles" / "slurm", tmp_path / "short")
    settings = profile / "config.yaml"
    settings.write_text(settings.read_text().replace("# runtime: 240", "runtime: 1"))
    output_of("sweep", "scan.yaml", "--profile", profile, *NO_ACCOUNTS, cwd=tmp_path)
    assert "TIMEOUT" in job_states()
    (run,) = map(pc.load, tmp_path.glob("results/runs/*"))
    assert len(run.metadata["launches"]) > 1
    assert run.thermo["step"].tolist() == list(range(0, 1301, 10))
    assert [frame.step for frame in run.frames] == list(range(0, 1301, 100))


def test_two_ranks_under_srun(tmp_path):
    (tmp_path / "scan.yaml").write_text("example: cage\nset: {steps: 200}\nmeasure: links\n")
    output_of("sweep", "scan.yaml", "--profile", "slurm", "--ranks", 2, *NO_ACCOUNTS, cwd=tmp_path)
    (log,) = tmp_path.glob("results/runs/*/thermo.log")
    assert "on 2 procs for 200 steps" in log.read_text()
    assert (tmp_path / "results/sweeps/scan/table.csv").read_text().splitlines()[1][
        :8
    ] == "links,54"
