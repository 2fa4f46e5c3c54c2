"""Tables as people and spreadsheets save them, and tables that spreadsheets open safely."""

import csv
import re
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.text import read_text, replace_text

if TYPE_CHECKING:
    import pandas as pd


def read_table(path: Path, is_header: Callable[[list[str]], bool], expected: str) -> Cells:
    """Return the rows below the first line that `is_header`, which should have `expected`.

    Commas, semicolons or tabs part the cells. A comment starts with "# ": without the space it
    could be a spreadsheet's #DIV/0!.
    """
    table, first = None, ""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        place = f"{path}, line {number}"
        if not line.strip(' \t,;"') or re.match(r"\s*(#+(\s|$)|sep=)", line):
            continue
        if table is None:
            first = first or f" Line {number} is {line[:80]!r}."
            separator = max(",;\t", key=line.count) if re.search("[,;\t]", line) else ";"
            if is_header(names := _cells(line, separator, place)):
                table = Cells(path, number, names, [], [])
            continue
        cells, width = _cells(line, separator, place), len(table.header)
        if len(cells) > width:
            raise InputError(f"{place}: has {len(cells)} cells, but the header has {width}.")
        table.lines.append(number)
        table.rows.append(cells + [""] * (width - len(cells)))
    if table is None or not table.rows:
        raise InputError(f"{path}: expected a header with {expected}, and rows below it.{first}")
    return table


def read_rows(path: Path, known: Collection[str]) -> list[tuple[str, dict[str, str]]]:
    """Return the place and the cells, all filled, of each row below a header of `known` names."""
    table = read_table(path, lambda names: bool({*names} & {*known}), f"some of {', '.join(known)}")
    header = table.header
    for name in (name for name in header if not name or header.count(name) > 1):
        raise InputError(f"{table.place()}: the column name {name!r} is empty or used twice.")
    rows = []
    for row, cells in enumerate(table.rows):
        place, filled = table.place(row), sum(map(bool, cells))
        if filled < len(header):
            raise InputError(f"{place}: has {filled} values, but the header has {len(header)}.")
        rows.append((place, {name: table.with_point(row, k) for k, name in enumerate(header)}))
    return rows


def write_table(path: Path, table: "pd.DataFrame") -> None:
    """Write CSV in which no text can be taken for a formula."""

    def as_text(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell

    safe = table.map(as_text).rename(columns=as_text)
    replace_text(path, safe.to_csv(index=False, float_format="%.8g"))


def _cells(line: str, separator: str, place: str) -> list[str]:
    try:
        cells = [
            c.strip() for c in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"{place}: {error}.") from None
    while cells and not cells[-1]:
        cells.pop()
    return cells
