"""Tables as people and spreadsheets save them, and tables that spreadsheets open safely."""

import csv
import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin.errors import InputError
from pyclathrin.io.text import read_text, replace_text

if TYPE_CHECKING:
    import pandas as pd


def read_rows(path: Path, known: Collection[str]) -> list[tuple[str, dict[str, str]]]:
    """Return the place and the cells of each row below the header, with decimal points.

    Commas, semicolons or tabs part the cells. The header is the first line that has a `known` name.
    """
    header: list[str] = []
    rows = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        place = f"{path}, line {number}"
        if not line.strip(' \t,;"') or (not header and line.lstrip().startswith("#")):
            continue
        if not header:
            separator = max(",;\t", key=line.count) if re.search("[,;\t]", line) else ";"
            names = _cells(line, separator, place)
            header = names if set(names) & set(known) else []
            for name in (name for name in header if not name or header.count(name) > 1):
                raise InputError(f"{place}: the column name {name!r} is empty or used twice.")
            continue
        cells = _cells(line, separator, place)
        if len(cells) != len(header) or not all(cells):
            filled = sum(map(bool, cells))
            raise InputError(f"{place}: has {filled} values, but the header has {len(header)}.")
        rows.append((place, {n: _with_point(c, place) for n, c in zip(header, cells, strict=True)}))
    if not rows:
        raise InputError(
            f"{path}: expected a header with some of {', '.join(known)}, and rows below it."
        )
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


def _with_point(cell: str, place: str) -> str:
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell):
        raise InputError(
            f"{place}: the comma in {cell!r} could mark thousands. Use a point, or none."
        )
    return cell.replace(",", ".") if re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?", cell) else cell
