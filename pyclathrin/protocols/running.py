"""`pyclathrin new` and `pyclathrin run`, for Python."""

import os
from pathlib import Path
from typing import Any

from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example
from pyclathrin.runs.load import load
from pyclathrin.runs.run import Run


def new(example: str, folder: str | os.PathLike[str], **knobs: Any) -> Path:
    """Write a run folder from an example."""
    return find_example(example).write(folder, knobs)


def simulate(
    folder: str | os.PathLike[str], *, ranks: int = 1, threads: int = 1, **knobs: Any
) -> Run:
    """Run a folder to its end, or on from its checkpoint, and open it."""
    run_folder(folder, knobs, ranks, threads)
    return load(folder)
