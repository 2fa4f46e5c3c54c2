import signal
import subprocess
import sys

import psutil
import pytest
from support.command import wait_until

import pyclathrin as pc

SWEEP = "example: triskelion\nset: {steps: 2e9, thermo_every: 500, dump_every: 1e6}\n"


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def stopped_by(number, folder):
    """Run the sweep until it has added rows, signal the command alone, and return its steps."""
    logs = "results/runs/*/thermo.log"
    rows = sum(log.read_text().count("\n") for log in folder.glob(logs))
    command = [sys.executable, "-m", "pyclathrin", "sweep", "scan.yaml"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as sweep:
        try:
            wait_until(
                lambda: (
                    sweep.poll() is not None
                    or any(log.read_text().count("\n") > rows + 60 for log in folder.glob(logs))
                )
            )
            family = psutil.Process(sweep.pid).children(recursive=True)
        finally:
            sweep.send_signal(number)
        said = sweep.communicate(timeout=120)[1]
    assert len(family) > 3  # Snakemake, its server, the job and LAMMPS
    wait_until(lambda: not any(map(is_alive, family)))
    assert ("Error: Stopped on request" in said) == (number != signal.SIGKILL)
    assert "Traceback" not in said
    [run] = folder.glob("results/runs/*")
    assert "Stopped on request" in (run / "thermo.log").read_text()
    assert (run / "checkpoint.restart").exists()
    return pc.load(run).thermo["step"].tolist()


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_signal_leaves_nothing_running_and_the_same_command_goes_on(tmp_path):
    (tmp_path / "scan.yaml").write_text(SWEEP)
    first = stopped_by(signal.SIGKILL, tmp_path)
    second = stopped_by(signal.SIGTERM, tmp_path)
    assert second[-1] > first[-1]
    assert second == list(range(0, second[-1] + 1, 500))
