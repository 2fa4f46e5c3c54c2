"""The knobs of a deck: its lines `variable NAME index DEFAULT  # comment`."""

import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import Count, Finite, Natural, Positive, checked
from pyclathrin.core.quantities import all_reduced, has_quantity, stated_unit
from pyclathrin.core.units import Units

_GAP = r"[ \t\xa0]"  # LAMMPS reads a no-break space, as pasted from a web page, as a plain one
_KNOB = re.compile(
    rf"^{_GAP}*variable{_GAP}+(?P<name>\w+){_GAP}+index{_GAP}+(?P<value>[^\s#]+)"
    rf"{_GAP}*(?:#{_GAP}*(?P<comment>.*))?$",
    re.MULTILINE,
)
_Steps = Annotated[Natural, Field(lt=2**31)]  # LAMMPS's limit for one run
_KINDS = {"seed": Natural, "steps": _Steps, "damp": Positive, "timestep": Positive}


class Knob(NamedTuple):
    """A knob's default, and its comment."""

    value: int | float | str
    description: str

    @property
    def unit(self) -> str | None:
        """The unit that the comment states, if any."""
        return stated_unit(self.description)


def knobs_of(deck: str) -> dict[str, Knob]:
    """Return the knobs in the text of a deck, by name."""
    found: dict[str, Knob] = {}
    for line in _KNOB.finditer(deck):  # as in LAMMPS, the first definition counts
        found.setdefault(line["name"], Knob(_typed(line["value"]), line["comment"] or ""))
    return found


def with_knobs(deck: str, values: Mapping[str, Any]) -> str:
    """Return the deck with new defaults, so that plain `lmp -in` uses them too."""
    knobs = knobs_of(deck)
    if strays := sorted(values.keys() - knobs.keys()):
        raise unknown("knob", strays[0], knobs)
    texts = {name: _deck_word(name, value, knobs[name]) for name, value in values.items()}

    def rewrite(line: re.Match[str]) -> str:
        start, end = (edge - line.start() for edge in line.span("value"))
        word = texts.get(line["name"], line["value"])
        return line[0][:start] + (word.ljust(end - start) + line[0][end:]).rstrip()

    return _KNOB.sub(rewrite, deck)


def with_bare_knobs(
    knobs: Mapping[str, Knob],
    values: Mapping[str, Any],
    units_with: Callable[[Mapping[str, Any]], Units],
) -> dict[str, Any]:
    """Return `values` with each quantity for one of the `knobs` as a bare number.

    `units_with` gives the system's units for the values of all knobs.
    """
    unit_of = {name: knobs[name].unit for name in values if name in knobs}
    if not any(unit and has_quantity(values[name]) for name, unit in unit_of.items()):
        return dict(values)
    if has_quantity(values.get("damp")):
        raise InputError(
            f"damp cannot be {values['damp']!r}: the friction is what maps time to seconds, so it "
            "must be a bare number in t0."
        )
    now = {name: knob.value for name, knob in knobs.items()} | dict(values)
    if "damp" in values and "damp" in knobs:
        now["damp"] = checked("damp", values["damp"], Positive)
    return all_reduced(values, unit_of, units_with(now))


def _typed(word: str) -> int | float | str:
    for kind in (int, float):
        try:
            return kind(word)
        except ValueError:
            pass
    return word


def _deck_word(name: str, value: Any, knob: Knob) -> str:
    if kind := Count if name.endswith("_every") else _KINDS.get(name.rpartition("_")[2]):
        return str(checked(name, value, kind))
    if not isinstance(knob.value, str):
        if has_quantity(value):
            raise InputError(
                f"{name} cannot be {value!r}: it must be a bare number, since its comment in the "
                "deck states no unit, such as 'in kT/sigma^2'."
            )
        return repr(checked(name, value, Finite)).removesuffix(".0")
    if value is None:
        raise InputError(f"{name} needs a value.")
    if isinstance(value, bool):
        value = str(value).lower()  # LAMMPS knows no True
    choices = re.match(r"one of (\w+(?:, \w+)+)", knob.description)
    if choices and value not in choices[1].split(", "):
        raise InputError(f"{name} cannot be {value!r}: it must be {choices[0]}.")
    # LAMMPS would expand or split anything else when the deck uses the variable.
    if not re.fullmatch(r"[\w.+/-]+", str(value), re.ASCII):
        raise InputError(f"{name} cannot be {value!r}: use letters, digits and . + - _ / only.")
    return str(value)


def command_words(deck: str) -> list[list[str]]:
    """Return the words of each command, without comments, blank lines and layout."""
    code = "\n".join(line.partition("#")[0].rstrip() for line in deck.split("\n"))
    return [line.split() for line in code.replace("&\n", " ").split("\n") if line]
