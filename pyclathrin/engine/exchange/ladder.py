"""ladder.json, which makes a run folder a replica exchange, and the layout of its output."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import Field

from pyclathrin.core import registry
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Model
from pyclathrin.core.parameters import Count, Finite, Natural, Parameters, Positive
from pyclathrin.core.quantities import has_quantity, reduced, stated_unit
from pyclathrin.engine.exchange.ladder_deck import require_fit
from pyclathrin.engine.exchange.umbrella import Umbrella
from pyclathrin.engine.exchange.variables import DeckVariables, is_read
from pyclathrin.io.text import read_json, replace_text
from pyclathrin.run_folder import commands, layout
from pyclathrin.run_folder.deck import command_words, knobs_of
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.lock import locked

SWAP_EVERY = 2000  # a swap costs about as much as 120 steps
SWAPS = f"{layout.EXCHANGE}/swaps.csv"
WEIGHTS = f"{layout.EXCHANGE}/weights.csv"
WEIGHT_PASSES = 10
WEIGHT_SPACING = 4.0

_Models = TypeVar("_Models", bound=ForceField)


Point = tuple[float, ...]  # a state: its value on each axis


class Axis(Parameters):
    """A parameter of a model, or a variable of the deck, with its values."""

    parameter: str
    component: str | None = None
    values: list[Finite] = Field(min_length=2)
    of_deck: bool = Field(default=False, exclude_if=lambda own: not own)


class _Versioned(Parameters):
    format_version: Literal[1, 2, 3] = 1  # 2 has `states`; 3 may have `of_deck`, and those below it


class Ladder(Axis, _Versioned):
    """The content of ladder.json; `add_ladder` explains the fields."""

    swap_every: Count
    tune_steps: Natural
    weight_steps: Natural = 0
    weight_passes: Count = WEIGHT_PASSES
    weight_spacing: Positive = WEIGHT_SPACING
    # The components at each value, for workers that lack the class of a model from outside.
    states: dict[float, list[dict[str, Any]]] | None = None
    second: Axis | None = Field(default=None, exclude_if=lambda own: own is None)
    umbrella: Umbrella | None = Field(default=None, exclude_if=lambda own: own is None)

    @property
    def unrecorded_steps(self) -> int:
        """The steps that go before the first recorded round."""
        settling = self.umbrella.settle_steps if self.umbrella else 0
        return self.tune_steps + self.weight_steps + settling

    @property
    def axes(self) -> list[Axis]:
        """Itself, and its second parameter if it has one."""
        return [self, self.second] if self.second else [self]

    @property
    def axes_of_models(self) -> list[Axis]:
        """Those that change a model's parameter."""
        return [] if self.umbrella else [axis for axis in self.axes if not axis.of_deck]

    def points(self, values: Sequence[float] | None = None) -> list[Point]:
        """Return the states, with these tuned `values`. Each is a neighbour of the one before."""
        first = list(self.values if values is None else values)
        if self.second is None:
            return [(value,) for value in first]
        rows = enumerate(self.second.values)
        return [(value, other) for k, other in rows for value in first[:: -1 if k % 2 else 1]]

    def at_point(self, system: _Models, point: Point) -> _Models:
        """Return a system, or only its force field, with the models' parameters of a state."""
        if not (self.of_deck or self.umbrella):
            system = self.at(system, point[0])
        if (second := self.second) and not second.of_deck:
            system = system.with_parameters(second.component, **{second.parameter: point[1]})
        return system

    def knobs_at(self, point: Point) -> dict[str, float]:
        """Return the deck's variables of a state."""
        return {a.parameter: v for a, v in zip(self.axes, point, strict=True) if a.of_deck}

    @classmethod
    def read(cls, folder: Path) -> "Ladder":
        """Return the ladder of the run folder `folder`."""
        record = read_json(folder / layout.LADDER)
        try:
            return cls.parse(record)
        except InputError as error:
            raise InputError(f"{folder / layout.LADDER}: {error}") from None

    def at(self, system: _Models, value: float) -> _Models:
        """Return a system, or only its force field, with the parameter at `value`."""
        if self.states is None:
            return system.with_parameters(self.component, **{self.parameter: float(value)})
        if value not in self.states:
            raise InputError(
                f"{layout.LADDER}: has no state for the value {value}. Delete this file, and add "
                "the ladder again with the values that you want."
            )
        return replace(system, components=registry.components_of(self.states[value]))

    def degree(self, system: ForceField) -> int | None:
        """Return that of the energy as a polynomial in the parameter, if it is one."""
        if self.format_version > 1:  # with `states` it would need values between the stored ones
            return None
        model = next(c.model for c in system.components if self.component in (None, c.name))
        # Mixing rules between components are not polynomial.
        return model.energy_degrees.get(self.parameter) if len(system.components) == 1 else None


