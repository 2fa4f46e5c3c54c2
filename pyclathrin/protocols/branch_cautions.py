"""What a deck will do anew in a branch, where its user might expect it to go on."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from pyclathrin.protocols.branch_deck import set_up_end
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck_commands import Command, with_values
from pyclathrin.system import Frame

_OF_THE_STATE = (
    r"\b(l[xyz]|[xyz](lo|hi)|vol|xcm|gyration|bound|step|time|pe|ke|etotal|temp|press|[cf]_\w+)\b"
)
_STARTS_ANEW = re.compile(
    "|".join(
        [
            r"^group \S+ (region|variable) ",
            r"^set region ",
            r"^fix \S+ \S+ (spring/self|move|deform|store/state|colvars|patchy/search) ",
            r"^fix \S+ \S+ (langevin|temp/rescale \S+|temp/(?!rescale)\w+|n[vp]t\S* temp) "
            r"(?P<first>\S+) (?!(?P=first) )\d",
            r"\b(ramp|vdisplace|swiggle|cwiggle)\(|^variable .*\b(elapsed|elaplong)\b",
            r"^variable .*\bstep\b.*(v_steps\b|\{steps\})|^variable \S+ string .*\bstep\b",
            rf"^(variable|fix|region|if|\w+_coeff) (?!\S+ \S+ print).*\$\([^ ]*{_OF_THE_STATE}",
        ]
    )
)
_WRITES = re.compile(r"dump|fix|print|log|restart|write_")


def cautions(
    deck: Sequence[Command], frame: Frame, example: Sequence[Command], knobs: dict[str, str]
) -> Iterator[str]:
    """Yield a warning for each. The formulas of the `example` are made to hold in any frame."""
    later = deck[set_up_end(deck) :] if set_up_end(deck) else []
    if sum(command.words[0] in ("run", "jump") for command in later) > 1:
        yield f"{later[0]} and the stages after it all run again from the frame."
    ours = [command.words for command in example if "patchy/search" not in command.words]
    retyped = any(
        re.search(r"parent: set .* type", command.file.read_text(encoding="utf-8"))
        for command in deck
        if command.words[:1] == ["group"] and command.file.name != layout.SYSTEM
    )
    for command in deck:
        words, line = command.words, " ".join(command.words)
        is_generated = command.file.name in (layout.SYSTEM, layout.DYNAMICS, layout.OUTPUT)
        if words in ours or (is_generated and "$(" in line):
            continue
        if _STARTS_ANEW.search(line):
            yield f"{command} starts anew from the frame, or depends on the run's length."
        if words[0] == "group" and "id" in words and frame.ids[-1] != len(frame):
            yield f"{command} may name other atoms, since the branch numbers them without gaps."
        if words[0] == "group" and "type" in words and retyped and not is_generated:
            yield f"{command} goes by the types that the parent's `set` has left."
        if _WRITES.match(line) and "append" not in words and _names_a_place_outside(words, knobs):
            yield f"{command} may overwrite the parent's file outside the folder. Edit it first."


def _names_a_place_outside(words: Sequence[str], knobs: dict[str, str]) -> bool:
    places = (Path(with_values(word, knobs)) for word in words if " " not in word)
    return any(len(place.parts) > 1 and place.parts[0] in ("..", "/") for place in places)
