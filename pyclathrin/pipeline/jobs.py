"""How a job of a workflow starts.

Importing numpy, pandas, scipy and matplotlib takes longer than most jobs of a small scale. So a
local workflow keeps one process that has imported them, and each job's command has it fork a copy.
Without that process, as on a cluster, the command does the job itself.
"""

import json
import os
import signal
import socket
import sys
from collections.abc import Callable, Mapping

from pyclathrin.core.errors import InputError, SimulationError

SOCKET = "PYCLATHRIN_JOB_SOCKET"
STOPPING = "PYCLATHRIN_STOPPING"  # names a file that exists once the workflow was asked to stop


def run_job(module: str, jobs: Mapping[str, Callable[..., None]]) -> None:
    """Do the job that the command line of `python -m module` names."""
    if os.path.exists(os.environ.get(STOPPING, "")):  # noqa: PTH110
        sys.exit("Error: the workflow was asked to stop.")
    if (status := hand_over(module)) is not None:
        sys.exit(status)
    try:
        jobs[sys.argv[1]](*sys.argv[2:])
    except (InputError, SimulationError) as error:
        sys.exit(f"Error: {error}")


def hand_over(module: str) -> int | None:
    """Return the exit status of the job in a fork, or None if none took it."""
    if not (path := os.environ.pop(SOCKET, None)):
        return None
    request = [module, sys.argv, sys.path, os.getcwd(), dict(os.environ)]  # noqa: PTH109
    with socket.socket(socket.AF_UNIX) as connection, connection.makefile() as answers:
        try:
            connection.connect(path)
            socket.send_fds(connection, [b"."], [0, 1, 2])
            connection.sendall(json.dumps(request).encode() + b"\n")
            fork = int(answers.readline())
        except (OSError, ValueError):
            return None
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda received, _: os.kill(fork, received))
        if not (status := answers.readline()):
            sys.exit("Error: the job was killed, by a signal or for want of memory.")
        return int(status)
