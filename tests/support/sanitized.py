"""The pytest plugin of `make sanitize`: LAMMPS loads the build with sanitizers."""

from pathlib import Path

import pytest

from pyclathrin.core.resources import PLUGIN_FILE
from pyclathrin.engine import launch

FOLDER = Path(__file__).parents[2] / "build" / "sanitize" / "lammps_src"
# Their tests run with their first parameters only.
STATISTICAL = {"test_mesh_moves.py", "test_patchy_mc.py", "test_segmented_sampling.py"}
LEFT_OUT = {
    # Long, and the errors that they demand are met only narrowly.
    "test_ankles_bind_in_solution_and_toes_only_if_unlocked",
    "test_methods_agree_and_rates_give_the_constant_at_a_tip",
    # It compares every digit with a run of the command line, which loads the installed plugin.
    "test_the_example_stops_on_a_signal_and_resumes",
    # The sanitizer holds on to freed memory.
    "test_memory_does_not_grow_with_the_trials",
}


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
        (left_out if slow or on_four_ranks or item.originalname in LEFT_OUT else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept
