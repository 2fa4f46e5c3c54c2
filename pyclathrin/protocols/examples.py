"""Examples, in inputs/ or a user's own: a deck, and a Python file that builds its system."""

import os
import re
import runpy
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import Parameters
from pyclathrin.core.quantities import has_quantity
from pyclathrin.core.resources import workflow_folder
from pyclathrin.core.units import Units, units_of
from pyclathrin.io.text import read_text
from pyclathrin.model import Model
from pyclathrin.protocols import input_files
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import Knob, knobs_of, with_bare_knobs, with_knobs
from pyclathrin.run_folder.deck_files import files_read
from pyclathrin.run_folder.folder import RunFolder, plain_deck, require_vacant
from pyclathrin.system import System

_GENERATED = (layout.DECK, layout.DATA, layout.SYSTEM, layout.DYNAMICS, layout.OUTPUT)
OWN_SECONDS = 1200  # a guess; a job that runs out of time goes on from its checkpoint
# Python would drop the classes of a user's file, which its run folders may still ask for.
_OWN_MODELS: dict[Path, list[type[Model]]] = {}


@dataclass(frozen=True)
class Example:
    """Its Python file has a docstring, SECONDS (its run time), MODELS, Knobs and build(knobs)."""

    builder: Path

    @property
    def name(self) -> str:
        """That of its folder."""
        return self.builder.parent.name

    @property
    def summary(self) -> str:
        """The docstring of its Python file."""
        return str(self._module["__doc__"]).strip()

    @property
    def seconds(self) -> int:
        """Its run time on one core, with the default knobs."""
        return int(self._module["SECONDS"])

    @property
    def models(self) -> list[type[Model]]:
        """The classes of the models that it may use."""
        return list(self._module["MODELS"])

    @property
    def physics_versions(self) -> list[int | str]:
        """What its results depend on besides the knobs and the deck."""
        return [model.physics_version for model in self.models]

    @cached_property
    def deck(self) -> str:
        """The text of its in.lammps."""
        return read_text(self.builder.with_name(layout.DECK))

    @property
    def knobs(self) -> dict[str, Knob]:
        """The builder's knobs, then the deck's."""
        fields = self._builder_knobs.model_fields.items()
        own = {name: Knob(_default(field), field.description or "") for name, field in fields}
        return own | knobs_of(self.deck)

    def units(self, knobs: Mapping[str, Any]) -> Units:
        """Return the units of the system that it builds with these values of all `knobs`."""
        return units_of(
            (kind.lab_scale(knobs) for kind in [*self.models, self._builder_knobs]), knobs
        )

    def resolve(self, values: Mapping[str, Any]) -> tuple[Parameters, str]:
        """Check the knobs, and return the builder's and the deck with its own set."""
        if strays := sorted(values.keys() - self.knobs.keys()):
            raise unknown("knob", strays[0], self.knobs)
        values, deck_knobs = with_bare_knobs(self.knobs, values, self.units), knobs_of(self.deck)
        deck = with_knobs(self.deck, {k: v for k, v in values.items() if k in deck_knobs})
        # A knob that both have, such as the seed, takes the deck's value.
        known = {**values, **{name: knob.value for name, knob in knobs_of(deck).items()}}
        fields = self._builder_knobs.model_fields
        return self._builder_knobs.parse({k: v for k, v in known.items() if k in fields}), deck

    def depends_on(self, knobs: Parameters, deck: str) -> list[int | str]:
        """Return what a run depends on besides the two results of `resolve`."""
        of_deck = (self.builder.parent / name for name in self._deck_inputs(deck))
        files = [*input_files.named_by_knobs(knobs.model_dump()), *of_deck]
        return [*self.physics_versions, *input_files.digests(files)]

    def write(self, folder: str | os.PathLike[str], values: Mapping[str, Any]) -> Path:
        """Write a new run folder, with `values` for any of the knobs."""
        knobs, deck = self.resolve(values)
        require_vacant(Path(folder))
        origin = {"example": self.name, "builder_knobs": knobs.model_dump(mode="json")}
        system = self._module["build"](knobs)
        if not isinstance(system, System):
            raise InputError(f"{self.builder}: build gave a {type(system).__name__}, not a System.")
        self._require_same_sigma(values, knobs, system)
        names = input_files.to_copy(self.builder.with_name(layout.DECK), self._deck_inputs(deck))
        input_files.copy_files(names, self.builder.parent, Path(folder))
        return RunFolder.create(folder, system, deck, origin).path

    def _require_same_sigma(
        self, values: Mapping[str, Any], knobs: Parameters, system: System
    ) -> None:
        lengths = [n for n in values if "sigma" in (self.knobs[n].unit or "")]
        if given := [name for name in lengths if has_quantity(values[name])]:
            assumed, built = self.units(dict(knobs)).sigma_nm, system.units.sigma_nm
            if assumed != built:
                raise InputError(
                    f"{self.builder}: {given[0]} was converted with sigma = {assumed} nm, but the "
                    f"system has {built} nm. List the classes of all its models in MODELS."
                )

    def _deck_inputs(self, deck: str) -> list[Path]:
        return []  # ours read only what every run folder has

    @property
    def _builder_knobs(self) -> type[Parameters]:
        knobs: type[Parameters] = self._module["Knobs"]
        return knobs

    @cached_property
    def _module(self) -> dict[str, Any]:
        return runpy.run_path(str(self.builder))


