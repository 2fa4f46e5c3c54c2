"""A table of measured coverages, as people and spreadsheets write it."""

import re
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.csv_table import read_table

COLUMNS = ("concentration", "coverage")
# In lower case, as names are compared. The micro sign folds to the Greek letter.
UNITS = {"": 1.0, "m": 1.0, "mm": 1e-3, "um": 1e-6, "μm": 1e-6, "nm": 1e-9, "pm": 1e-12}


def read_isotherm(path: Path) -> tuple[Floats, Floats]:
    """Return the columns concentration, in M, and coverage.

    A header such as "concentration (nM)" gives a unit.
    """
    table = read_table(
        path, lambda header: bool({*_names(header)} & {*COLUMNS}), " and ".join(COLUMNS)
    ).without_totals()
    names = _names(table.header)
    for name in (name for name in COLUMNS if names.count(name) != 1):
        raise InputError(
            f"{table.place()}: expected one column {name!r}, but the header is {table.header}."
        )
    heading = table.header[names.index(COLUMNS[0])]
    if (unit := " ".join(_words(heading)[1:])) not in UNITS:
        raise InputError(f"{table.place()}: the unit in {heading!r} must be M, mM, uM, nM or pM.")
    concentrations, coverages = (table.numbers(names.index(name)) for name in COLUMNS)
    for row in np.flatnonzero(concentrations < 0):
        raise InputError(f"{table.place(int(row))}: a concentration cannot be negative.")
    return UNITS[unit] * concentrations, coverages


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", heading.casefold())


def _names(header: list[str]) -> list[str]:
    return ["".join(_words(heading)[:1]) for heading in header]
