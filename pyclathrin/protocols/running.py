"""`pyclathrin new` and `pyclathrin run`, for Python."""

import os
from pathlib import Path
from typing import Any

from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example
from pyclathrin.runs.load import load
from pyclathrin.runs.run import Run


def new(example: str | os.PathLike[str], folder: str | os.PathLike[str], **knobs: Any) -> Path:
    """Write a run folder from an example, as `pyclathrin new` does.

    Parameters
    ----------
    example
        A name from `pyclathrin examples`, or your own Python file with `Knobs` and `build`.
    folder
        Where to write. It must hold no run.
    knobs
        Values for the example's knobs, which are the settings that `pyclathrin examples NAME`
        lists. Give them as quantities such as "0.1 pN/nm", or in the models' units.

    Returns
    -------
    Path
        The path of the folder.

    Examples
    --------
    >>> folder = pc.new("triskelion", "soft-legs", leg_stiffness=200, steps=100)
    >>> pc.load(folder).metadata["knobs"]["leg_stiffness"]
    200.0
    """
    return find_example(example).write(folder, knobs)


def simulate(
    folder: str | os.PathLike[str], *, ranks: int = 1, threads: int = 1, **knobs: Any
) -> Run:
    """Run a folder to its end, as `pyclathrin run` does.

    A run that has started goes on from its checkpoint.

    Parameters
    ----------
    folder
        A run folder.
    ranks, threads
        The number of MPI ranks, and the number of threads on each.
    knobs
        New values for the deck's knobs, such as `steps`. Most can change only before the run has
        started.

    Returns
    -------
    Run
        The run, as `load` opens it.

    Examples
    --------
    >>> folder = pc.new("triskelion", "extended", steps=50, thermo_every=50)
    >>> pc.simulate(folder).thermo["step"].tolist()
    [0, 50]
    >>> pc.simulate(folder, steps=100).thermo["step"].tolist()
    [0, 50, 100]
    """
    run_folder(folder, knobs, ranks, threads)
    return load(folder)
