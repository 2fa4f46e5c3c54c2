"""Released names that have moved, and the import hook that finds them under their old paths."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

PACKAGE = "pyclathrin."

# An old module gives the modules that now share its names; an old "module:name" gives its new one.
MOVED = {
    "arrays": "core.arrays",
    "canonical": "cage_graphs.canonical",
    "cli.pictures:plot": "cli.tables:plot",
    "errors": "core.errors",
    "examples": "protocols.examples",
    "exchange": "runs.exchange",
    "exchange:Exchange": "runs.run:Exchange",
    "frames": "runs.frames",
    "frames:state_of": "core.configuration:state_of",
    "io.commands": "core.interactions run_folder.styles run_folder.commands",
    "io.data_file": "run_folder.data_file",
    "io.data_file:read_data_file": "system:read_system",
    "io.deck": "run_folder.deck",
    "io.folder": "run_folder.layout run_folder.includes run_folder.folder",
    "io.folder:RunFolder": "system:SystemFolder",
    "io.ladder": "engine.exchange.ladder",
    "io.meshes.ply:BYTE_ORDERS": "io.meshes._retired:BYTE_ORDERS",
    "io.meshes.ply:TYPES": "io.meshes._retired:TYPES",
    "io.meshes.simple:STL_FACET": "io.meshes._retired:STL_FACET",
    "io.rates": "run_folder.rates",
    "io.thermo": "run_folder.thermo",
    "io.trajectory": "run_folder.trajectory",
    "io.universe": "runs.universe",
    "lattices": "cage_graphs.lattices",
    "model:Component.from_record": "core.registry:components_of",
    "model:Component.to_record": "core.registry:records_of",
    "models.patchy:design": "protocols.design:design",
    "models.patchy.search:AVERAGED": "protocols.design:AVERAGED",
    "models.patchy.search:Design": "protocols.design:Design",
    "models.patchy.search:design": "protocols.design:design",
    "models.patchy.search:design_of": "protocols.design:design_of",
    "models.patchy.search:thermal_average": "protocols.design:thermal_average",
    "models.patchy.triskelia:MESHLESS_CONTACT": "models.meshless.membrane:CONTACT_STRENGTH",
    "own_deck": "protocols.own_deck",
    "parameters": "core.parameters",
    "plain_run": "runs.plain_run",
    "polyhedra": "cage_graphs.polyhedra",
    "resources": "core.resources",
    "run": "runs.run",
    "run:load": "runs.load:load",
    "running": "protocols.running",
    "sweep.measures:located": "measure.by_name:located",
    "sweep.table:COLUMNS": "view.series:COLUMNS",
    "sweep.table:MARKERS": "sweep.plots:MARKERS",
    "sweep.table:MOST_PANELS": "sweep.plots:MOST_PANELS",
}


def moved_name(module: str, name: str) -> Any:
    """Return what was once `name` in `module`. Call it from that module's `__getattr__`."""
    if new := MOVED.get(f"{module.removeprefix(PACKAGE)}:{name}"):
        home, _, new_name = new.partition(":")
        return getattr(import_module(PACKAGE + home), new_name)
    if f"{module}.{name}".removeprefix(PACKAGE) in MOVED:
        return import_module(f"{module}.{name}")
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class OldPaths:
    """A finder and loader for `sys.meta_path`, which answers for the old modules of MOVED."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Return a spec if `name` is an old module, or None to let other finders try."""
        is_old = name.startswith(PACKAGE) and name.removeprefix(PACKAGE) in MOVED
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make the empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Replace `module` by its successor, or fill it with the names of several."""
        old = module.__name__.removeprefix(PACKAGE)
        homes = [import_module(PACKAGE + home) for home in MOVED[old].split()]
        strays = [key.partition(":")[2] for key in MOVED if key.startswith(f"{old}:")]
        if len(homes) == 1 and not strays:
            sys.modules[module.__name__] = homes[0]
            return
        for home in homes:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})
        vars(module).update({name: moved_name(module.__name__, name) for name in strays})
