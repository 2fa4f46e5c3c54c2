"""The files that a deck reads, found from its text without running it."""

import glob
import os
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from itertools import islice, pairwise, product
from pathlib import Path

from pyclathrin.io.text import read_text

_ANY = "\0"  # in a name, stands for a part that is known only during the run
_MOST_CASES = 10_000  # of a command whose variables take several values
_TOKEN = re.compile(r'''"""(?s:.*?)"""|"[^"\n]*"|'[^'\n]*'|#.*|\n|[^\s#]+''')
_VARIABLE = re.compile(r"\$(?:\{(\w+)\}|(\w))")
_FORMULA = re.compile(r"\$\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_COLVARS_FILES = re.compile(r"(?im)^[^#\n]*?\b(?:\w*files?\d*|inputPrefix)[ \t]+([^#\n]+)")

# Commands that may read any of their words from this one on. So may *_coeff and *_style.
_READS = {
    **dict.fromkeys(("include", "read_data", "read_restart", "read_dump", "rerun"), 1),
    **dict.fromkeys(("ndx2group", "neb", "shell"), 1),
    **dict.fromkeys(("molecule", "python", "plugin", "create_atoms", "fix_modify"), 2),
    **dict.fromkeys(("fix", "compute"), 4),
}
# Commands that write the files which these words name.
_WRITES = {
    **dict.fromkeys(("log", "write_data", "write_restart", "write_coeff"), slice(1, 2)),
    "group2ndx": slice(1, 2),
    "restart": slice(2, 4),
    "write_molecule": slice(2, 3),
    "write_dump": slice(3, 4),
    "dump": slice(5, 6),
    "angle_write": slice(3, 4),
    "bond_write": slice(5, 6),
    "pair_write": slice(7, 8),
}
_OUTPUT_KEYWORDS = ("file", "append", "output", "outfile", "out", "stop", "save", ">", ">>")
_NUMBERED = ("read_restart", "read_dump", "rerun", *_WRITES)  # take * for a step, % for a rank


def files_read(deck_file: Path, deck: str | None = None) -> list[Path]:
    """Return the input files of a deck, and of the decks and Colvars inputs that it reads.

    What the deck writes is left out, unless it always reads that file first. Its checkpoint, the
    deck itself and files that do not exist are left out too.

    Parameters
    ----------
    deck_file
        The deck, in the folder where it runs.
    deck
        A text to take for that of `deck_file`, such as one with other knobs.

    Returns
    -------
    The paths as the deck names them: relative to its folder, so they may start with `..`, or
    absolute. Where a formula gives part of a name, every file that fits is listed.
    """
    walk, top = _Walk(deck_file.parent), Path(deck_file.name)
    walk.follow(top, read_text(deck_file) if deck is None else deck, always=True)
    # The names of a sweep's runs depend on this order.
    found: list[Path] = []
    decks = [top]
    while decks:
        for file in walk.reads.get(decks.pop(), []):
            if file != top and file not in found:
                found.append(file)
                decks.append(file)
    return [file for file in found if walk.is_input(file)]


class _Walk:
    """Goes through the commands in their order, taking every branch of each `if`."""

    def __init__(self, home: Path) -> None:
        self.reads: dict[Path, list[Path]] = {}  # by the deck that names them
        self._home = home
        self._values: dict[str, list[str]] = {}  # all that each variable may have
        self._settled: set[str] = set()  # variables that a second definition leaves as they are
        self._written: set[str] = set()
        self._read_first: set[Path] = set()
        self._checkpoints: set[Path] = set()
        self._open: list[Path] = []

    def is_input(self, file: Path) -> bool:
        is_made = self._is_written(file) and file not in self._read_first
        return not (is_made or file in self._checkpoints)

    def follow(self, file: Path, text: str, always: bool) -> None:
        self._open.append(file)
        self._script(text, always)
        self._open.pop()

    def _script(self, text: str, always: bool) -> None:
        for tokens in _commands(text):
            if tokens[0] == "if" or (tokens[0] == "run" and "every" in tokens):
                for token in tokens[2:]:
                    self._script(_unquoted(token), always=False)
            elif tokens[0] == "partition":
                self._script(" ".join(tokens[3:]), always=False)
            else:
                cases = list(self._substituted(" ".join(tokens)))
                for words in cases:
                    self._command(words, always and len(cases) == 1)

    def _substituted(self, line: str) -> Iterator[list[str]]:
        pieces = _VARIABLE.split(_FORMULA.sub(_ANY, line))
        names = [long or short for long, short in zip(pieces[1::3], pieces[2::3], strict=True)]
        used = {name: self._values.get(name, [_ANY]) for name in names}
        for values in islice(product(*used.values()), _MOST_CASES):
            case = dict(zip(used, values, strict=True))
            parts = (case[name] + text for name, text in zip(names, pieces[3::3], strict=True))
            for tokens in _commands(pieces[0] + "".join(parts)):
                yield [_unquoted(token) for token in tokens]

    def _command(self, words: list[str], always: bool) -> None:
        command = words[0]
        if command in _NUMBERED:
            words = [re.sub(r"[*%]", _ANY, word) for word in words]
        if command == "variable" and len(words) > 2:
            self._define(words[1], words[2], words[3:], always)
        elif command in ("include", "jump"):
            for file in self._read(words[1:2], always):
                if file not in self._open:
                    self.follow(file, read_text(self._home / file), always)
        elif command in _WRITES:
            self._write(words[_WRITES[command]])
        elif command == "fix" and words[3:4] == ["colvars"]:
            self._colvars(words[4:], always)
        else:
            if command == "fix" and words[3:4] == ["checkpoint"]:
                self._checkpoints.update(map(Path, words[5:6]))
            if command in ("fix", "fix_modify", "print", "balance", "shell"):
                self._write([name for key, name in pairwise(words) if key in _OUTPUT_KEYWORDS])
            if command in _READS or command.endswith(("_coeff", "_style")):
                self._read(words[_READS.get(command, 1) :], always and command != "shell")
            if command == "fix_modify" and words[2:3] == ["configfile"]:
                self._colvars(words[3:], always)

    def _define(self, name: str, style: str, arguments: list[str], always: bool) -> None:
        if style == "delete":
            self._settled.discard(name)
            return
        if name in self._settled:
            return
        values = [_ANY]
        if style in ("index", "world", "universe", "string"):
            values = arguments
        elif style in ("file", "atomfile"):
            files = self._read(arguments[:1], always)
            if style == "file":
                texts = (read_text(self._home / file) for file in files)
                values = [" ".join(words) for text in texts for words in _commands(text)]
        elif style in ("loop", "uloop") and (ends := [int(n) for n in arguments if n.isdigit()]):
            width = len(str(ends[-1])) * ("pad" in arguments)
            steps = range(ends[0] if len(ends) > 1 else 1, ends[-1] + 1)
            values = [str(step).zfill(width) for step in steps[:_MOST_CASES]]
        elif style == "equal" and "".join(arguments).isdigit():
            values = arguments
        earlier = [] if always else self._values.get(name, [])
        self._values[name] = list(dict.fromkeys(earlier + values)) or [_ANY]
        if always and style in ("index", "world", "universe", "loop", "uloop", "file"):
            self._settled.add(name)

    def _colvars(self, arguments: list[str], always: bool) -> None:
        options = {"output": "out", **dict(pairwise(arguments))}
        self._write([f"{options['output']}.colvars.{_ANY}"])
        if state := options.get("input"):
            self._read([state, f"{state}.colvars.state"], always=False)
        for file in self._read(arguments[:1], always):
            for names in _COLVARS_FILES.findall(read_text(self._home / file)):
                for name in re.findall(r"""[^\s{}"']+""", names):
                    self._read([name, f"{name}.count", f"{name}.grad"], always=False)

    def _write(self, names: list[str]) -> None:
        self._written.update(filter(None, map(_pattern, names)))

    def _is_written(self, file: Path) -> bool:
        return any(fnmatchcase(str(file), pattern) for pattern in self._written)

    def _read(self, names: list[str], always: bool) -> list[Path]:
        """Note, and return, the files that any of these words name."""
        found = []
        for name in names:
            is_fixed = _ANY not in name
            fitting = [name] if is_fixed else glob.glob(_pattern(name), root_dir=self._home)  # noqa: PTH207
            for each in sorted(fitting):
                if os.path.isfile(f"{self._home}/{each}" if each[:1] != "/" else each):  # noqa: PTH113 (never raises)
                    found.append(file := Path(os.path.normpath(each)))
                    if always and is_fixed and not self._is_written(file):
                        self._read_first.add(file)
        self.reads.setdefault(self._open[-1], []).extend(found)
        return found


def _commands(text: str) -> Iterator[list[str]]:
    """Yield the words of each command. Quoted text is one word, and keeps its quotes."""
    tokens: list[str] = []
    for token in _TOKEN.findall(re.sub(r"&[^\S\n]*\n", "", text) + "\n"):
        if token == "\n" and tokens:
            yield tokens
            tokens = []
        elif token[0] not in "#\n":
            tokens.append(token)


def _unquoted(token: str) -> str:
    quote = next((quote for quote in ('"""', '"', "'") if token.startswith(quote)), "")
    return token.removeprefix(quote).removesuffix(quote)


def _pattern(name: str) -> str:
    """Return a name as a shell pattern, or nothing if too little of it is known."""
    if _ANY in name and not re.search("[A-Za-z]", name):
        return ""
    return "*".join(map(glob.escape, os.path.normpath(name.replace(_ANY, "\n")).split("\n")))
