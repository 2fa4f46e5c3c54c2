"""A table of text cells that remember their lines, as CSV and STAR files hold."""

import math
import re
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.text import quoted

_WITH_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[,.]\d{3}")
_TOTAL = re.compile(r"((grand|sub) ?)?total:?|sum:?|mean:?|average:?", re.IGNORECASE)


@dataclass(frozen=True)
class Cells:
    path: Path
    header_line: int
    header: list[str]
    lines: list[int]
    rows: list[list[str]]  # each as long as the header

    def place(self, row: int | None = None) -> str:
        """Name the line of a row, or of the header. A table with no `lines` counts its points."""
        if not self.header_line:
            return f"{self.path}" + ("" if row is None else f", point {row}")
        return f"{self.path}, line {self.header_line if row is None else self.lines[row]}"

    def texts(self, column: int) -> list[str]:
        """Return a column's cells, all filled, with one plain space between their words."""
        for row in (row for row, cells in enumerate(self.rows) if not cells[column]):
            raise InputError(f"{self.place(row)}: {self.header[column]} is empty.")
        return [" ".join(cells[column].split()) for cells in self.rows]

    def without_totals(self) -> "Cells":
        """Return the table without the last rows in which a spreadsheet sums up, and warn."""
        end = len(self.rows)
        while end > 1 and (
            words := {*filter(_TOTAL.fullmatch, self.rows[end - 1])} - {*self.rows[0]}
        ):
            end -= 1
            warnings.warn(f"{self.place(end)}: the row {min(words)!r} is left out.", stacklevel=3)
        return replace(self, lines=self.lines[:end], rows=self.rows[:end])

    def numbers(self, column: int) -> Floats:
        values = np.empty(len(self.rows))
        for row, cells in enumerate(self.rows):
            try:
                value = float(self.with_point(row, column))
            except InputError:
                raise
            except ValueError:
                value = math.nan
            if not math.isfinite(value):
                raise InputError(
                    f"{self.place(row)}: {self._name(column)} must be a number, "
                    f"not {quoted(cells[column])}."
                )
            values[row] = value
        return values

    def with_point(self, row: int, column: int) -> str:
        """Return a cell, with a point for its decimal comma if it has one."""
        cell = self.rows[row][column]
        # 1,250 is plain only beside other decimal commas, and 1.250 only without them.
        if _THOUSANDS.fullmatch(cell) and ("," in cell) != self._has_decimal_commas:
            mark, fix = ("comma", "a point") if "," in cell else ("point", "one decimal mark")
            raise InputError(
                f"{self.place(row)}: the {mark} in {cell!r} could mark thousands. "
                f"Use {fix}, or none."
            )
        return cell.replace(",", ".") if "," in cell and _WITH_COMMA.fullmatch(cell) else cell

    def _name(self, column: int) -> str:
        return f"column {column}" if self.header[column].isdecimal() else self.header[column]

    @cached_property
    def _has_decimal_commas(self) -> bool:
        cells = (cell for row in self.rows for cell in row if "," in cell)
        return any(_WITH_COMMA.fullmatch(c) and not _THOUSANDS.fullmatch(c) for c in cells)
