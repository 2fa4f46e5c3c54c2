"""The pytest plugin of `make sanitize`: LAMMPS loads the build with sanitizers."""

from pathlib import Path

import pytest

from pyclathrin.engine import launch
from pyclathrin.resources import PLUGIN_FILE

FOLDER = Path(__file__).parents[2] / "build" / "sanitize" / "lammps_src"
# Their tests run with their first parameters only.
STATISTICAL = {"test_mesh_moves.py", "test_patchy_mc.py", "test_segmented_sampling.py"}


def pytest_configure():
    if not (FOLDER / PLUGIN_FILE).exists():
        raise pytest.UsageError(f"There is no plugin in {FOLDER}: run `make sanitize`.")
    launch.plugin_folder = lambda: str(FOLDER)


def pytest_collection_modifyitems(config, items):
    kept, left_out, seen = [], [], set()
    for item in items:
        repeats = item.path.name in STATISTICAL and item.originalname in seen
        seen.add(item.originalname)
        slow = repeats or item.path.name == "test_solvent_transport.py"
        on_four_ranks = getattr(item, "callspec", None) and item.callspec.params.get("ranks") == 4
        (left_out if slow or on_four_ranks else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept
