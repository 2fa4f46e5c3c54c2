"""Runs the pyclathrin command as a user would."""

import subprocess
import sys
import time


def pyclathrin(*arguments, cwd=None):
    command = [sys.executable, "-m", "pyclathrin", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, check=False)


def output_of(*arguments, cwd=None):
    done = pyclathrin(*arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
