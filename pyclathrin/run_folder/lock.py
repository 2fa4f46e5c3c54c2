"""The locks that keep two commands, or a command and a plain `lmp`, out of one run folder."""

import contextlib
import fcntl
from collections.abc import Iterator
from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.run_folder.layout import CHECKPOINT

OF_COMMANDS = ".lock"
OF_LAMMPS = f".{CHECKPOINT}.lock"  # the plugin takes this one


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[int]:
    """Hold the folder's lock and give its descriptor, or raise an InputError if it is in use."""
    with _held(folder / OF_COMMANDS) as descriptor:
        with _held(folder / OF_LAMMPS):
            pass  # only a test: the LAMMPS that the caller starts must be able to take it
        yield descriptor


@contextlib.contextmanager
def _held(file: Path) -> Iterator[int]:
    with file.open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{file.parent}: another command is running it.") from None
        except OSError:
            pass  # some cluster file systems have no locks
        yield lock.fileno()
