"""Which modules and names are public. The API reference and its tests both start here."""

import inspect
from importlib import import_module

PUBLIC_MODULES: tuple[str, ...] = (
    "pyclathrin",
    "pyclathrin.models.patchy",
    "pyclathrin.models.meshless",
    "pyclathrin.models.triangulated",
    "pyclathrin.models.segmented",
    "pyclathrin.models.segmented.theory",
    "pyclathrin.models.proteins",
    "pyclathrin.models.subunit",
    "pyclathrin.models.stock",
    "pyclathrin.model",
    "pyclathrin.surface",
    "pyclathrin.surface.shapes",
    "pyclathrin.io.picks",
    "pyclathrin.measure",
    "pyclathrin.measure.binding",
    "pyclathrin.measure.cages",
    "pyclathrin.measure.coat",
    "pyclathrin.measure.elasticity",
    "pyclathrin.measure.membranes",
    "pyclathrin.measure.necks",
    "pyclathrin.measure.pits",
    "pyclathrin.measure.profiles",
    "pyclathrin.measure.rates",
    "pyclathrin.measure.shape",
    "pyclathrin.measure.statistics",
    "pyclathrin.measure.surfaces",
    "pyclathrin.measure.tethers",
    "pyclathrin.measure.topology",
)

# Public functions return these, and users never build them.
RESULT_CLASSES: tuple[str, ...] = (
    "pyclathrin.system.Frame",
    "pyclathrin.runs.run.Exchange",
    "pyclathrin.core.units.Units",
    "pyclathrin.protocols.design.Design",
)


def public_names(module_name: str) -> list[str]:
    """Return the public names of a module, without its submodules.

    They are those of its `__all__`. If it has none, they are the functions and classes that it
    defines and whose names do not start with an underscore.
    """
    module = import_module(module_name)
    if hasattr(module, "__all__"):
        return [name for name in module.__all__ if not inspect.ismodule(getattr(module, name))]
    return [
        name
        for name, value in vars(module).items()
        if not name.startswith("_")
        and (inspect.isclass(value) or inspect.isfunction(inspect.unwrap(value)))
        and value.__module__ == module_name
    ]
