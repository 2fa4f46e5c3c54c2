"""The changes that make a deck go on from a frame of its own run, with new parameters."""

import difflib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from pyclathrin.core import additions
from pyclathrin.core.errors import InputError
from pyclathrin.core.interactions import same_words
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import knobs_of, with_knobs
from pyclathrin.run_folder.deck_commands import Command, commands_in, edited
from pyclathrin.system import Frame

# The knobs by which a branch's formulas go on from the step and the time of its first frame.
CLOCKS = {"step": "parent_step", "time": "parent_time"}

_IN_EVERY_FRAME = (
    *("create_bonds", "delete_atoms", "displace_atoms", "read_dump", "replicate"),
    *("create_atoms", "reset_atoms", "velocity"),
)
_SET_IN_FRAMES = re.compile(r"type.*|mol|v?[xyz]|quat.*|angmom|image|bond|angle")
_SET_ELSEWHERE = {"mass", "density", "shape"}
_COUNTS_STEPS = re.compile(r"dump_modify|thermo|restart|fix \S+ \S+ (halt|print)")


def set_up_end(deck: Sequence[Command]) -> int:
    """Return the index of the first `run` that writes frames."""
    with_output = False
    for index, command in enumerate(deck):
        with_output = with_output or command.words == ["include", layout.OUTPUT]
        if with_output and command.words[0] == "run":
            return index
    return 0  # it makes no frames, so a branch has the same start


def without_set_up(set_up: Sequence[Command], file: Path, text: str, frame: Frame) -> str:
    """Return the `text` of `file` without those of its `set_up` commands that the frame shows."""
    unseen = _of_unseen_atoms(set_up, frame)
    changes = []
    for command in set_up:
        if command.file != file or command in unseen or (rest := _left_of(command.words)) is None:
            continue
        if command.conditional and not text[: command.start].endswith("\n"):
            changes.append((command, rest or "label done_in_the_parent"))
        else:
            done = re.sub(r"\s*&\s*\n\s*", " ", text[command.start : command.end])
            changes.append((command, f"{rest} # done in the parent: {done}".strip()))
    return edited(text, changes)


def _of_unseen_atoms(set_up: Sequence[Command], frame: Frame) -> list[Command]:
    """Return the commands that make and move atoms which the deck keeps out of the frames."""
    models = additions.models_of(frame)
    count = len(models.type_labels)
    if (frame.types >= count).any():
        return []
    in_frames = {"all", *models.type_labels, *(component.name for component in models.components)}
    in_frames |= {str(number + 1) for number in range(count)}
    commands = [
        command
        for command in set_up
        if command.words[0] in ("create_atoms", "velocity", "displace_atoms")
        and command.words[1] not in in_frames
    ]
    return commands if any(command.words[0] == "create_atoms" for command in commands) else []


def _left_of(words: list[str]) -> str | None:
    """Return what is left to do of a command whose effect a frame has, or None for any other."""
    name = words[0]
    if name in ("run", "minimize"):
        return None if words[:2] == ["run", "0"] else "run 0"  # computes still get a value
    if name == "change_box":
        boundary = words[words.index("boundary") :][:4] if "boundary" in words else []
        if words[2:] == boundary:
            return None
        return " ".join([*words[:2], *boundary]) if boundary else ""
    if name == "set":
        changes_frames = any(map(_SET_IN_FRAMES.fullmatch, words[3:]))
        return "" if changes_frames and not _SET_ELSEWHERE & set(words) else None
    removes = name == "delete_bonds" and "remove" in words
    return (
        ""
        if name in _IN_EVERY_FRAME or removes or (name == "read_data" and "add" in words)
        else None
    )


def with_clocks_going_on(file: Path, text: str, deck: Sequence[Command]) -> str:
    """Return `text` with formulas that count steps and time from the parent's start."""
    # Schedules of output, and conditions for halting, are of the branch's own steps.
    schedules = [c.words for c in deck if _COUNTS_STEPS.match(" ".join(c.words))]
    own = {word for words in schedules if words[0] != "thermo_style" for word in words}
    changes = []
    for command in commands_in(file, text):
        name, *rest = command.words
        if name != "variable" or rest[1:2] not in (["equal"], ["atom"]) or f"v_{rest[0]}" in own:
            continue
        *head, formula = re.split(r"(\s+)", text[command.start : command.end], maxsplit=3)
        for clock, knob in CLOCKS.items():
            bare = rf"(?<![\w{{]){clock}\b(?!\+v_{knob})"
            formula = re.sub(bare, f"({clock}+v_{knob})", formula)
        changes.append((command, "".join([*head, formula])))
    return edited(text, changes)


def with_clock_knob(deck: str, clock: str, reading: float) -> str:
    """Return the deck with `reading` added to the knob of the step or the time."""
    knob = CLOCKS[clock]
    if known := knobs_of(deck).get(knob):
        return with_knobs(deck, {knob: float(known.value) + reading})
    line = f"variable {knob} index {reading:.15g} # formulas go on from it; 0 starts them anew"
    return with_first_line(deck, line)


def with_first_line(deck: str, line: str) -> str:
    """Return the deck with `line` above its first command."""
    start = deck.rfind("\n", 0, next(commands_in(Path(), deck)).start) + 1
    return f"{deck[:start]}{line}\n{deck[start:]}"


def with_new_commands(file: Path, text: str, before: str, after: str) -> str:
    """Return the `text` of an include file, changed as the text written for it has changed."""
    old, new = (list(_whole_commands(file, own)) for own in (before, after))
    present = list(_whole_commands(file, text))
    old_words, new_words = ([tuple(command.words) for command in own] for own in (old, new))
    matcher = difflib.SequenceMatcher(a=old_words, b=new_words, autojunk=False)
    changes = []
    for kind, first, end, new_first, new_end in matcher.get_opcodes():
        if kind == "equal":
            continue
        if first == end:  # new lines go with the one above them
            first, new_first = first - 1, new_first - 1
        lines = [after[command.start : command.end] for command in new[new_first:new_end]]
        count = end - first
        lines[count - 1 :] = ["\n".join(lines[count - 1 :])]
        for k, command in enumerate(old[first:end]):
            found = next((own for own in present if same_words(own.words, command.words)), None)
            if found is None:
                raise InputError(
                    f"{command} has been edited, but the new values must change that line. Branch "
                    "without them, and edit the line in the new folder."
                )
            present.remove(found)
            changes.append((found, lines[k] if k < len(lines) else ""))
    return edited(text, changes)


def with_fix_resume(file: Path, text: str, fresh: str) -> str:
    """Return a system.lammps that has fix resume, which those of the first release lack."""
    commands = list(_whole_commands(file, text))
    reading = [c for c in commands if "read_restart ${checkpoint}" in c.words]
    if not reading or any(c.words[3:4] == ["resume"] for c in commands):
        return text
    fix = next(c for c in _whole_commands(file, fresh) if c.words[3:4] == ["resume"])
    line = text[reading[0].start : reading[0].end].replace("read_restart", "read_checkpoint")
    return edited(text, [(reading[0], f"{line}\n{fresh[fix.start : fix.end]}")])


def _whole_commands(file: Path, text: str) -> Iterator[Command]:
    return (command for command in commands_in(file, text) if not command.conditional)
