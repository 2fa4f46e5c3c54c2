"""A user's deck in the place of an example: its variables are its knobs."""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Parameters
from pyclathrin.io.text import read_json, read_text
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import Knob, command_words, knobs_of, with_knobs
from pyclathrin.run_folder.folder import new_record

_READS = re.compile(
    r"""\b(?:include|read_data|read_restart|read_dump|molecule\s+\S+)\s+([^\s"']+)"""
)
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
        """The files that the deck reads by a fixed name, relative to its folder."""
        home, found, texts = self.file.parent, [], [self.deck]
        while texts:
            for words in command_words(texts.pop()):
                tables = words[1:] if words[0].endswith("_coeff") else []
                for name in [*_READS.findall(" ".join(words)), *tables]:
                    file = Path(os.path.normpath(name))
                    if file in found or not os.path.isfile(home / file):  # noqa: PTH113 (never raises)
                        continue
                    if file.is_absolute() or file.parts[0] == "..":
                        raise InputError(f"{self.file}: reads {name}, which must be in its folder.")
                    found.append(file)
                    if words[0] == "include":
                        texts.append(read_text(home / file))
        return found

    @cached_property
    def physics_versions(self) -> list[str]:
        """What the result depends on besides the deck itself."""
        files = [self.file.parent / name for name in self.inputs]
        return [_digest(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files]

    def resolve(self, values: Mapping[str, Any]) -> tuple[Parameters, str]:
        """Return no builder's knobs, and the deck with `values` as its defaults."""
        own = dict(values)
        if (seed := own.pop("seed", None)) is not None and "seed" in self.knobs:
            own["seed"] = 1 + int(seed) % LARGEST_SEED
        return Parameters(), with_knobs(self.deck, own)

    def write(self, folder: str | os.PathLike[str], values: Mapping[str, Any]) -> Path:
        """Copy the deck and its inputs into `folder`, with `values` for its knobs."""
        target, home = Path(folder), self.file.parent
        target.mkdir(parents=True, exist_ok=True)
        for name in self.inputs:
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(home / name, target / name)
        (target / layout.DECK).write_text(self.resolve(values)[1], encoding="utf-8")
        is_run_folder = Path(layout.DATA) in self.inputs and (home / layout.METADATA).exists()
        components = read_json(home / layout.METADATA).get("components") if is_run_folder else []
        partial = target / f"{layout.METADATA}.partial"
        partial.write_text(json.dumps(new_record(components or []), indent=2) + "\n")
        partial.replace(target / layout.METADATA)
        return target


@cache
def _digest(file: Path, *_version: int) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
