"""The process that forks a workflow's jobs; see jobs.py. It ends with the one that started it.

On two cores of an AMD EPYC (Zen 3), the demo scale's 267
jobs take 2.2 minutes longer without it (`--no-hooks`), as each then imports the scientific
libraries anew. Grouped jobs cannot replace it: Snakemake ignores groups on one machine.
"""

import atexit
import gc
import json
import os
import runpy
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from importlib import import_module
from typing import NoReturn

from pyclathrin.pipeline.jobs import SOCKET

# None of them may start a thread, which a fork would lack. Mitsuba does.
IMPORTED = (
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "pyclathrin.engine.runner",
    "pyclathrin.measure.coat",
    "pyclathrin.models.patchy",
    "pyclathrin.models.segmented",
    "pyclathrin.models.subunit",
    "pyclathrin.pipeline.config",
    "pyclathrin.pipeline.counts",
    "pyclathrin.pipeline.result",
    "pyclathrin.runs.load",
    "pyclathrin.view.snapshot",
)


def start() -> None:
    """Start it for the commands that this process will run. Only this user can reach it."""
    folder = tempfile.mkdtemp(prefix="pyclathrin-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(f"{folder}/jobs")
        except OSError:  # such as a path too long for a socket
            return
        listener.listen(socket.SOMAXCONN)
        # In a session of its own, so that Ctrl-C reaches a job once, through its command.
        server = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            pass_fds=[listener.fileno()],
            start_new_session=True,
        )
        atexit.register(server.communicate)
        os.environ[SOCKET] = listener.getsockname()


def _serve(listener: socket.socket) -> None:
    for module in IMPORTED:
        import_module(module)
    gc.freeze()  # or each fork's collector would visit, and so copy, all that is imported
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leaves no zombies
    while (
        sys.stdin.fileno() not in select.select([listener.fileno(), sys.stdin.fileno()], [], [])[0]
    ):
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                listener.close()
                _become_job(connection)


def _become_job(connection: socket.socket) -> NoReturn:
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for own, given in enumerate(socket.recv_fds(connection, 1, 3)[1]):
            os.dup2(given, own)
            os.close(given)
        module, sys.argv, sys.path[:], folder, environment = json.loads(
            connection.makefile().readline()
        )
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        connection.sendall(b"%d\n" % os.getpid())
        threading.Thread(target=_end_with_command, args=[connection], daemon=True).start()
        runpy.run_module(module, run_name="__main__")
        status = 0
    except SystemExit as ending:
        if isinstance(ending.code, str):
            print(ending.code, file=sys.stderr)
        status = ending.code if isinstance(ending.code, int) else int(ending.code is not None)
    except BaseException:
        traceback.print_exc()
    finally:
        try:
            sys.stdout.flush()
            sys.stderr.flush()
            connection.sendall(b"%d\n" % status)
        finally:
            os._exit(status)


def _end_with_command(connection: socket.socket) -> None:
    """The command sends nothing more, so this read returns only if it is killed."""
    try:
        connection.recv(1)
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
