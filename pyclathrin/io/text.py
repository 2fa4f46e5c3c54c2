"""Text files as people save them, and writing files whole or not at all."""

import codecs
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError

MOST_BYTES = 8 * 10**9  # of a file that is read whole; trajectories are not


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
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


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
