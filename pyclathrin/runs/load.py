"""Opening the output of any deck, as the kind of run that it is."""

import os
from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.runs.plain_run import PlainRun
from pyclathrin.runs.run import Run
from pyclathrin.system import System


def load(folder: str | os.PathLike[str], like: System | None = None) -> Run:
    """Open a run for analysis, whether it has finished or not.

    A run that is under way or has crashed gives its good rows and whole frames, with a warning.
    What has been read is not updated as the run goes on; load it again for that.

    Parameters
    ----------
    folder
        A run folder; or the folder, log or text dump of any other LAMMPS deck.
    like
        A system whose models and bonds the frames get, for a deck that names none.

    Returns
    -------
    Run
        The run, with its thermo table and its frames.

    Examples
    --------
    >>> _ = pc.simulate(pc.new("triskelion", "loaded", steps=100, thermo_every=50))
    >>> pc.load("loaded").thermo["step"].tolist()
    [0, 50, 100]
    """
    path = Path(folder)
    if like is not None and not isinstance(like, System):
        raise InputError(f"like must be a System, not a {type(like).__name__}.")
    is_ours = (path / layout.METADATA).exists() and RunFolder.open(path).record["components"]
    return Run(path) if is_ours and like is None else PlainRun(path, like)
