"""The knobs of a deck: its lines `variable NAME index DEFAULT  # comment`."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import Count, Finite, Natural, Positive, checked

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