class OwnExample(Example):
    """A user's Python file. It needs only Knobs and build, and takes the plain deck by default."""

    @property
    def name(self) -> str:
        return re.sub(r"\W", "-", self.builder.stem, flags=re.ASCII)

    @property
    def physics_versions(self) -> list[int | str]:
        return [*super().physics_versions, *self._sources, *input_files.digests(self._data_files)]

    @cached_property
    def deck(self) -> str:
        beside = self.builder.with_name(layout.DECK)
        return read_text(beside) if beside.exists() else plain_deck()

    @cached_property
    def _sources(self) -> list[str]:
        return input_files.python_sources(self.builder)

    @cached_property
    def _data_files(self) -> list[Path]:
        found = input_files.named_in_python(self._sources, self.builder.parent)
        return [file for file in found if file.name != layout.DECK]

    def _deck_inputs(self, deck: str) -> list[Path]:
        deck_file = self.builder.with_name(layout.DECK)
        names = [name for name in files_read(deck_file, deck) if str(name) not in _GENERATED]
        input_files.to_copy(deck_file, names)  # refuses before anything is built
        return names

    @cached_property
    def _module(self) -> dict[str, Any]:
        read_text(self.builder)  # says why, if it cannot be read
        sys.path.insert(0, str(self.builder.parent))  # as for any script
        try:
            found = runpy.run_path(str(self.builder))
        except SyntaxError as error:
            raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}.") from None
        knobs = found.get("Knobs")
        has_knobs = isinstance(knobs, type) and issubclass(knobs, Parameters)
        if not (has_knobs and callable(found.get("build"))):
            raise InputError(
                f"{self.builder}: must define Knobs, a subclass of Parameters, and build(knobs), "
                "which returns a System."
            )
        models = [own for own in found.values() if isinstance(own, type) and issubclass(own, Model)]
        _OWN_MODELS[self.builder] = models
        summary = found["__doc__"] or "An example of your own."
        return {"SECONDS": OWN_SECONDS, "MODELS": models, **found, "__doc__": summary}


def all_examples() -> dict[str, Example]:
    """Return the examples in inputs/, by name."""
    builders = sorted(workflow_folder().glob("inputs/*/*.py"))
    return {builder.parent.name: Example(builder) for builder in builders}


def find_example(name: str | os.PathLike[str]) -> Example:
    """Return the example of this name in inputs/, or that of the Python file at this path."""
    if (name := os.fspath(name)).endswith(".py"):
        return OwnExample(Path(name).absolute())
    examples = all_examples()
    if name not in examples:
        raise unknown("example", name, examples)
    return examples[name]


def _default(field: FieldInfo) -> Any:
    return None if field.is_required() else field.get_default(call_default_factory=True)
