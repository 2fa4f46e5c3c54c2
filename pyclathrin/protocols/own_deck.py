"""A user's deck in the place of an example: its variables are its knobs."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pyclathrin.core.parameters import Parameters
from pyclathrin.core.units import Units
from pyclathrin.io.text import read_json, read_text
from pyclathrin.protocols.input_files import copy_files, digests, to_copy
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import Knob, knobs_of, with_bare_knobs, with_knobs
from pyclathrin.run_folder.deck_files import files_read
from pyclathrin.run_folder.folder import RunFolder, new_record

LARGEST_SEED = 900_000_000  # that LAMMPS's own generators take


@dataclass(frozen=True)
class OwnDeck:
    """The deck in `file`, with the members of an `Example` that a sweep needs."""

    file: Path
    name = "deck"

    @cached_property
    def deck(self) -> str:
        """Its text."""
        return read_text(self.file)

    @property
    def knobs(self) -> dict[str, Knob]:
        """Its index variables."""
        return knobs_of(self.deck)

    @cached_property
    def inputs(self) -> list[Path]:
        """The files that the deck reads with its default knobs, relative to its folder."""
        return files_read(self.file)

    @cached_property
    def physics_versions(self) -> list[str]:
        """What the result depends on besides the deck itself, with its default knobs."""
        return self.depends_on(Parameters(), self.deck)

    def depends_on(self, _: Parameters, deck: str) -> list[str]:
        """Return what a run depends on besides the two results of `resolve`."""
        names = files_read(self.file, deck)
        to_copy(self.file, names)  # refuses before any job starts
        return digests(self.file.parent / name for name in names)

    def units(self, knobs: Mapping[str, Any]) -> Units:
        """Return the units under these `knobs`. Only the deck of a run folder has any."""
        if not (self.file.parent / layout.METADATA).exists():
            return Units()
        return RunFolder.open(self.file.parent).units(knobs)

    def resolve(self, values: Mapping[str, Any]) -> tuple[Parameters, str]:
        """Return no builder's knobs, and the deck with `values` as its defaults."""
        own = with_bare_knobs(self.knobs, values, self.units)
        if (seed := own.pop("seed", None)) is not None and "seed" in self.knobs:
            own["seed"] = 1 + int(seed) % LARGEST_SEED
        return Parameters(), with_knobs(self.deck, own)

    def write(self, folder: str | os.PathLike[str], values: Mapping[str, Any]) -> Path:
        """Copy the deck and its inputs into `folder`, with `values` for its knobs."""
        target, home = Path(folder), self.file.parent
        target.mkdir(parents=True, exist_ok=True)
        deck = self.resolve(values)[1]
        inputs = to_copy(self.file, files_read(self.file, deck))
        copy_files([name for name in inputs if name != Path(layout.DECK)], home, target)
        (target / layout.DECK).write_text(deck, encoding="utf-8")
        is_run_folder = Path(layout.DATA) in inputs and (home / layout.METADATA).exists()
        components = read_json(home / layout.METADATA).get("components") if is_run_folder else []
        partial = target / f"{layout.METADATA}.partial"
        partial.write_text(json.dumps(new_record(components or [], None, deck), indent=2) + "\n")
        partial.replace(target / layout.METADATA)
        return target
