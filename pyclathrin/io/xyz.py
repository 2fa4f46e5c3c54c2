"""XYZ files: a count, a comment line, then a row per point; frames may follow each other."""

import re
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.columns import stacked, warn_of_groups
from pyclathrin.io.text import read_text


def read_xyz(path: Path) -> list[Floats]:
    """Return the points of each frame. Rows are `label x y z ...` or `x y z`.

    A file with no count line is one frame, whose `coordinate_columns` must be plain.
    """
    lines = _lines(path)
    frames = []
    position = _next_content(lines, 0)
    if position == len(lines) or _count(lines[position][1]) is None:
        warn_of_groups(table := bare_table(path), axes := coordinate_columns(table))
        return [stacked(table, axes)]
    while position < len(lines):
        number, text = lines[position]
        count = _count(text)
        if not count:
            raise InputError(
                f"{path}, line {number}: expected the end of the file or the number of points in "
                f"a frame, found {text[:60]!r}. Does the count above match its rows?"
            )
        rows: list[tuple[int, str]] = []
        position += 2
        while (position := _next_content(lines, position)) < len(lines) and len(rows) < count:
            rows.append(lines[position])
            position += 1
        if len(rows) < count:
            raise InputError(
                f"{path}, line {number}: announces {count} points, but {len(rows)} follow the "
                "comment line."
            )
        table = _table(path, rows)
        frames.append(stacked(table, coordinate_columns(table, labelled=True)))
    return frames


def has_header(path: Path) -> bool:
    """Return whether a text file starts with words, and not with a count or a row of a point."""
    text = next((text for _, text in _lines(path) if _has_content(text)), "0")
    numbers = [
        field for field in _fields(text) if re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", field)
    ]
    return _count(text) is None and len(numbers) < min(3, max(len(_fields(text)) - 1, 1))


def bare_table(path: Path) -> Cells:
    """Return a table that has no header. Its columns are named by their numbers from 0."""
    if not (rows := [line for line in _lines(path) if _has_content(line[1])]):
        raise InputError(f"{path}: is empty.")
    return _table(path, rows)


def coordinate_columns(table: Cells, labelled: bool = False) -> list[int]:
    """Return the columns of x, y and z in a table with no header, if there is no doubt of them.

    They follow a label, or IMOD's numbers of the object and the contour. With `labelled`, the
    first of more than three columns is known to be a label unless it looks like a coordinate.
    """
    columns = list(zip(*table.rows, strict=True))
    if len(columns) < 3:
        raise InputError(f"{table.place()}: expected x y z, found {' '.join(table.rows[0])!r}.")
    whole = [all(re.fullmatch(r"\d{1,15}", cell) for cell in column) for column in columns]
    if len(columns) == 3:
        labels = 0
    elif not re.match(r"[-+.\d]", columns[0][0]) or (whole[0] and (labelled or not whole[1])):
        labels = 1
    elif len(columns) <= 5 and all(w and _is_counter(c) for w, c in zip(whole, columns[:-3])):  # noqa: B905
        labels = len(columns) - 3
    else:
        raise InputError(
            f"{table.place()}: has {len(columns)} columns and no header, and {columns[0][0]} looks "
            "like a coordinate, not a label. Say which are x, y and z, counted from 0, as in "
            "--columns 0,1,2."
        )
    return [labels, labels + 1, labels + 2]


def _is_counter(column: tuple[str, ...]) -> bool:
    """Whether each number is the one before it, the next, or the start of a new count."""
    numbers = np.array(column, dtype=np.int64)
    return bool((np.isin(np.diff(numbers), (0, 1)) | (numbers[1:] <= 1)).all())


def _lines(path: Path) -> list[tuple[int, str]]:
    return [(number, line.strip()) for number, line in enumerate(read_text(path).split("\n"), 1)]


def _has_content(text: str) -> bool:
    return bool(text.strip(",; \t")) and not text.startswith("#")


def _next_content(lines: list[tuple[int, str]], start: int) -> int:
    return next((k for k in range(start, len(lines)) if _has_content(lines[k][1])), len(lines))


def _count(text: str) -> int | None:
    match = re.fullmatch(r"(\d+)[\s,;]*(#.*|[A-Za-z]+)?", text)
    return int(match[1]) if match else None


def _fields(text: str) -> list[str]:
    """Split on semicolons or blanks, and then a comma is a decimal mark; or else on commas."""
    text = text.partition("#")[0].replace('"', "")
    text = re.sub(r"(?<=\.\d)(\d*)[dD](?=[-+]\d)", r"\1e", text)  # Fortran writes 1.0D+00
    if ";" not in text and (len(text.split()) < 3 or re.search(r",\s|\s,", text)):
        return text.replace(",", " ").split()
    return text.replace(";", " ").replace(",", ".").split()


def _table(path: Path, lines: list[tuple[int, str]]) -> Cells:
    """Rows may differ in what follows a label and x y z."""
    rows = [_fields(text) for _, text in lines]
    width = len(rows[0])
    for (number, text), row in zip(lines, rows, strict=True):
        if len(row) != width and (min(len(row), width) < 4 or re.match(r"[-+.\d]", text)):
            layout = "a label and x y z" if width == 4 else f"{width} values"
            raise InputError(f"{path}, line {number}: expected {layout}, found {text[:60]!r}.")
    width = min(map(len, rows))
    numbers, names = [number for number, _ in lines], list(map(str, range(width)))
    return Cells(path, numbers[0], names, numbers, [row[:width] for row in rows])
