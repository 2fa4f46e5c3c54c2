"""How the energy of a deck depends on its variables, so that a ladder can swap them."""

import re
import shlex
from collections.abc import Mapping, Sequence

from pyclathrin.core.errors import InputError
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck_commands import Command, deck_commands
from pyclathrin.run_folder.folder import RunFolder

# Their scalar is their energy, and they keep no state, so they may be defined again.
_POTENTIALS = re.compile(r"spring|indent|restrain|umbrella|wall/(region|harmonic|lj\d+|morse)")
_IN_POTENTIAL_ENERGY = ("adapt", "mesh/frame")  # they read a variable in every run
_ONLY_READING = re.compile(r"thermo|print|compute|dump|fix \S+ \S+ (ave/|print|halt)")


class DeckVariables:
    """The knobs `names` of a folder's deck. It refuses uses of them that a swap could not count.

    Attributes
    ----------
    extra_energy
        A formula for the part of their energy that LAMMPS's potential energy lacks.
    """

    def __init__(self, folder: RunFolder, names: Sequence[str]) -> None:
        self._repeated: list[str] = []
        self._terms: dict[str, str] = {}  # by the ID of a fix
        knobs = {name: str(value) for name, value in folder.knobs.items()}
        deck = [own for own in deck_commands(folder.path) if not own.is_switched_off(knobs)]
        words = [command.words for command in deck]
        last = ["include", layout.OUTPUT]
        deck = deck[: words.index(last)] if last in words else deck
        for name in names:
            followers = _followers(deck, name)
            if not [command for command in deck if self._takes(command, name, followers)]:
                raise InputError(
                    f"{folder.path / layout.DECK}: no energy depends on the variable {name} before "
                    f"`include {layout.OUTPUT}`, so its states would all be the same."
                )
        for command in deck:
            if command.words[0] == "fix_modify" and "energy yes" in " ".join(command.words):
                self._terms.pop(command.words[1], None)
        self.extra_energy = "".join(self._terms.values())

    def commands(self, values: Mapping[str, float]) -> list[str]:
        """Return what gives a running LAMMPS these `values`."""
        pairs = ((f"variable {n} delete", f"variable {n} index {v!r}") for n, v in values.items())
        return [line for pair in pairs for line in pair] + self._repeated

    def _takes(self, command: Command, name: str, followers: set[str]) -> bool:
        """Return whether the command makes the energy depend on the variable, and note how."""
        words, text = command.words, " ".join(command.words)
        at_once, later = _mentions(text, followers)
        if not (at_once or later) or _ONLY_READING.match(text):
            return False
        style = words[3] if words[0] == "fix" and len(words) > 3 else ""
        if words[0] == "variable" and not at_once:
            return False
        if words[0] == "if" and not any(_mentions(" ".join(words[1:2]), followers)):
            return False  # its branches follow as commands of their own
        if _POTENTIALS.fullmatch(style):
            self._terms[words[1]] = f"+f_{words[1]}"
        elif style == "mesh/barostat" and not at_once:
            self._terms[words[1]] = f"-{words[words.index('tension') + 1]}*lx*ly"
        elif not (words[0].endswith("_coeff") or (style in _IN_POTENTIAL_ENERGY and not at_once)):
            raise InputError(
                f"{command} depends on {name} in a way that a swap cannot count. A ladder follows "
                "a variable in coefficients, springs and walls, and as v_NAME in fix adapt, "
                "mesh/barostat and mesh/frame."
            )
        if at_once and command.conditional:
            raise InputError(
                f"{command} takes {name} inside an `if`, which a ladder cannot repeat."
            )
        if at_once and (line := " ".join(map(_quoted, words))) not in self._repeated:
            self._repeated.append(line)
        return True


def is_read(folder: RunFolder, name: str) -> bool:
    """Return whether any command of the folder's deck reads the variable `name`."""
    return any(any(_mentions(" ".join(own.words), {name})) for own in deck_commands(folder.path))


def _quoted(word: str) -> str:
    return shlex.quote(word) if " " in word else word


def _mentions(text: str, names: set[str]) -> tuple[bool, bool]:
    """Return whether LAMMPS reads one of `names` as it parses the text, and as it runs."""
    any_name = "|".join(map(re.escape, sorted(names)))
    formulas = r"\$\(((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*)\)"
    as_variable = re.compile(rf"\bv_({any_name})\b")
    at_once = bool(re.search(rf"\$\{{({any_name})\}}", text))
    at_once |= any(len(name) == 1 and f"${name}" in text for name in names)
    at_once |= any(map(as_variable.search, re.findall(formulas, text)))
    return at_once, bool(as_variable.search(text))


def _followers(deck: Sequence[Command], name: str) -> set[str]:
    """Return the variable and all whose formulas lead to it."""
    formulas = [own.words for own in deck if own.words[0] == "variable" and len(own.words) > 3]
    found, count = {name}, 0
    while count < len(found):
        count = len(found)
        found |= {words[1] for words in formulas if _mentions(" ".join(words[3:]), found)[1]}
    return found
