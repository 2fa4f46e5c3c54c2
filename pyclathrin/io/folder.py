"""The run folder: its files, and how a new one is written."""

import json
import os
import shutil
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from pyclathrin.errors import InputError
from pyclathrin.io import commands
from pyclathrin.io.data_file import data_file_text, read_data_file
from pyclathrin.io.deck import knobs_of
from pyclathrin.io.text import read_json, read_text, replace_text
from pyclathrin.model import Component
from pyclathrin.resources import workflow_folder
from pyclathrin.system import System

FORMAT_VERSION = 1

METADATA = "run.json"
DECK = "in.lammps"
DATA = "system.data"
SYSTEM = "system.lammps"
DYNAMICS = "dynamics.lammps"
OUTPUT = "output.lammps"
TRAJECTORY = "trajectory.lammpstrj"
TRIANGLES = "triangles.dump"  # of each frame, for a mesh
BONDS = "bonds.dump"  # of each frame, where they change
THERMO = "thermo.log"
CHECKPOINT = "checkpoint.restart"
STOP = "stop"
LADDER = "ladder.json"  # makes the folder a replica exchange
EXCHANGE = "exchange"  # the folder of its output
EXCHANGE_CHECKPOINT = f"{EXCHANGE}/checkpoint.json"

QUATERNION_COMPUTE = "compute quaternion all property/atom quatw quati quatj quatk"
DUMP_COLUMNS = "id type mol x y z ix iy iz c_quaternion[*] vx vy vz angmomx angmomy angmomz"
DUMP_OPTIONS = (
    "append yes buffer no sort id format float %.8g &\n"
    "    colname 10 quatw colname 11 quati colname 12 quatj colname 13 quatk"
)

ANGLE_COMPUTE = "compute angles all property/local atype aatom1 aatom2 aatom3"
ANGLE_COLUMNS = "index c_angles[*]"
ANGLE_OPTIONS = (
    "append yes buffer no format float %.0f &\n"
    "    colname 1 id colname 2 type colname 3 atom1 colname 4 atom2 colname 5 atom3"
)

_TRIANGLES_TEXT = f"""
{ANGLE_COMPUTE}
dump triangles all local ${{dump_every}} {TRIANGLES} {ANGLE_COLUMNS}
dump_modify triangles {ANGLE_OPTIONS}
"""
_BONDS_TEXT = f"""
compute bonds all property/local btype batom1 batom2
dump bonds all local ${{dump_every}} {BONDS} index c_bonds[*]
dump_modify bonds append yes buffer no format float %.0f &
    colname 1 id colname 2 type colname 3 atom1 colname 4 atom2
"""
FREE_KNOBS = ("steps", "checkpoint_seconds")  # may change once a checkpoint exists


@dataclass(frozen=True)
class RunFolder:
    path: Path

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "RunFolder":
        folder = cls(Path(path))
        if not folder.path.is_dir():
            raise InputError(f"{path}: there is no such folder.")
        if not (folder.path / METADATA).exists():
            raise InputError(f"{path}: is not a run folder, since it has no {METADATA}.")
        folder.record  # noqa: B018 (checks the format)
        return folder

    @classmethod
    def create(
        cls,
        path: str | os.PathLike[str],
        system: System,
        deck: str | None = None,
        origin: Mapping[str, Any] | None = None,
    ) -> "RunFolder":
        """Write a folder for `system`. `origin` says which example made it, with which knobs."""
        target = Path(path)
        require_vacant(target)
        deck = deck or read_text(workflow_folder() / "inputs" / "plain" / DECK)
        record = new_record([component.to_record() for component in system.components], origin)
        files = {
            DECK: deck,
            DATA: data_file_text(system),
            SYSTEM: system_text(system),
            DYNAMICS: "\n".join(["# The usual dynamics.", *commands.dynamics(system), ""]),
            OUTPUT: output_text(system),
            METADATA: _json(record),  # last: it marks the folder as whole
        }
        try:
            _write_all(target, files)
        except OSError as error:
            raise InputError(f"{target}: cannot be written: {error.strerror}.") from None
        return cls(target)

    @cached_property
    def record(self) -> dict[str, Any]:
        file = self.path / METADATA
        record = read_json(file)
        if not {"format_version", "components"} <= record.keys():
            raise InputError(f"{file}: lacks format_version or components.")
        if record["format_version"] != FORMAT_VERSION:
            raise InputError(
                f"{file}: has format {record['format_version']}, but this pyclathrin reads format "
                f"{FORMAT_VERSION}. Upgrade pyclathrin."
            )
        return record

    @property
    def components(self) -> tuple[Component, ...]:
        try:
            return tuple(Component.from_record(entry) for entry in self.record["components"])
        except (KeyError, TypeError, InputError) as error:
            raise InputError(f"{self.path / METADATA}: a component is not valid: {error}") from None

    @property
    def deck(self) -> str:
        return read_text(self.path / DECK)

    @property
    def knobs(self) -> dict[str, Any]:
        """The builder's knobs, and the deck's as it now stands."""
        in_deck = {name: knob.value for name, knob in knobs_of(self.deck).items()}
        return {**self.record["builder_knobs"], **in_deck}

    @property
    def started(self) -> bool:
        return (self.path / CHECKPOINT).exists() or (self.path / EXCHANGE_CHECKPOINT).exists()

    @property
    def exchanges(self) -> bool:
        return (self.path / LADDER).exists()

    def initial_system(self) -> System:
        return read_data_file(self.path / DATA, self.components)

    def note_launch(self, **details: Any) -> None:
        launch = {"versions": installed_versions(), "knobs": self.knobs, **details}
        self.record.setdefault("launches", []).append(launch)
        replace_text(self.path / METADATA, _json(self.record))


