"""Programs that were written against a release keep finding what they import."""

import pickle
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

import pyclathrin as pc
from pyclathrin._moved import MOVED

LINES = (Path(__file__).parent / "data" / "released_names.txt").read_text().splitlines()[1:]
RELEASED = {module: names for module, *names in map(str.split, LINES)}


def resolves(module, name):
    try:
        attrgetter(name)(import_module(module))
    except AttributeError:
        return False
    return True


def test_every_released_name_resolves():
    assert len(RELEASED) > 150
    lost = [
        f"{module}.{name}"
        for module, names in RELEASED.items()
        for name in names
        if not resolves(module, name)
    ]
    assert lost == []


def test_the_table_holds_released_names_only():
    for old in MOVED:
        module, _, name = old.partition(":")
        assert not name or name in RELEASED[f"pyclathrin.{module}"], old
        assert f"pyclathrin.{module}" in RELEASED, old


@pytest.mark.parametrize(
    "code",
    [
        "import pyclathrin.errors as old, pyclathrin.core.errors as new",
        "from pyclathrin import polyhedra as old\n"
        "from pyclathrin.cage_graphs import polyhedra as new",
        "from pyclathrin.io import deck as old; from pyclathrin.run_folder import deck as new",
        "import pyclathrin as pc; old, new = pc.errors.InputError, pc.InputError",
        "from pyclathrin.run import *; import pyclathrin as pc; old, new = load, pc.load",
        "from pyclathrin.models.patchy import design as old\n"
        "from pyclathrin.protocols.design import design as new",
    ],
)
def test_an_old_path_gives_the_same_object_in_a_fresh_program(code):
    subprocess.run([sys.executable, "-c", f"{code}\nassert old is new"], check=True)


def test_old_readers_still_give_whole_systems(finished_run):
    folder = import_module("pyclathrin.io.folder").RunFolder.open(finished_run)
    read = import_module("pyclathrin.io.data_file").read_data_file
    for system in (folder.initial_system(), read(finished_run / "system.data", folder.components)):
        assert type(system) is pc.System
        assert len(system) == 28 * 13


def test_a_component_still_becomes_its_record_and_back(finished_run):
    run = pc.load(finished_run)
    (component,), (record,) = run.frame(0).components, run.metadata["components"]
    assert component.to_record() == record
    assert type(component).from_record(record) == component


def test_moved_functions_keep_their_keywords(finished_run):
    system = pc.load(finished_run).frame(0)
    text = import_module("pyclathrin.io.folder").system_text(system=system)
    assert text == (finished_run / "system.lammps").read_text()
    assert import_module("pyclathrin.frames").state_of(system=system)["box"] is system.box


def test_a_pickle_that_names_an_old_module_opens():
    assert pickle.loads(b"cpyclathrin.errors\nInputError\n.") is pc.InputError


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("pyclathrin.io.nothing")
    assert not hasattr(import_module("pyclathrin.models.patchy"), "nothing")
