import os
import signal
import subprocess
import sys

import psutil
import pytest
from support.command import wait_until

from pyclathrin.pipeline.jobs import SOCKET

JOBS = """
import os, pathlib, signal, sys, time
from pyclathrin import InputError
from pyclathrin.pipeline.jobs import run_job

def tell(text):
    print(text, os.getcwd(), os.environ["OWN"], "pandas" in sys.modules)

def refuse():
    raise InputError("a plain cause")

def crash():
    os.kill(os.getpid(), signal.SIGKILL)

def wait():
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("asked to stop"))
    pathlib.Path("new").write_text(str(os.getpid()))
    os.rename("new", "pid")
    time.sleep(100)

if __name__ == "__main__":
    run_job("own_jobs", globals())
"""
WORKFLOW = f"""
import os, sys
from pyclathrin.pipeline import fork_server
fork_server.start()
print(os.environ["{SOCKET}"], flush=True)
sys.stdin.read()
"""


@pytest.fixture(scope="module")
def socket_path():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WORKFLOW], text=True, **pipes) as workflow:
        path = workflow.stdout.readline().strip()
        [server] = psutil.Process(workflow.pid).children()
        yield path
    assert not server.is_running()
    assert not os.access(path, os.F_OK)


def start(folder, path, *arguments):
    (folder / "own_jobs.py").write_text(JOBS)
    return subprocess.Popen(
        [sys.executable, "-m", "own_jobs", *arguments],
        cwd=folder,
        env={**os.environ, SOCKET: path, "OWN": "value"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.parametrize("forked", [True, False])
def test_a_job_gets_its_commands_surroundings_with_or_without_a_server(
    socket_path, tmp_path, forked
):
    path = socket_path if forked else str(tmp_path / "nothing listens")
    job = start(tmp_path, path, "tell", "a $b\n'c'")
    assert job.communicate() == (f"a $b\n'c' {tmp_path} value {forked}\n", "")
    assert job.returncode == 0


@pytest.mark.parametrize(
    ("name", "message"),
    [("refuse", "Error: a plain cause\n"), ("tell", "TypeError"), ("crash", "was killed")],
)
def test_a_failure_reaches_the_command(socket_path, tmp_path, name, message):
    job = start(tmp_path, socket_path, name)
    assert message in job.communicate()[1]
    assert job.returncode == 1


@pytest.mark.parametrize(
    ("sent", "message"), [(signal.SIGTERM, "asked to stop\n"), (signal.SIGKILL, "")]
)
def test_a_signal_to_the_command_ends_the_job(socket_path, tmp_path, sent, message):
    job = start(tmp_path, socket_path, "wait")
    wait_until((tmp_path / "pid").exists)
    fork = int((tmp_path / "pid").read_text())
    assert fork != job.pid
    job.send_signal(sent)
    assert job.communicate(timeout=60)[1] == message
    wait_until(lambda: not psutil.pid_exists(fork))
