"""Coarse-grained protein coats and membranes in LAMMPS."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyclathrin.errors import InputError, SimulationError

if TYPE_CHECKING:
    from pyclathrin.engine.simulation import Simulation
    from pyclathrin.io.ladder import add_ladder
    from pyclathrin.run import Run, load
    from pyclathrin.running import new, simulate
    from pyclathrin.system import System

__all__ = [
    "InputError",
    "Run",
    "Simulation",
    "SimulationError",
    "System",
    "add_ladder",
    "load",
    "new",
    "simulate",
]

# Imported on first use: `lmp` imports this package just to find the plugin.
_HOMES = {
    "add_ladder": "io.ladder",
    "Run": "run",
    "load": "run",
    "new": "running",
    "simulate": "running",
    "Simulation": "engine.simulation",
    "System": "system",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pyclathrin")
    if name in _HOMES:
        return getattr(import_module(f"pyclathrin.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'pyclathrin' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
