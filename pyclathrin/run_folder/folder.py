"""Opening a run folder, and writing a new one."""

import json
import os
import shutil
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any, Self

from pyclathrin.core import registry
from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField, units_under
from pyclathrin.core.model import Component
from pyclathrin.core.resources import workflow_folder
from pyclathrin.core.units import Units
from pyclathrin.io.text import read_json, read_text, replace_text
from pyclathrin.run_folder.data_file import data_file_text, read_data_file
from pyclathrin.run_folder.deck import knobs_of, with_bare_knobs
from pyclathrin.run_folder.given_variables import read_given_variables
from pyclathrin.run_folder.includes import dynamics_text, output_text, system_text
from pyclathrin.run_folder.layout import (
    BONDS,
    CHECKPOINT,
    DATA,
    DECK,
    DYNAMICS,
    EXCHANGE_CHECKPOINT,
    FORMAT_VERSION,
    FORMAT_WITH_DEFINITIONS,
    LADDER,
    METADATA,
    OUTPUT,
    SYSTEM,
    THERMO,
    TOPOLOGY,
    TRAJECTORY,
    TRIANGLES,
)
from pyclathrin.run_folder.limits import require_runnable


@dataclass(frozen=True)
class RunFolder:
    """The folder at `path`, which `lmp -in in.lammps` runs."""

    path: Path

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        """Return the run folder at `path`, or say why it is none."""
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
        system: Configuration,
        deck: str | None = None,
        origin: Mapping[str, Any] | None = None,
    ) -> Self:
        """Write a folder for `system`. `origin` says which example made it, with which knobs."""
        target = Path(path)
        require_vacant(target)
        require_runnable(system)
        deck = deck or plain_deck()
        record = new_record(registry.records_of(system.components), origin, deck)
        files = {
            DECK: deck,
            DATA: data_file_text(system),
            SYSTEM: system_text(system),
            DYNAMICS: dynamics_text(system),
            OUTPUT: output_text(system),
            METADATA: record_text(record),  # last: it marks the folder as whole
        }
        write_folder(target, files)
        return cls(target)

    @cached_property
    def record(self) -> dict[str, Any]:
        """The content of run.json."""
        file = self.path / METADATA
        record = read_json(file)
        if not {"format_version", "components"} <= record.keys():
            raise InputError(f"{file}: lacks format_version or components.")
        if record["format_version"] not in (FORMAT_VERSION, FORMAT_WITH_DEFINITIONS):
            raise InputError(
                f"{file}: has format {record['format_version']!r}, but this pyclathrin reads "
                f"formats {FORMAT_VERSION} and {FORMAT_WITH_DEFINITIONS}. Upgrade pyclathrin."
            )
        return record

    @property
    def components(self) -> tuple[Component, ...]:
        """The named models of run.json."""
        try:
            return registry.components_of(self.record["components"])
        except KeyError as error:
            raise InputError(f"{self.path / METADATA}: a component lacks its {error}.") from None
        except (TypeError, InputError) as error:
            raise InputError(f"{self.path / METADATA}: a component is not valid: {error}") from None

    @property
    def deck(self) -> str:
        """The text of in.lammps."""
        return read_text(self.path / DECK)

    @property
    def knobs(self) -> dict[str, Any]:
        """The builder's knobs, and the deck's as it now stands or as `lmp -var` has set them."""
        return self.knobs_with(read_given_variables(self.path))

    def knobs_with(self, variables: Mapping[str, str]) -> dict[str, Any]:
        """Return the knobs of a launch in which `lmp -var` sets these `variables`."""
        first = "".join(f"variable {name} index {value}\n" for name, value in variables.items())
        in_deck = {name: knob.value for name, knob in knobs_of(first + self.deck).items()}
        return {**self.record["builder_knobs"], **in_deck}

    def units(self, knobs: Mapping[str, Any] | None = None) -> Units:
        """Return its units under these `knobs`, or else under its own."""
        file = self.path / DYNAMICS  # which has the friction of a deck that sets none
        usual = knobs_of(read_text(file)) if file.exists() else {}
        values = {name: knob.value for name, knob in usual.items()} | dict(knobs or self.knobs)
        return units_under(ForceField(components=self.components), values)

    def with_bare_knobs(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return `values` with each quantity for a knob of the deck as a bare number."""
        return with_bare_knobs(
            knobs_of(self.deck),
            values,
            lambda now: self.units(self.knobs | {n: now[n] for n in now if n in values}),
        )

    @property
    def started(self) -> bool:
        """Whether it has a checkpoint."""
        return (self.path / CHECKPOINT).exists() or (self.path / EXCHANGE_CHECKPOINT).exists()

    @property
    def exchanges(self) -> bool:
        """Whether it is a replica exchange."""
        return (self.path / LADDER).exists()

    def start(self) -> Configuration:
        """Return the particles of the data file, under the models of run.json."""
        return read_data_file(self.path / DATA, self.components)

    def note_launch(self, **details: Any) -> None:
        """Add the versions, the knobs and these `details` to the launches in run.json."""
        launch = {"versions": installed_versions(), "knobs": self.knobs, **details}
        self.record["units"] = self.units(launch["knobs"]).to_record()
        self.record.setdefault("launches", []).append(launch)
        replace_text(self.path / METADATA, record_text(self.record))


def new_record(
    components: list[Any], origin: Mapping[str, Any] | None = None, deck: str = ""
) -> dict[str, Any]:
    """Return the content of a new run.json, from the records of its `components` and its deck."""
    knobs = {name: knob.value for name, knob in knobs_of(deck).items()}
    units = units_under(ForceField(components=registry.components_of(components)), knobs)
    has_definitions = any("definition" in component for component in components)
    return {
        "format_version": FORMAT_WITH_DEFINITIONS if has_definitions else FORMAT_VERSION,
        "versions": installed_versions(),
        "example": None,
        "builder_knobs": {},
        **(origin or {}),
        "units": units.to_record(),
        "components": components,
    }


def plain_deck() -> str:
    """Return the deck of the usual dynamics, which any system can run."""
    return read_text(workflow_folder() / "inputs" / "plain" / DECK)


def require_vacant(folder: Path) -> None:
    """Raise an InputError if writing a run into `folder` would overwrite anything."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file, not a folder. Nothing was written.")
    inputs = (METADATA, DECK, DATA, SYSTEM, DYNAMICS, OUTPUT)
    for name in (*inputs, TRAJECTORY, TRIANGLES, BONDS, TOPOLOGY, THERMO, CHECKPOINT):
        if (folder / name).exists():
            raise InputError(
                f"{folder}: already holds a run ({name} is there). Nothing was overwritten; "
                "choose another folder."
            )


def installed_versions() -> dict[str, str]:
    """Return the versions of pyclathrin and of LAMMPS."""
    return {name: metadata.version(name) for name in ("pyclathrin", "lammps")}


def record_text(record: Mapping[str, Any]) -> str:
    """Return the text of a run.json."""
    return json.dumps(record, indent=2) + "\n"


def write_folder(target: Path, files: Mapping[str, str | Path]) -> None:
    """Write these texts, or copies of these files, by name and in this order.

    They go into a scratch folder first, so that a full disk leaves no half of a run behind.
    """
    existed = target.exists()
    scratch = (target if existed else target.parent) / f".pyclathrin-{uuid.uuid4().hex}"
    try:
        for name, content in files.items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, Path):
                shutil.copy(content, scratch / name)
            else:
                (scratch / name).write_text(content, encoding="utf-8")
        if not existed:
            scratch.rename(target)
        for name in files if existed else ():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).rename(target / name)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror}.") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
