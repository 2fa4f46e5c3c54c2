"""Running a run folder to its end, or on from its checkpoint."""

import contextlib
import os
import re
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pyclathrin.core.errors import InputError, SimulationError
from pyclathrin.core.parameters import Count, checked
from pyclathrin.engine.knobs import set_knobs
from pyclathrin.engine.launch import plain_message, start_process, start_program
from pyclathrin.engine.older_folders import require_safe_to_resume
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.lock import locked

Progress = Callable[[int, int | None], None]  # the step reached, and the last one if known


def run_folder(
    path: str | os.PathLike[str],
    knobs: Mapping[str, Any] | None = None,
    ranks: int = 1,
    threads: int = 1,
    progress: Progress | None = None,
) -> None:
    """Run the folder's deck, or its replica exchange if it has one.

    SIGINT or SIGTERM stop it at a checkpoint; a second one, at once.
    """
    folder = RunFolder.open(path)
    ranks, threads = checked("ranks", ranks, Count), checked("threads", threads, Count)
    if "exchange_state" in folder.record:
        raise InputError(f"{path}: is the output of a replica exchange. Run the folder above it.")
    with locked(folder.path) as lock:
        require_safe_to_resume(folder)
        given = set_knobs(folder, knobs or {})
        (folder.path / layout.STOP).unlink(missing_ok=True)
        values = folder.knobs_with(given)
        folder.note_launch(knobs=values, ranks=ranks, threads=threads)
        last_step = values.get("steps")
        variables = [word for name, value in given.items() for word in ("-var", name, value)]

        def report(step: int) -> None:
            if progress:
                progress(step, last_step if isinstance(last_step, int) else None)

        start, command = (
            (start_program, [sys.executable, "-m", "pyclathrin.engine.exchange.worker"])
            if folder.exchanges
            else (start_process, [*variables, "-in", layout.DECK])
        )
        # LAMMPS inherits the lock, so the folder stays locked for as long as anything writes to it.
        with (
            start(command, folder.path, ranks, threads, [lock]) as process,
            _stopping_on_signals(folder, process.terminate),
        ):
            try:
                failure, tail, cautions = _follow(process.stdout or [], report)
            except BaseException:
                process.terminate()
                raise
    for caution in cautions:
        warnings.warn(f"{folder.path}: {caution}.", stacklevel=3)
    if failure is None and process.returncode != 0:
        failure = f"LAMMPS ended with status {process.returncode}. Its last output: {tail}"
        if tail.endswith("Reading restart file ..."):
            failure += f" Is {layout.CHECKPOINT} damaged?"
    if failure is not None:
        raise SimulationError(f"{folder.path}: {failure}")


@contextlib.contextmanager
def _stopping_on_signals(folder: RunFolder, kill: Callable[[], None]) -> Iterator[None]:
    asked = False

    def stop(*_: object) -> None:
        nonlocal asked
        if asked:
            kill()
        asked = True
        (folder.path / layout.STOP).touch()

    in_main_thread = threading.current_thread() is threading.main_thread()
    signals = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    before = {number: signal.signal(number, stop) for number in signals}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        (folder.path / layout.STOP).unlink(missing_ok=True)


def _follow(
    screen: Iterable[str], report: Callable[[int], None]
) -> tuple[str | None, str, list[str]]:
    """Report each thermo row's step. Return why the run failed, its last lines, and warnings."""
    problems: list[str] = []
    cautions: list[str] = []
    tail: deque[str] = deque(maxlen=3)
    width = 0
    for line in screen:
        words = line.split()
        if words[:1] == ["Step"]:
            width = len(words)
        elif words and len(words) == width and words[0].isdigit():
            report(int(words[0]))
        elif line.startswith("Loop time"):
            width = 0
        elif line.startswith("Stopped on request"):
            problems.append(f"{line.strip()}. Run it again to go on.")
        elif line.startswith(("ERROR", "Last input line", "WARNING: the pyclathrin plugin")):
            problems.append(plain_message(line))
        elif re.match(r"WARNING: (ladder: |.*styles/\w+/\w+\.\w+:\d+\))", line):  # only ours
            cautions.append(plain_message(line.removeprefix("WARNING: ")))
        if words:
            tail.append(line.strip())
    return (
        " ".join(dict.fromkeys(problems)) or None,
        " | ".join(tail),
        list(dict.fromkeys(cautions)),
    )
