"""Runs Snakemake so that it and its jobs stop with the command that started it.

Snakemake answers SIGTERM by waiting for its jobs to finish. Only SIGINT to it and to all of them
stops them at their checkpoints and frees its lock. So it has a process group of its own, in which
a thread sends that signal when a pipe from the command closes, as it does even on `kill -9`.
"""

import contextlib
import os
import runpy
import select
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from pyclathrin.core.errors import SimulationError
from pyclathrin.pipeline.jobs import STOPPING

GRACE_SECONDS = 30  # to reach a checkpoint, which a user's own deck may never do
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def run_snakemake(arguments: Sequence[str], messages: IO[str] | None = None) -> int:
    """Return Snakemake's exit status. After a signal, wait until it has stopped, and raise.

    What it prints goes to the file `messages`, if there is one.
    """
    listening, asking = os.pipe()
    command = [sys.executable, "-m", __name__, str(listening), *arguments]
    with os.fdopen(asking, "wb", buffering=0) as pipe:
        asked = []

        def stop(number: int, _: object) -> None:
            asked.append(number)
            with contextlib.suppress(OSError):
                pipe.write(b".")

        # A signal that is ignored, as SIGHUP is under nohup, stays so.
        heeded = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        before = {number: signal.signal(number, stop) for number in heeded}
        try:
            process = subprocess.Popen(
                command,
                pass_fds=[listening],
                start_new_session=True,
                stdout=messages,
                stderr=messages,
            )
            status = process.wait()
        finally:
            os.close(listening)
            for number, handler in before.items():
                signal.signal(number, handler)
    if status < 0:  # Snakemake itself was killed, and has left its jobs
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGINT)
    if asked and status != 0:
        raise SimulationError("Stopped on request. The same command goes on from the checkpoints.")
    return status


def _watch(pipe: int, stopping: Path) -> None:
    request = os.read(pipe, 1)
    stopping.touch()  # for a job that starts too late for the signal
    os.killpg(0, signal.SIGINT)
    while True:  # a second signal stops the simulations at once
        if select.select([pipe] if request else [], [], [], GRACE_SECONDS)[0]:
            request = os.read(pipe, 1)
            if not request:
                continue
        os.killpg(0, signal.SIGINT)


def _interrupt_once(*_: object) -> None:
    """Later signals are for the jobs. They would break off Snakemake's tidying up."""
    signal.signal(signal.SIGINT, lambda *_: None)
    raise KeyboardInterrupt


def _main() -> None:
    signal.signal(signal.SIGINT, _interrupt_once)
    with tempfile.TemporaryDirectory(prefix="pyclathrin-") as scratch:
        os.environ[STOPPING] = str(stopping := Path(scratch, "stopping"))
        threading.Thread(target=_watch, args=[int(sys.argv.pop(1)), stopping], daemon=True).start()
        runpy.run_module("snakemake", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    try:
        _main()
    except KeyboardInterrupt:
        sys.exit(1)
