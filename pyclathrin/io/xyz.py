"""XYZ files: a count, a comment line, then a row per point; frames may follow each other."""

import math
import re
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.text import read_text


def read_xyz(path: Path) -> list[Floats]:
    """Return the points of each frame. Rows are `label x y z ...` or `x y z`.

    A file with no count line is one frame of such rows.
    """
    lines = [(number, line.strip()) for number, line in enumerate(read_text(path).split("\n"), 1)]
    frames = []
    position = _next_content(lines, 0)
    if position == len(lines):
        raise InputError(f"{path}: is empty.")
    if _count(lines[position][1]) is None:
        return [_points(path, [line for line in lines if _has_content(line[1])])]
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
        frames.append(_points(path, rows))
    return frames


def _has_content(text: str) -> bool:
    return bool(text.strip(",; \t")) and not text.startswith("#")


def _next_content(lines: list[tuple[int, str]], start: int) -> int:
    return next((k for k in range(start, len(lines)) if _has_content(lines[k][1])), len(lines))


def _count(text: str) -> int | None:
    match = re.fullmatch(r"(\d+)[\s,;]*(#.*|[A-Za-z]+)?", text)
    return int(match[1]) if match else None


def _fields(text: str) -> list[str]:
    """Split on semicolons or blanks, and then a comma is a decimal mark; or else on commas."""
    text = text.partition("#")[0].replace("−", "-").replace('"', "")
    if ";" not in text and (len(text.split()) < 3 or re.search(r",\s|\s,", text)):
        return text.replace(",", " ").split()
    return text.replace(";", " ").replace(",", ".").split()


def _points(path: Path, rows: list[tuple[int, str]]) -> Floats:
    points = []
    width = len(_fields(rows[0][1]))
    for number, text in rows:
        fields = _fields(text)
        if len(fields) > 3 and re.fullmatch(r"-\d+|[-+]?\d*\.\d*([eE][-+]?\d+)?", fields[0]):
            raise InputError(
                f"{path}, line {number}: with more than three columns the first is a label, but "
                f"{fields[0]} looks like a coordinate. Add a label, or keep only x y z."
            )
        try:
            # Fortran writes 1.0D+00.
            point = [
                float(f.lower().replace("d", "e")) for f in fields[1 if width > 3 else 0 :][:3]
            ]
        except ValueError:
            point = []
        if (
            len(point) != 3
            or (len(fields) > 3) != (width > 3)
            or not all(map(math.isfinite, point))
        ):
            layout = "a label and x y z" if width > 3 else "x y z"
            raise InputError(f"{path}, line {number}: expected {layout}, found {text[:60]!r}.")
        points.append(point)
    return np.array(points)
