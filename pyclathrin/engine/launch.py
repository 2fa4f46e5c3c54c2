"""The one place that knows where LAMMPS is and how to start it."""

import contextlib
import ctypes
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from pyclathrin.core.errors import SimulationError
from pyclathrin.core.resources import PLUGIN_FILE, plugin_folder

# LAMMPS keeps one list of plugins for the whole process, and does not guard it. Nor does MPI guard
# its start, or the making and freeing of communicators.
SHARED_STATE = threading.RLock()

# One rank sends no message. The wheel's MPI would spend 0.1 s on looking for networks all the same.
_WITHOUT_NETWORK = {"UCX_TLS": "self", "UCX_MEM_EVENTS": "no", "HWLOC_COMPONENTS": "-x86"}


def start_process(
    arguments: Sequence[str],
    folder: Path,
    ranks: int = 1,
    threads: int = 1,
    keep_open: Sequence[int] = (),
) -> subprocess.Popen[str]:
    """Start the LAMMPS binary in `folder`, with its screen output on the process's stdout.

    It is the binary itself, not the wheel's `lmp` wrapper, which does not pass signals on.
    """
    own_lammps = os.environ.get("PYCLATHRIN_LMP")
    binary = own_lammps or str(_installed_file("lammps", r"lammps/lmp"))
    return start_program([binary, *arguments], folder, ranks, threads, keep_open, bool(own_lammps))


def start_program(
    command: Sequence[str],
    folder: Path,
    ranks: int,
    threads: int,
    keep_open: Sequence[int],
    own_lammps: bool = False,
) -> subprocess.Popen[str]:
    """Start a program that uses LAMMPS, under MPI if it has several ranks.

    It has its own session, so that Ctrl-C reaches only the caller, who can ask for a checkpoint.
    """
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    if not own_lammps:  # a user's own build comes with its own MPI and LAMMPS_PLUGIN_PATH
        environment["LAMMPS_PLUGIN_PATH"] = _plugin_path()
        libraries = [str(_mpi_library().parent), os.environ.get("LD_LIBRARY_PATH")]
        environment["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, libraries))
        environment = _WITHOUT_NETWORK | environment if ranks == 1 else environment
    if ranks > 1:
        command = [*_mpi_launcher(own_lammps), "-n", str(ranks), *command]
    try:
        return subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            pass_fds=keep_open,
            start_new_session=True,
            preexec_fn=_die_with_parent if sys.platform == "linux" else None,
        )
    except OSError as error:
        raise SimulationError(f"Cannot start {command[0]}: {error.strerror}.") from None


def start_library(arguments: Sequence[str] = (), communicator: Any = None) -> Any:
    """Return a silent `lammps.lammps` instance in this process, with the plugin loaded."""
    with SHARED_STATE:
        load_mpi()
        import lammps

        os.environ["LAMMPS_PLUGIN_PATH"] = _plugin_path()
        quiet = ["-log", "none", "-screen", "none", "-nocite"]
        instance = lammps.lammps(cmdargs=[*quiet, *arguments], comm=communicator)
        if not instance.has_style("fix", "checkpoint"):  # a failed load is only logged
            instance.close()
            raise SimulationError("LAMMPS did not load the plugin. `pyclathrin doctor` says why.")
    return instance


def load_mpi() -> None:
    """In a virtual environment the wheel's MPI lies outside the loader's search path."""
    ctypes.CDLL(str(_mpi_library()), ctypes.RTLD_GLOBAL)


def load_plugin() -> ctypes.CDLL:
    """Return the plugin as a library. LAMMPS comes first, or the styles would stay unlinked."""
    load_mpi()
    ctypes.CDLL(str(_installed_file("lammps", r"liblammps\.(so|dylib)")), ctypes.RTLD_GLOBAL)
    return ctypes.CDLL(str(Path(plugin_folder(), PLUGIN_FILE)))


def execute(instance: Any, *lines: str) -> None:
    try:
        instance.commands_string("\n".join(lines))
    except Exception as error:  # the lammps module raises nothing more specific
        raise SimulationError(plain_message(str(error))) from None


def plain_message(error: str) -> str:
    """Return a LAMMPS error without its prefix, its place in the C++ source and its web link."""
    message = re.sub(r"^ERROR( on proc \d+)?: ", "", error.strip())
    message = re.sub(r"\s*\([^()]*\.(cpp|h):\d+\)", "", message)
    if message.startswith("Unrecognized") and _own_lammps_lacks_plugin():
        message += (
            f". With PYCLATHRIN_LMP, LAMMPS_PLUGIN_PATH must name a folder with {PLUGIN_FILE}."
        )
    return " ".join(re.sub(r"For more information see \S+", "", message).split())


def _own_lammps_lacks_plugin() -> bool:
    listed = os.environ.get("LAMMPS_PLUGIN_PATH", "").split(os.pathsep)
    has_plugin = any(Path(folder, PLUGIN_FILE).exists() for folder in listed)
    return bool(os.environ.get("PYCLATHRIN_LMP")) and not has_plugin


def _installed_file(distribution: str, pattern: str) -> Path:
    with contextlib.suppress(metadata.PackageNotFoundError):
        for file in metadata.files(distribution) or []:
            if re.search(rf"(^|/){pattern}$", file.as_posix()):
                return Path(str(file.locate())).resolve()
    raise SimulationError(
        f"The {distribution} package is missing or damaged: reinstall pyclathrin."
    )


def _mpi_library() -> Path:
    return _installed_file("mpich", r"libmpi\.(so\.12|12\.dylib)")


def _mpi_launcher(own_lammps: bool) -> list[str]:
    if launcher := os.environ.get("PYCLATHRIN_MPIEXEC"):
        return shlex.split(launcher)
    if own_lammps:
        return [shutil.which("mpiexec") or "mpiexec"]
    return [str(_installed_file("mpich", "bin/mpiexec"))]


def _plugin_path() -> str:
    """Return our folder and the user's other plugins, less any other copy of ours."""
    listed = os.environ.get("LAMMPS_PLUGIN_PATH", "").split(os.pathsep)
    others = [folder for folder in listed if folder and not Path(folder, PLUGIN_FILE).exists()]
    return os.pathsep.join([plugin_folder(), *others])


def _die_with_parent() -> None:
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGTERM)
