"""ladder.json, which makes a run folder a replica exchange, and the layout of its output."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from pydantic import Field

from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Finite, Natural, Parameters, Positive
from pyclathrin.io.text import read_json, replace_text
from pyclathrin.run_folder import commands, layout
from pyclathrin.run_folder.deck import command_words
from pyclathrin.run_folder.folder import RunFolder

SWAP_EVERY = 2000  # a swap costs about as much as 120 steps
SWAPS = f"{layout.EXCHANGE}/swaps.csv"
WEIGHTS = f"{layout.EXCHANGE}/weights.csv"
WEIGHT_PASSES = 10
WEIGHT_SPACING = 4.0


class Ladder(Parameters):
    format_version: Literal[1] = 1
    parameter: str
    component: str | None = None
    values: list[Finite] = Field(min_length=2)
    swap_every: Count
    tune_steps: Natural
    weight_steps: Natural = 0
    weight_passes: Count = WEIGHT_PASSES
    weight_spacing: Positive = WEIGHT_SPACING

    @property
    def unrecorded_steps(self) -> int:
        return self.tune_steps + self.weight_steps

    @classmethod
    def read(cls, folder: Path) -> "Ladder":
        record = read_json(folder / layout.LADDER)
        try:
            return cls.parse(record)
        except InputError as error:
            raise InputError(f"{folder / layout.LADDER}: {error}") from None

    def at(self, system: Configuration, value: float) -> Configuration:
        return system.with_parameters(self.component, **{self.parameter: float(value)})

    def degree(self, system: Configuration) -> int | None:
        """Return that of the energy as a polynomial in the parameter, if it is one."""
        model = next(c.model for c in system.components if self.component in (None, c.name))
        # Mixing rules between components are not polynomial.
        return model.energy_degrees.get(self.parameter) if len(system.components) == 1 else None


def state_folder(folder: Path, state: int) -> Path:
    return folder / layout.EXCHANGE / f"state-{state:03d}"


def weighted_fix(folder: RunFolder) -> str:
    """Return the ID of the deck's fix that takes weights, and whose scalar is their coordinate."""
    for words in command_words(folder.deck):
        if words[0] == "fix" and words[3:4] == ["patchy/mc"]:
            return words[1]
    raise InputError(f"{folder.path / layout.DECK}: weights need a `fix patchy/mc`.")


def add_ladder(
    folder: str | os.PathLike[str],
    parameter: str,
    values: Sequence[float],
    *,
    component: str | None = None,
    swap_every: int = SWAP_EVERY,
    tune_steps: int = 0,
    weight_steps: int = 0,
    weight_passes: int = WEIGHT_PASSES,
    weight_spacing: float = WEIGHT_SPACING,
) -> None:
    """Make a run folder that has not started a replica exchange between `values` of a parameter.

    During the first `tune_steps`, the inner values move so as to even out the acceptance. During
    the next `weight_steps`, the multicanonical weights of the deck's `fix patchy/mc` are iterated.
    """
    opened = RunFolder.open(folder)
    if opened.started or opened.exchanges:
        raise InputError(f"{folder}: has started or has a ladder already. Make a new folder.")
    ladder = Ladder.parse(
        {
            "parameter": parameter,
            "component": component,
            "values": list(values),
            "swap_every": swap_every,
            "tune_steps": tune_steps,
            "weight_steps": weight_steps,
            "weight_passes": weight_passes,
            "weight_spacing": weight_spacing,
        }
    )
    if ladder.values != sorted(set(ladder.values)):
        raise InputError(f"values must rise from each to the next, not be {ladder.values}.")
    if ladder.weight_steps:
        weighted_fix(opened)
        if ladder.weight_steps % (ladder.weight_passes * ladder.swap_every):
            raise InputError(
                f"weight_steps cannot be {weight_steps}: it must be a multiple of weight_passes "
                f"({ladder.weight_passes}) times swap_every ({ladder.swap_every})."
            )
    system = opened.start()
    for value in ladder.values:
        if commands.dynamics(ladder.at(system, value)) != commands.dynamics(system):
            raise InputError(
                f"{parameter} cannot be exchanged: it belongs to a fix, and swaps change only the "
                "coefficients of force styles."
            )
    replace_text(opened.path / layout.LADDER, ladder.model_dump_json(indent=2) + "\n")
