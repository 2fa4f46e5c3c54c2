"""Coarse-grained protein coats and membranes in LAMMPS."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyclathrin._moved import OldPaths, moved_name
from pyclathrin.core.display import Displayable
from pyclathrin.core.errors import InputError, SimulationError

if TYPE_CHECKING:
    from pyclathrin.engine.exchange.ladder import add_ladder
    from pyclathrin.engine.simulation import Simulation
    from pyclathrin.protocols.branching import branch
    from pyclathrin.protocols.running import new, simulate
    from pyclathrin.protocols.umbrella import add_umbrella
    from pyclathrin.runs.load import load
    from pyclathrin.runs.run import Run
    from pyclathrin.system import System
    from pyclathrin.view.pictures import render

__all__ = [
    "InputError",
    "Run",
    "Simulation",
    "SimulationError",
    "System",
    "add_ladder",
    "add_umbrella",
    "branch",
    "load",
    "new",
    "render",
    "simulate",
]

# Imported on first use: `lmp` imports this package just to find the plugin.
_HOMES = {
    "add_ladder": "engine.exchange.ladder",
    "add_umbrella": "protocols.umbrella",
    "branch": "protocols.branching",
    "Run": "runs.run",
    "load": "runs.load",
    "new": "protocols.running",
    "render": "view.pictures",
    "simulate": "protocols.running",
    "Simulation": "engine.simulation",
    "System": "system",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pyclathrin")
    if name in _HOMES:
        return getattr(import_module(f"pyclathrin.{_HOMES[name]}"), name)
    return moved_name(__name__, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _html(shown: Any) -> str:
    """Return the summary and the picture that Jupyter shows for a system or a run.

    Parameters
    ----------
    shown
        The system or run.

    Returns
    -------
    str
        A piece of HTML.
    """
    from pyclathrin.view.notebook import html

    return html(shown)


def _view(shown: Any, **options: Any) -> Any:
    """Build the interactive view that the method `view` returns.

    Parameters
    ----------
    shown
        The system or run.
    options
        Those of `view`.

    Returns
    -------
    View
        A page that Jupyter shows.
    """
    from pyclathrin.view.viewer import view

    return view(shown, **options)


Displayable.to_html, Displayable.to_view = _html, _view
sys.meta_path.insert(0, OldPaths())
