"""Runs the pyclathrin command as a user would."""

import subprocess
import sys


def pyclathrin(*arguments, cwd=None):
    command = [sys.executable, "-m", "pyclathrin", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, check=False)


def output_of(*arguments, cwd=None):
    done = pyclathrin(*arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return done.stdout
