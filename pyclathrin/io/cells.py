"""A table of text cells that remember their lines, as CSV and STAR files hold."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError

_WITH_COMMA = re.compile(r"[-+−]?\d*,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[,.]\d{3}")


@dataclass(frozen=True)
class Cells:
    path: Path
    header_line: int
    header: list[str]
    lines: list[int]
    rows: list[list[str]]  # each as long as the header

    def place(self, row: int | None = None) -> str:
        """Name the line of a row, or of the header."""
        return f"{self.path}, line {self.header_line if row is None else self.lines[row]}"

    def texts(self, column: int) -> list[str]:
        for row in (row for row, cells in enumerate(self.rows) if not cells[column]):
            raise InputError(f"{self.place(row)}: {self.header[column]} is empty.")
        return [cells[column] for cells in self.rows]

    def numbers(self, column: int) -> Floats:
        values = np.empty(len(self.rows))
        for row, cells in enumerate(self.rows):
            try:
                value = float(self.with_point(row, column).replace("−", "-"))
            except InputError:
                raise
            except ValueError:
                value = math.nan
            if not math.isfinite(value):
                raise InputError(
                    f"{self.place(row)}: {self.header[column]} must be a number, "
                    f"not {cells[column][:60]!r}."
                )
            values[row] = value
        return values

    def with_point(self, row: int, column: int) -> str:
        """Return a cell, with a point for its decimal comma if it has one."""
        cell = self.rows[row][column]
        # 1,250 is plain only beside other decimal commas, and 1.250 only without them.
        if _THOUSANDS.fullmatch(cell) and ("," in cell) != self._has_decimal_commas[column]:
            mark, fix = ("comma", "a point") if "," in cell else ("point", "one decimal mark")
            raise InputError(
                f"{self.place(row)}: the {mark} in {cell!r} could mark thousands. "
                f"Use {fix}, or none."
            )
        return cell.replace(",", ".") if "," in cell and _WITH_COMMA.fullmatch(cell) else cell

    @cached_property
    def _has_decimal_commas(self) -> list[bool]:
        return [
            any(_WITH_COMMA.fullmatch(c) and not _THOUSANDS.fullmatch(c) for c in own if "," in c)
            for own in zip(*self.rows, strict=True)
        ]
