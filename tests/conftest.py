import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")
# Tests run on one machine, with more ranks than it has cores, so a rank that waits must sleep.
os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1")
os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT", "50")
os.environ.setdefault("UCX_MEM_EVENTS", "no")
os.environ.setdefault("HWLOC_COMPONENTS", "-x86")


@pytest.fixture(scope="session")
def public_data():
    """Other people's files, which are not part of this repository."""
    beside_checkout = Path(__file__).parents[2] / "shared" / "data" / "public"
    folder = Path(os.environ.get("PYCLATHRIN_PUBLIC_DATA", beside_checkout))
    if not folder.is_dir():
        pytest.skip("no public test files; set PYCLATHRIN_PUBLIC_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def finished_run(tmp_path_factory):
    """A short run of a mini-coat. Read it only."""
    from pyclathrin.engine.runner import run_folder
    from pyclathrin.protocols.examples import find_example

    knobs = {"cage": "mini-coat", "eps_tt": 8, "steps": 1000, "dump_every": 250, "thermo_every": 50}
    folder = find_example("cage").write(tmp_path_factory.mktemp("runs") / "a $run #1", knobs)
    run_folder(folder)
    return folder


@pytest.fixture(scope="session")
def card():
    """The name of the GPU."""
    from pyclathrin import SimulationError
    from pyclathrin.engine.gpu import card_name

    try:
        return card_name()
    except SimulationError as cause:
        pytest.skip(str(cause))