def new_record(components: list[Any], origin: Mapping[str, Any] | None = None) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "versions": installed_versions(),
        "example": None,
        "builder_knobs": {},
        **(origin or {}),
        "components": components,
    }


def system_text(system: System) -> str:
    lines = [
        "# The particles and their interactions; from the checkpoint, if there is one.",
        *commands.BEFORE_DATA,
        f"variable checkpoint index {CHECKPOINT}",
        "variable resumed equal is_file(${checkpoint})",
        "variable spare_types index 0 # atom types for a deck's own particles",
        'if "${resumed}" then "read_restart ${checkpoint}" &',
        f'    else "read_data {DATA} extra/atom/types ${{spare_types}}"',
        "",
        *commands.interactions(system),
        "",
        "# ${observables} lists these for thermo_style.",
        *commands.observables(system).commands,
    ]
    return "\n".join(lines) + "\n"


def output_text(system: System) -> str:
    has_mesh = len(system.triangles) > 0
    outputs = (TRAJECTORY, THERMO, *[TRIANGLES] * has_mesh, *[BONDS] * system.changes_topology)
    return f"""\
# Thermo log, trajectory and checkpoints. Include this last, after thermo_style and every fix.
variable thermo_every index 100
variable dump_every index 1000
variable checkpoint_seconds index 60

thermo ${{thermo_every}}
thermo_modify norm no flush yes format float %.10g
log {THERMO} append

{QUATERNION_COMPUTE}
dump trajectory all custom ${{dump_every}} {TRAJECTORY} &
    {DUMP_COLUMNS}
dump_modify trajectory {DUMP_OPTIONS}
{_TRIANGLES_TEXT * has_mesh}{_BONDS_TEXT * system.changes_topology}
fix checkpoint all checkpoint ${{thermo_every}} {CHECKPOINT} seconds ${{checkpoint_seconds}} &
    {" ".join(f"output {name}" for name in outputs)} stop {STOP} &
    input {DECK} input {DATA} input {SYSTEM} input {DYNAMICS} input {OUTPUT} &
    free steps free checkpoint_seconds
"""


def require_vacant(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file, not a folder. Nothing was written.")
    inputs = (METADATA, DECK, DATA, SYSTEM, DYNAMICS, OUTPUT)
    for name in (*inputs, TRAJECTORY, TRIANGLES, BONDS, THERMO, CHECKPOINT):
        if (folder / name).exists():
            raise InputError(
                f"{folder}: already holds a run ({name} is there). Nothing was overwritten; "
                "choose another folder."
            )


def installed_versions() -> dict[str, str]:
    return {name: metadata.version(name) for name in ("pyclathrin", "lammps")}


def _json(record: Mapping[str, Any]) -> str:
    return json.dumps(record, indent=2) + "\n"


def _write_all(target: Path, files: Mapping[str, str]) -> None:
    """Write into a scratch folder first, so that a full disk leaves no half of a run behind."""
    existed = target.exists()
    scratch = (target if existed else target.parent) / f".pyclathrin-{uuid.uuid4().hex}"
    scratch.mkdir(parents=True)
    try:
        for name, text in files.items():
            (scratch / name).write_text(text, encoding="utf-8")
        if existed:
            for name in files:
                (scratch / name).rename(target / name)
        else:
            scratch.rename(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
