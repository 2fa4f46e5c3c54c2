"""Ordinary edits of a deck, and a small run folder of each model to try them on.

Each `tests/edits/test_*.py` lists its edits in `EDITS`. The manual's table is written from them.
"""

import atexit
import re
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import pytest

import pyclathrin as pc
from pyclathrin.engine.launch import start_process

SHORT = {"steps": 40, "thermo_every": 10, "dump_every": 20}
MODELS = {
    "patchy": ("cage", {"cage": "mini-coat"}),
    "rigid patchy": ("cage", {"cage": "mini-coat", "leg_stiffness": "rigid"}),
    "patchy Monte Carlo": ("assembly", {"n": 6, "box": 20}),
    "meshless": ("membrane-sheet", {"n": 400}),
    "mesh vesicle": ("vesicle", {"n": 200, "reduced_volume": 0.9}),
    "mesh sheet": ("mesh-sheet", {"n": 144}),
    "segmented": ("solution", {"triskelia": 10, "adaptors": 10}),
    "coated pit": ("coated-pit", {"nodes": 270, "start": "free", "triskelia": 4, "adaptors": 8}),
}
ALL = tuple(MODELS)


@dataclass(frozen=True)
class Edit:
    """An edit is either right, which `check(folder)` runs and asserts, or `refused`."""

    command: str  # in the manual, as Markdown
    outcome: str  # in the manual: whole sentences on what happens
    lines: str  # what the deck gains
    models: tuple[str, ...] = ALL
    check: Callable[[Path], None] | None = None
    refused: str | None = None  # a pattern of the error, which must name the command
    before: str = "thermo_style"  # the start of the deck's line above which it goes
    knobs: dict = field(default_factory=dict)

    def attempt(self, model, parent):
        assert (self.check is None) != (self.refused is None)
        folder = new_folder(model, parent / "run", **self.knobs)
        insert(folder, self.lines, self.before)
        if self.check:
            self.check(folder)
        else:
            with pytest.raises((pc.InputError, pc.SimulationError)) as caught:
                pc.simulate(folder)
            # The folder is named after the test, and so after the command.
            assert re.search(self.refused, str(caught.value).replace(str(folder), ""))


def on_each_model(edits):
    """Return the decorator of a test with the arguments `edit` and `model`."""
    cases = [
        pytest.param(edit, model, id=f"{edit.command.replace('`', '')}-{model}")
        for edit in edits
        for model in edit.models
    ]
    return pytest.mark.parametrize(("edit", "model"), cases)


def new_folder(model, path, **knobs):
    """Return a copy of the model's folder, which is built once for each set of `knobs`."""
    return Path(shutil.copytree(_template(model, tuple(knobs.items())), path))


def insert(folder, lines, before="thermo_style"):
    """Put `lines` into the deck, above the last line that starts with `before`, or at its end."""
    deck = folder / "in.lammps"
    head, found, tail = deck.read_text().rpartition(f"\n{before}")
    assert found
    deck.write_text(f"{head}\n{lines}{found}{tail}")


def lmp(folder, *arguments, ranks=1):
    """Run the deck as plain `lmp -in in.lammps` does, and return the screen and the status."""
    process = start_process(["-in", "in.lammps", *map(str, arguments)], folder, ranks)
    return process.communicate(timeout=300)[0], process.returncode


@cache
def _template(model, knobs):
    scratch = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    example, own = MODELS[model]
    return pc.new(example, Path(scratch, "run"), **SHORT | own | dict(knobs))