def state_folder(folder: Path, state: int) -> Path:
    """Return where the exchange in `folder` writes the output of one state."""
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
    values: Sequence[float | str],
    *,
    component: str | None = None,
    second: tuple[str, Sequence[float | str]] | None = None,
    swap_every: int = SWAP_EVERY,
    tune_steps: int = 0,
    weight_steps: int = 0,
    weight_passes: int = WEIGHT_PASSES,
    weight_spacing: float = WEIGHT_SPACING,
) -> None:
    """Turn a run folder that has not started into a replica exchange.

    It then runs one copy of the system, a replica, at each value of a parameter, and neighbours try
    to swap their values. After the run, `pc.load(folder).exchange` has the results.

    Parameters
    ----------
    folder
        The run folder, which gets a ladder.json.
    parameter
        A knob of the deck, such as the tension, or a model's parameter.
    values
        One value for each replica, in rising order, as quantities or in the model's units.
    component
        The component whose parameter is meant, if the system has several. Writing the parameter as
        "COMPONENT.NAME" says the same.
    second
        Another parameter and its values. There is then a replica for each pair of values.
    swap_every
        The steps in a round, after which neighbours try to swap.
    tune_steps
        The number of first steps, in which the inner values move so as to even out the acceptance.
        They are not recorded. A ladder with a `second` parameter cannot be tuned.
    weight_steps
        The number of steps after those, in which the multicanonical weights of the deck's `fix
        patchy/mc` are iterated. It must be a multiple of `weight_passes` times `swap_every`.
    weight_passes
        The number of those iterations.
    weight_spacing
        The distance between the nodes of the weights, along the energy between triskelia in units
        of `eps_tt`.

    Examples
    --------
    >>> folder = pc.new("triskelion", "ladder", steps=100)
    >>> pc.add_ladder(folder, "leg_stiffness", [700, 800], swap_every=20)
    >>> pc.simulate(folder).exchange.states
       leg_stiffness
    0          700.0
    1          800.0
    """
    opened = RunFolder.open(folder)
    ladder = Ladder.parse(
        {
            **_axis(opened, parameter, values, component),
            "second": second and _axis(opened, *second, None),
            "swap_every": swap_every,
            "tune_steps": tune_steps,
            "weight_steps": weight_steps,
            "weight_passes": weight_passes,
            "weight_spacing": weight_spacing,
        }
    )
    write_ladder(opened, ladder)


def write_ladder(opened: RunFolder, ladder: Ladder) -> None:
    """Check a `ladder` against a folder that has not started, and write its ladder.json."""
    with locked(opened.path):
        if opened.started or opened.exchanges:
            raise InputError(
                f"{opened.path}: has started or has a ladder already. Make a new folder."
            )
        ladder = _fitted(ladder, opened)
        text = ladder.model_dump_json(indent=2, exclude=None if ladder.states else {"states"})
        replace_text(opened.path / layout.LADDER, text + "\n")


