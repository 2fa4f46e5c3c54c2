"""The commands of a run folder's deck in their order, each with its place in the text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from pyclathrin.core.interactions import same_words
from pyclathrin.io.text import read_text
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import knobs_of

_GOES_ON = r"&[^\S\n]*\n"
_TOKEN = re.compile(
    rf'''"""(?s:.*?)"""|"(?:{_GOES_ON}|[^"\n])*"|'(?:{_GOES_ON}|[^'\n])*'|#.*|{_GOES_ON}|\n|[^\s#]+'''
)


class Command(NamedTuple):
    """A command's `words`, without quotes, from `start` to `end` in the text of `file`."""

    file: Path
    start: int
    end: int
    words: list[str]
    conditional: bool = False  # it is a branch of an `if`
    condition: str = ""  # of the `if`, where it is in the first branch

    def __str__(self) -> str:
        return f"{self.file}: `{' '.join(self.words)[:80]}`"

    def is_switched_off(self, knobs: Mapping[str, str]) -> bool:
        """Return whether its condition is one `==` or `!=` that is false with these `knobs`."""
        test = re.fullmatch(
            r" *([\w.+-]+) *([=!])= *([\w.+-]+) *", with_values(self.condition, knobs)
        )
        return test is not None and same_words([test[1]], [test[3]]) == (test[2] == "!")


def commands_in(file: Path, text: str, offset: int = 0) -> Iterator[Command]:
    """Yield those of `text`, which begins at `offset` in `file`; after an `if`, its branches."""
    tokens: list[re.Match[str]] = []
    for token in _TOKEN.finditer(text + "\n"):
        if token[0] == "\n" and tokens:
            words = [re.sub(_GOES_ON, "", _inside(own)[1]) for own in tokens]
            yield Command(file, offset + tokens[0].start(), offset + tokens[-1].end(), words)
            condition = "".join(words[1:2])
            for before, branch in zip(words[2:], tokens[3:], strict=False):
                if branch[0] in ("elif", "else"):
                    condition = ""
                elif words[0] == "if" and before != "elif":
                    start, inner = _inside(branch)
                    for command in commands_in(file, inner, offset + start):
                        yield command._replace(conditional=True, condition=condition)
            tokens = []
        elif token[0][0] not in "#\n" and not re.fullmatch(_GOES_ON, token[0]):
            tokens.append(token)


def deck_commands(folder: Path) -> list[Command]:
    """Return those of in.lammps, and after each `include` those of that file."""
    knobs = knobs_of(read_text(folder / layout.DECK))
    return list(_following(folder, [layout.DECK], {n: str(k.value) for n, k in knobs.items()}))


def with_values(word: str, knobs: Mapping[str, str]) -> str:
    """Return `word` with the value of each of `knobs` that it has as ${name}."""
    return re.sub(r"\$\{(\w+)\}", lambda found: knobs.get(found[1], found[0]), word)


def edited(text: str, changes: Sequence[tuple[Command, str]]) -> str:
    """Return `text` with each of these commands of it replaced."""
    for command, new in sorted(changes, key=lambda change: -change[0].start):
        text = text[: command.start] + new + text[command.end :]
    return text


def _following(folder: Path, names: list[str], knobs: Mapping[str, str]) -> Iterator[Command]:
    file = folder / names[-1]
    for command in commands_in(file, read_text(file)):
        yield command
        if command.words[0] == "include" and len(command.words) > 1:
            name = with_values(command.words[1], knobs)
            if name not in names and (folder / name).is_file():
                for inner in _following(folder, [*names, name], knobs):
                    yield inner._replace(conditional=inner.conditional or command.conditional)


def _inside(token: re.Match[str]) -> tuple[int, str]:
    """Return where a word begins within its quotes, and the word."""
    word = token[0]
    quotes = 3 if word.startswith('"""') else int(len(word) > 1 and word[0] == word[-1] in "\"'")
    return token.start() + quotes, word[quotes : len(word) - quotes]
