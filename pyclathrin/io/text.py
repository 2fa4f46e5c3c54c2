"""Text files as people save them, and writing files whole or not at all."""

import json
import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import chardet
import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError

MOST_BYTES = 8 * 10**9  # of a file that is read whole; trajectories are not
# Unicode, and what Windows saves in Europe. With more choices, a lone µ is taken for Chinese.
_ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "cp1250", "cp1251", "cp1252")


def read_text(path: Path) -> str:
    """Return a file's text with plain line ends, whichever editor saved it."""
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            raise InputError(
                f"{path}: has {size / 1e9:.1f} GB, but the limit is {MOST_BYTES / 1e9:g} GB."
            )
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=_ENCODINGS)["encoding"]
    if not found or "\0" in (text := data.decode(found, errors="replace")):
        raise InputError(f"{path}: is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def quoted(text: str) -> str:
    """Return the start of `text` for a message, and name a sign in it that only looks plain."""
    odd = [c for c in text if not c.isascii() and not c.isalnum()]
    name = f", with the character {unicodedata.name(odd[0], ascii(odd[0]))}" if odd else ""
    return f"{text[:60]!r}{name}"


def read_json(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}.") from None
    if not isinstance(record, dict):
        raise InputError(f"{path}: expected a JSON object.")
    return record


def replace_text(path: Path, text: str) -> None:
    """Write `text` so that a crash leaves either the old file or the new one."""
    partial = path.with_name(path.name + ".partial")
    with partial.open("w", encoding="utf-8") as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())
    partial.replace(path)


def number_table(lines: Sequence[str], place: str, first_line: int) -> Floats:
    """Return lines of equally many finite numbers as an array, or name the line that is not."""
    try:
        table = np.loadtxt(lines, ndmin=2)
        if np.isfinite(table).all() and len(table) == len(lines):
            return table
    except ValueError:
        pass
    width = len(lines[0].partition("#")[0].split())
    for number, line in enumerate(lines, first_line):
        words = line.partition("#")[0].split()
        try:
            good = len(words) == width > 0 and np.isfinite(np.array(words, dtype=float)).all()
        except ValueError:
            good = False
        if not good:
            raise InputError(
                f"{place}, line {number}: expected {width or 'some'} numbers, found {line[:80]!r}."
            )
    raise InputError(f"{place}: the table from line {first_line} does not hold plain numbers.")
