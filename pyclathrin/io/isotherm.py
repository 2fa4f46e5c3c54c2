"""A table of measured coverages, as people and spreadsheets write it."""

import csv
import math
import re
from pathlib import Path

import numpy as np

from pyclathrin.arrays import Floats
from pyclathrin.errors import InputError
from pyclathrin.io.text import read_text

COLUMNS = ("concentration", "coverage")
# In lower case, as names are compared. The micro sign folds to the Greek letter.
UNITS = {"": 1.0, "m": 1.0, "mm": 1e-3, "um": 1e-6, "μm": 1e-6, "nm": 1e-9, "pm": 1e-12}


def read_isotherm(path: Path) -> tuple[Floats, Floats]:
    """Return the columns concentration, in M, and coverage.

    Commas, semicolons or tabs part the cells. A header such as "concentration (nM)" gives a unit.
    A comment starts with "# ": without the space it could be a spreadsheet's #DIV/0!.
    """
    lines = [
        (number, line)
        for number, line in enumerate(read_text(path).splitlines(), 1)
        if line.strip(" \t,;") and not re.match(r"\s*(#+(\s|$)|sep=)", line)
    ]
    if len(lines) < 2:
        raise InputError(f"{path}: expected a header with {' and '.join(COLUMNS)}, and rows below.")
    separator = max(",;\t", key=lines[0][1].count)
    header, *rows = (
        (
            f"{path}, line {number}",
            [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ],
        )
        for number, line in lines
    )
    columns, unit = _columns(*header)
    table = []
    for place, cells in rows:
        if len(cells) <= max(columns) or any(cells[len(header[1]) :]):
            raise InputError(
                f"{place}: has {len(cells)} cells, but the header has {len(header[1])}."
            )
        table.append(
            [_number(place, name, cells[k]) for name, k in zip(COLUMNS, columns, strict=True)]
        )
        if table[-1][0] < 0:
            raise InputError(f"{place}: a concentration cannot be negative.")
    concentrations, coverages = np.array(table).T
    return unit * concentrations, coverages


def _columns(place: str, header: list[str]) -> tuple[list[int], float]:
    words = [re.findall(r"[^\W_]+", cell.casefold()) for cell in header]
    names = [own[0] if own else "" for own in words]
    for name in COLUMNS:
        if names.count(name) != 1:
            raise InputError(f"{place}: expected one column {name!r}, but the header is {header}.")
    columns = [names.index(name) for name in COLUMNS]
    if (unit := " ".join(words[columns[0]][1:])) not in UNITS:
        raise InputError(
            f"{place}: the unit in {header[columns[0]]!r} must be M, mM, uM, nM or pM."
        )
    return columns, UNITS[unit]


def _number(place: str, name: str, cell: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        raise InputError(
            f"{place}: the comma in {cell!r} could mark thousands. Use a point, or none."
        )
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{place}: {name} must be a number, not {cell!r}.")
    return value
