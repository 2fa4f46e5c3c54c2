"""`pyclathrin new` and `pyclathrin run`, for Python."""

import os
from pathlib import Path
from typing import Any

from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example
from pyclathrin.runs.load import load
from pyclathrin.runs.run import Run


def new(example: str | os.PathLike[str], folder: str | os.PathLike[str], **knobs: Any) -> Path:
    """Write a run folder from an example.

    Parameters
    ----------
    example
        A name from `pyclathrin examples`, or your own Python file with `Knobs` and `build`.
    folder
        Where to write; it must hold no run.
    knobs
        Values for the example's knobs, as quantities such as "0.1 pN/nm" or in its models' units.

    Returns
    -------
    The path of the folder.
    """
    return find_example(example).write(folder, knobs)


def simulate(
    folder: str | os.PathLike[str], *, ranks: int = 1, threads: int = 1, **knobs: Any
) -> Run:
    """Run a folder to its end, or on from its checkpoint.

    Parameters
    ----------
    folder
        A run folder.
    ranks, threads
        The number of MPI ranks, and of threads on each.
    knobs
        New values for the deck's knobs, such as `steps`.

    Returns
    -------
    The run, as `load` opens it.
    """
    run_folder(folder, knobs, ranks, threads)
    return load(folder)
