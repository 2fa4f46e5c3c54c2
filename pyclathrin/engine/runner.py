"""Running a run folder to its end, or on from its checkpoint."""

import contextlib
import fcntl
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pyclathrin.core.errors import InputError, SimulationError, unknown
from pyclathrin.core.parameters import Count, checked
from pyclathrin.engine.launch import plain_message, start_process, start_program
from pyclathrin.io.text import replace_text
from pyclathrin.run_folder import layout, rates
from pyclathrin.run_folder.deck import knobs_of, with_knobs
from pyclathrin.run_folder.folder import RunFolder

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
    with _locked(folder) as lock:
        _set_knobs(folder, knobs or {})
        (folder.path / layout.STOP).unlink(missing_ok=True)
        folder.note_launch(ranks=ranks, threads=threads)
        last_step = folder.knobs.get("steps")

        def report(step: int) -> None:
            if progress:
                progress(step, last_step if isinstance(last_step, int) else None)

        start, command = (
            (start_program, [sys.executable, "-m", "pyclathrin.engine.exchange.worker"])
            if folder.exchanges
            else (start_process, ["-in", layout.DECK])
        )
        # LAMMPS inherits the lock, so the folder stays locked for as long as anything writes to it.
        with (
            start(command, folder.path, ranks, threads, [lock]) as process,
            _stopping_on_signals(folder, process.terminate),
        ):
            try:
                failure, tail = _follow(process.stdout or [], report)
            except BaseException:
                process.terminate()
                raise
    if failure is None and process.returncode != 0:
        failure = f"LAMMPS ended with status {process.returncode}. Its last output: {tail}"
    if failure is not None:
        raise SimulationError(f"{folder.path}: {failure}")


@contextlib.contextmanager
def _locked(folder: RunFolder) -> Iterator[int]:
    with (folder.path / ".lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder.path}: another command is running it.") from None
        except OSError:
            pass  # some cluster file systems have no locks
        yield lock.fileno()


def _set_knobs(folder: RunFolder, values: Mapping[str, Any]) -> None:
    before, built_with = folder.knobs, folder.record["builder_knobs"]
    if strays := sorted(values.keys() - before.keys()):
        raise unknown("knob", strays[0], before)
    in_deck = {name: value for name, value in values.items() if name in knobs_of(folder.deck)}
    deck = with_knobs(folder.deck, in_deck)
    after = {**values, **{name: knob.value for name, knob in knobs_of(deck).items()}}
    for name in (name for name in values if not _same(after[name], before[name])):
        if name in built_with:
            cause = f"the system was built with {name} = {before[name]}"
        elif (folder.started and name not in layout.FREE_KNOBS) or (
            (folder.path / rates.CHECKPOINT).exists() and not name.endswith(rates.FREE_KNOBS)
        ):
            cause = f"the run has started with {name} = {before[name]}"
        elif folder.started and name == "steps" and after[name] < _step_reached(folder):
            cause = f"the run has reached step {_step_reached(folder)}"
        else:
            continue
        raise InputError(
            f"{folder.path}: {name} can no longer be {after[name]}, since {cause}. "
            "Make a new folder for it."
        )
    if in_deck:
        replace_text(folder.path / layout.DECK, deck)


def _same(a: Any, b: Any) -> bool:
    try:
        return bool(a == b or (float(a) == float(b) and not isinstance(a, int)))
    except (TypeError, ValueError):
        return False


def _step_reached(folder: RunFolder) -> int:
    from pyclathrin.run_folder.thermo import read_thermo

    logs = folder.path.glob(f"**/{layout.THERMO}")  # a replica exchange has one for each state
    return int(max((step for log in logs for step in read_thermo(log)["step"].tail(1)), default=0))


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


def _follow(screen: Iterable[str], report: Callable[[int], None]) -> tuple[str | None, str]:
    """Report each thermo row's step. Return why the run did not finish, and its last lines."""
    problems: list[str] = []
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
        if words:
            tail.append(line.strip())
    return " ".join(dict.fromkeys(problems)) or None, " | ".join(tail)