def _axis(
    opened: RunFolder, name: str, values: Sequence[float | str], component: str | None
) -> dict[str, Any]:
    owner, _, parameter = name.rpartition(".")
    component, knobs = component or owner or None, knobs_of(opened.deck)
    # A knob that only the builder reads stands for the model's parameter.
    of_model = any(parameter in c.model.model_dump() for c in opened.components)
    if component is None and parameter in knobs and (is_read(opened, parameter) or not of_model):
        unit = knobs[parameter].unit
        bare = reduced(parameter, list(values), unit, opened.units()) if unit else list(values)
        return {"parameter": parameter, "values": bare, "of_deck": True}
    bare = _bare(opened, parameter, list(values))
    return {"parameter": parameter, "component": component, "values": bare}


def _bare(opened: RunFolder, parameter: str, values: list[Any]) -> Any:
    if not has_quantity(values):
        return values
    models = [c.model for c in registry.with_classes(opened.components, "for a ladder")]
    fields = [own[parameter] for m in models if parameter in (own := type(m).model_fields)]
    unit = stated_unit(fields[0].description) if fields else None
    return reduced(parameter, values, unit, opened.units()) if unit else values


def _fitted(ladder: Ladder, opened: RunFolder) -> Ladder:
    """Check it against the folder, and return it with the states that the workers may need."""
    for axis in ladder.axes:
        if axis.values != sorted(set(axis.values)):
            raise InputError(f"values must rise from each to the next, not be {axis.values}.")
    if ladder.second and ladder.tune_steps:
        raise InputError("tune_steps cannot move the values of two parameters. Leave it out.")
    if ladder.second and ladder.second.parameter == ladder.parameter:
        raise InputError(f"The second parameter cannot also be named {ladder.parameter}.")
    DeckVariables(opened, list(ladder.knobs_at(ladder.points()[0])))
    if ladder.second or ladder.of_deck or ladder.umbrella:
        ladder = ladder.model_copy(update={"format_version": 3})
    if ladder.weight_steps:
        weighted_fix(opened)
        if ladder.weight_steps % (ladder.weight_passes * ladder.swap_every):
            raise InputError(
                f"weight_steps cannot be {ladder.weight_steps}: it must be a multiple of "
                f"weight_passes ({ladder.weight_passes}) times swap_every ({ladder.swap_every})."
            )
    start = ForceField(components=opened.components)
    if names := [axis.parameter for axis in ladder.axes_of_models]:
        start = ForceField(components=registry.with_classes(opened.components, "for a ladder"))
    states = {point: ladder.at_point(start, point) for point in ladder.points()}
    for state in states.values() if names else ():
        _require_same_styles(" or ".join(names), start, state)
    for caution in require_fit(opened, list(states.values())):
        warnings.warn(f"{caution}.", stacklevel=4)
    outside = [c.model for c in start.components if names and not registry.is_ours(c.model)]
    if outside and (ladder.tune_steps or ladder.second):
        _require_installed(outside)
    elif outside:
        records = {point[0]: registry.records_of(own.components) for point, own in states.items()}
        ladder = ladder.model_copy(update={"format_version": 2, "states": records})
    return ladder


def _require_same_styles(parameter: str, start: ForceField, state: ForceField) -> None:
    if commands.dynamics(state) != commands.dynamics(start):
        raise InputError(
            f"{parameter} cannot be exchanged: it belongs to a fix, and swaps change only the "
            "coefficients of force styles. Make it a knob of the deck, as the examples do."
        )
    before, after = (
        {line for line in commands.interactions(own) if line and "_coeff " not in line}
        for own in (start, state)
    )
    if changed := sorted(before ^ after):
        raise InputError(
            f"{parameter} cannot be exchanged: it changes the command '{changed[0]}', and swaps "
            "change only the coefficients of force styles."
        )


def _require_installed(models: Sequence[Model]) -> None:
    if loose := [type(model) for model in models if type(model) not in registry.installed_models()]:
        raise InputError(
            "With tune_steps or a second parameter, the workers need the class "
            f"{loose[0].__name__}. Install it as an entry point of the group "
            f"{registry.OUR_MODELS!r}, or leave those out."
        )
