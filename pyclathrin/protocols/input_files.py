"""The files from which a run is made: finding them, telling if they changed, and copying them."""

import ast
import filecmp
import hashlib
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from modulefinder import ModuleFinder
from pathlib import Path
from typing import Any

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import read_text

_WRITING_CALL = re.compile(r"save|write|dump|^to_")


def digests(files: Iterable[Path]) -> list[str]:
    """Return a hash of each file's content."""
    return [
        _digest(file.absolute(), file.stat().st_mtime_ns, file.stat().st_size) for file in files
    ]


def is_file_name(knob: str, value: Any, home: Path = Path()) -> bool:
    """Return whether a knob's value names a file in `home`, and is no word such as "barrel"."""
    is_name = isinstance(value, os.PathLike) or (
        isinstance(value, str) and bool(re.search(r"[./]", value) or re.search("file|path", knob))
    )
    return is_name and os.path.isfile(home / value)  # noqa: PTH113 (never raises)


def named_by_knobs(value: Any, knob: str = "") -> Iterator[Path]:
    """Yield the files that a builder's knobs name, also inside lists and mappings."""
    if isinstance(value, Mapping):
        for name, own in value.items():
            yield from named_by_knobs(own, str(name))
    elif isinstance(value, list | tuple):
        for own in value:
            yield from named_by_knobs(own, knob)
    elif is_file_name(knob, value):
        yield Path(value)


def python_sources(script: Path) -> list[str]:
    """Return its text, and that of the modules beside it that it imports, directly or not."""
    finder = ModuleFinder([str(script.parent)], excludes=["pyclathrin"])
    try:
        finder.run_script(str(script))
    except SyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}.") from None
    files = (vars(finder.modules[name])["__file__"] for name in sorted(finder.modules))
    return [read_text(Path(file)) for file in files if file and file.endswith(".py")]


def named_in_python(sources: Iterable[str], home: Path) -> list[Path]:
    """Return the files in `home` that Python texts name in strings, other than to write them."""
    named, written = set[str](), set[str]()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            named.add("/".join(_strings(node)))  # as in HERE / "data" / "sites.csv"
        elif isinstance(node, ast.Constant):
            named.update(_strings(node))
        elif isinstance(node, ast.Call):
            called, strings = ast.unparse(node.func).rpartition(".")[2], _strings(node)
            if _WRITING_CALL.search(called) or (called == "open" and {"w", "wb", "a"} & {*strings}):
                written.update(Path(name).name for name in strings)
    inputs = (name for name in sorted(named) if Path(name).name not in written)
    return [home / name for name in inputs if is_file_name("", name, home)]


def to_copy(deck_file: Path, names: Iterable[Path]) -> list[Path]:
    """Return those of a deck's inputs that a run in another folder needs a copy of."""
    relative = [name for name in names if not name.is_absolute()]
    if outside := [name for name in relative if name.parts[0] == ".."]:
        raise InputError(
            f"{deck_file}: reads {outside[0]}, which must be in its folder, or have its whole path."
        )
    return relative


def copy_files(names: list[Path], home: Path, target: Path) -> None:
    """Copy files from `home` to `target`, each whole or not at all, and overwrite nothing."""
    for name in names:
        if (target / name).exists() and not filecmp.cmp(home / name, target / name, shallow=False):
            raise InputError(f"{target / name}: is in the way of a copy of {home / name}.")
    for name in (name for name in names if not (target / name).exists()):
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        partial = Path(shutil.copyfile(home / name, f"{target / name}.partial"))
        partial.chmod((home / name).stat().st_mode | 0o600)  # a script stays executable
        partial.replace(target / name)


def _strings(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Constant):
        return [node.value] if isinstance(node.value, str) else []
    return [text for child in ast.iter_child_nodes(node) for text in _strings(child)]


@cache
def _digest(file: Path, *_version: int) -> str:
    try:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}.") from None
