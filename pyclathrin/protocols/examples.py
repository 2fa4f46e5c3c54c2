"""The examples in inputs/: each is a deck and a Python file that builds its system."""

import os
import runpy
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pyclathrin.core.errors import unknown
from pyclathrin.core.parameters import Parameters
from pyclathrin.core.resources import workflow_folder
from pyclathrin.io.text import read_text
from pyclathrin.model import Model
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import Knob, knobs_of, with_knobs
from pyclathrin.run_folder.folder import RunFolder, require_vacant


@dataclass(frozen=True)
class Example:
    """Its Python file has a docstring, SECONDS (its run time), MODELS, Knobs and build(knobs)."""

    builder: Path

    @property
    def name(self) -> str:
        return self.builder.parent.name

    @property
    def summary(self) -> str:
        return str(self._module["__doc__"]).strip()

    @property
    def seconds(self) -> int:
        return int(self._module["SECONDS"])

    @property
    def models(self) -> list[type[Model]]:
        return list(self._module["MODELS"])

    @property
    def physics_versions(self) -> list[int]:
        return [model.physics_version for model in self.models]

    @cached_property
    def deck(self) -> str:
        return read_text(self.builder.with_name(layout.DECK))

    @property
    def knobs(self) -> dict[str, Knob]:
        """The builder's knobs, then the deck's."""
        fields = self._builder_knobs.model_fields.items()
        own = {name: Knob(field.default, field.description or "") for name, field in fields}
        return own | knobs_of(self.deck)

    def resolve(self, values: Mapping[str, Any]) -> tuple[Parameters, str]:
        """Check the knobs, and return the builder's and the deck with its own set."""
        for name in values.keys() - self.knobs.keys():
            raise unknown("knob", name, self.knobs)
        deck_knobs = knobs_of(self.deck)
        deck = with_knobs(self.deck, {k: v for k, v in values.items() if k in deck_knobs})
        # A knob that both have, such as the seed, takes the deck's value.
        known = {**values, **{name: knob.value for name, knob in knobs_of(deck).items()}}
        fields = self._builder_knobs.model_fields
        return self._builder_knobs.parse({k: v for k, v in known.items() if k in fields}), deck

    def write(self, folder: str | os.PathLike[str], values: Mapping[str, Any]) -> Path:
        """Write a new run folder, with `values` for any of the knobs."""
        knobs, deck = self.resolve(values)
        require_vacant(Path(folder))
        origin = {"example": self.name, "builder_knobs": knobs.model_dump(mode="json")}
        return RunFolder.create(folder, self._module["build"](knobs), deck, origin).path

    @property
    def _builder_knobs(self) -> type[Parameters]:
        knobs: type[Parameters] = self._module["Knobs"]
        return knobs

    @cached_property
    def _module(self) -> dict[str, Any]:
        return runpy.run_path(str(self.builder))


def all_examples() -> dict[str, Example]:
    builders = sorted(workflow_folder().glob("inputs/*/*.py"))
    return {builder.parent.name: Example(builder) for builder in builders}


def find_example(name: str) -> Example:
    examples = all_examples()
    if name not in examples:
        raise unknown("example", name, examples)
    return examples[name]
