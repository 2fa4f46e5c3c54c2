"""Which edits of a deck a replica exchange can follow. It refuses the others."""

import re
from collections.abc import Iterator, Mapping, Sequence

from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.interactions import same_words
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck_commands import Command, deck_commands, with_values
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.overrides import overriding

_ONLY_OUTPUT = re.compile(r"dump|undump|log|print|info|restart|thermo|write_|shell")
_WITHOUT_EFFECT = re.compile(r"variable|label|compute|region|group|if$")
_STOCK_THERMOSTATS = ("langevin", "temp/berendsen", "temp/csvr", "temp/csld")


def require_fit(folder: RunFolder, states: Sequence[ForceField]) -> list[str]:
    """Raise an InputError unless the deck lets replicas be in these `states`. Return warnings."""
    knobs = {name: str(value) for name, value in folder.knobs.items()}
    deck = [own for own in deck_commands(folder.path) if not own.is_switched_off(knobs)]
    words = [command.words for command in deck]
    if ["include", layout.OUTPUT] not in words:
        raise InputError(
            f"{folder.path / layout.DECK}: replica exchange needs its `include {layout.OUTPUT}`."
        )
    end = words.index(["include", layout.OUTPUT])
    if command := next(
        overriding(deck[:end], ForceField(components=folder.components), states), None
    ):
        raise InputError(
            f"{command} sets coefficients that the ladder swaps, so the states would not be those "
            "of its values. Take that command out, or leave those coefficients to the model."
        )
    cautions: list[str] = []
    for command in deck[:end]:
        if command.words[0] == "variable" and command.words[2:3] in (["equal"], ["string"]):
            knobs[command.words[1]] = with_values("".join(command.words[3:]), knobs)
        if command.words[0] == "variable" and re.fullmatch(r"spare_\w+_style", command.words[1]):
            raise InputError(
                f"{command} adds a style, which a ladder cannot follow. Make the addition a model "
                "of your own."
            )
        cautions += _of_own_files(command, folder.started)
        _require_unit_temperature(command, knobs)
    after = [command for command in deck[end + 1 :] if command.file.name != layout.OUTPUT]
    return [*cautions, *_of_left_out(after)]


def groups_of(folder: RunFolder) -> list[str]:
    """Return the names of the groups that the folder's deck defines."""
    return [own.words[1] for own in deck_commands(folder.path) if own.words[:-1][:1] == ["group"]]


def _of_left_out(after_output: Sequence[Command]) -> Iterator[str]:
    cause = f"replicas carry out the deck only up to `include {layout.OUTPUT}`"
    runs = [command for command in after_output if command.words[0] == "run"]
    for command in after_output:
        name = command.words[0]
        if _WITHOUT_EFFECT.match(name) or (runs == [command] and "every" not in command.words):
            continue
        if not _ONLY_OUTPUT.match(name):
            raise InputError(f"{command} would be left out, since {cause}. Put it above that line.")
        if not command.conditional:
            yield f"{command} is left out, since {cause}"


def _of_own_files(command: Command, started: bool) -> Iterator[str]:
    name, *rest = command.words
    writes = name == "dump" or (name == "fix" and {"file", "append", "colvars"} & set(rest[2:]))
    if writes and (started or "seed" not in " ".join(rest)):
        raise InputError(
            f"{command} writes a file that all replicas would share, or that resuming would "
            "overwrite. Add the quantity to thermo_style, or measure it in the frames."
        )
    if writes:
        yield f"{command} writes files that resuming would overwrite, so it must run in one launch"


def _require_unit_temperature(command: Command, knobs: Mapping[str, str]) -> None:
    words = [with_values(word, knobs) for word in command.words]
    if words[0] != "fix" or len(words) < 5:
        return
    if words[3] in _STOCK_THERMOSTATS:
        value = words[4]
    elif "temp" in words[4:-1]:
        value = words[words.index("temp", 4) + 1]
    else:
        return
    value = knobs.get(value.removeprefix("v_"), value)
    if re.fullmatch(r"[\d.]+(e[+-]?\d+)?", value) and not same_words([value], ["1"]):
        raise InputError(f"{command} has the temperature {value}, but swaps are made at kT = 1.")
