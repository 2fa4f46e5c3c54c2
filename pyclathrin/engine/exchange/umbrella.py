"""Umbrella windows: the coordinate as a user writes it, and the commands of its bias."""

import re
from collections.abc import Sequence

import numpy as np

from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.parameters import Finite, Natural, Parameters, Positive
from pyclathrin.run_folder import layout

SAMPLES = f"{layout.EXCHANGE}/coordinate.csv"
CENTRE = "centre"  # the parameter of the ladder
FIX = "umbrella_bias"
VALUE = f"f_{FIX}[1]"
HALF_WIDTH = 2.0  # of the slab in which a radius is taken, in sigma
_ARGUMENTS = {"distance": (2, 2), "height": (1, 2), "radius": (0, 3)}


class Umbrella(Parameters):
    """The part of ladder.json that makes its values windows; `add_umbrella` explains the fields."""

    coordinate: str
    spring: Positive
    settle_steps: Natural
    via: Finite | None = None

    def energies(self, coordinate: float, centres: Sequence[float]) -> np.ndarray:
        """Return the bias in kT of one value of the `coordinate`, in each window."""
        return np.asarray(self.spring / 2 * (coordinate - np.asarray(centres)) ** 2)

    def centre_formula(self, origin: float, centre: float, step: int) -> str:
        """Return where the spring of a window is from `step` on, if the run started at `origin`.

        It moves evenly to its place in the first half of the settling.
        """
        stops = [origin, *([] if self.via is None else [self.via]), centre]
        leg = self.settle_steps / 2 / (len(stops) - 1)
        formula = repr(centre)
        for k in reversed(range(len(stops) - 1)) if step < self.settle_steps / 2 else ():
            moving = f"({stops[k]!r})+({stops[k + 1] - stops[k]!r})*(step/{leg!r}-{k})"
            formula = f"ternary(step<{(k + 1) * leg!r},{moving},{formula})"
        return formula

    def commands(self, system: Configuration, groups: Sequence[str]) -> list[str]:
        """Return those that set the bias up, in a deck that has these `groups`."""
        kind, words = self._parsed()
        lines: list[str] = []

        def group(word: str) -> str:
            if word in groups or word == "all":
                return word
            if not (span := re.fullmatch(r"(\d+)(?::(\d+))?", word)):
                raise unknown("group", word, groups)
            first, end = int(span[1]), int(span[2] or int(span[1]) + 1)
            if not first < end <= len(system):
                raise InputError(
                    f"{self.coordinate}: there are no particles {word}; they count from 0 to "
                    f"{len(system) - 1}."
                )
            lines.append(f"group umbrella_{len(lines)} id {first + 1}:{end}")
            return lines[-1].split()[1]

        def membranes() -> str:
            if not (names := [own.name for own in system.components if own.model.is_membrane]):
                raise InputError(f"{self.coordinate}: the system has no membrane.")
            lines.append(f"group umbrella_membranes union {' '.join(names)}")
            return "umbrella_membranes"

        if kind == "radius":
            first, rest = membranes(), f"radius {HALF_WIDTH}"
            rest += f" at {group(words[0])}" if words else ""
            for key, word in zip(("offset", "reach"), words[1:], strict=False):
                rest += f" {key} {self._number(key, word)!r}"
        elif len(words) == 1:
            first, rest = group(words[0]), f"sheet {membranes()}"
        else:
            first, rest = group(words[0]), f"{kind} {group(words[1])}"
        bias = f"fix {FIX} {first} umbrella spring {self.spring!r} centre v_{FIX} {rest}"
        return [*lines, f"variable {FIX} equal 0", bias]

    def _parsed(self) -> tuple[str, list[str]]:
        if not (call := re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", self.coordinate)):
            raise InputError(
                f"{self.coordinate!r} is no coordinate. Write one as distance(0, 1), height(cargo) "
                "or radius()."
            )
        if call[1] not in _ARGUMENTS:
            raise unknown("coordinate", call[1], _ARGUMENTS)
        words = [word.strip() for word in call[2].split(",")] if call[2].strip() else []
        least, most = _ARGUMENTS[call[1]]
        if not least <= len(words) <= most:
            count = f"{least} to {most}" if least < most else least
            raise InputError(f"{self.coordinate}: {call[1]} takes {count} arguments.")
        if call[1] != "radius" and len(set(words)) < len(words):
            raise InputError(f"{self.coordinate}: its two arguments must differ.")
        return call[1], words

    def _number(self, key: str, word: str) -> float:
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", word):
            raise InputError(f"{self.coordinate}: the {key} must be a number in σ, not {word!r}.")
        return float(word)
