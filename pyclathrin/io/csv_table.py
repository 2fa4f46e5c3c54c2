"""Tables as people and spreadsheets save them, and tables that spreadsheets open safely."""

import io
import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.text import read_text, replace_text

if TYPE_CHECKING:
    import pandas as pd

_TITLE_LINES = 100  # the most that may stand above a header
_BLANKS = r"\s+"

Numbered = Sequence[tuple[int, str]]


def read_table(path: Path, is_header: Callable[[list[str]], bool], expected: str) -> Cells:
    """Return the rows below the first line that `is_header`, which should have `expected`.

    Commas, semicolons or tabs part the cells, or else blanks do.
    """
    lines = content_lines(path)
    if (table := find_table(path, lines, is_header)) is None or not table.rows:
        first = f" Line {lines[0][0]} is {lines[0][1][:80]!r}." if lines else ""
        raise InputError(f"{path}: expected a header with {expected}, and rows below it.{first}")
    return table


def content_lines(path: Path) -> Numbered:
    """Return the number and text of each line that is neither empty nor a comment.

    A comment starts with "# ": without the space it could be a spreadsheet's #DIV/0!.
    """
    return [
        (number, line)
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if line.strip(' \t,;"') and not re.match(r"\s*(#+(\s|$)|sep=)", line)
    ]


def find_table(path: Path, lines: Numbered, is_header: Callable[[list[str]], bool]) -> Cells | None:
    """Return the table in the `content_lines` of a file, or None if no line `is_header`."""
    top = list(enumerate(line for _, line in lines[:_TITLE_LINES]))
    choices = [(k, line, max(";,\t", key=line.count)) for k, line in top]
    choices += [(k, re.sub(r"\s+(?=[(\[])", "", line), _BLANKS) for k, line in top]
    for k, line, separator in choices:
        if line.count('"') % 2 == 0 and is_header(
            header := _cells(path, [(0, line)], separator)[0][1]
        ):
            table = Cells(path, lines[k][0], header, [], [])
            for number, cells in _cells(path, lines[k + 1 :], separator):
                if len(cells) > len(header):
                    raise InputError(
                        f"{path}, line {number}: has {len(cells)} cells, but the header has "
                        f"{len(header)}."
                    )
                table.lines.append(number)
                table.rows.append(cells + [""] * (len(header) - len(cells)))
            return table
    return None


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
    """Write the `table_text`."""
    replace_text(path, table_text(table))


def table_text(table: "pd.DataFrame") -> str:
    """Return CSV in which no text can be taken for a formula."""

    def as_text(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell

    safe = table.map(as_text).rename(columns=as_text)
    return str(safe.to_csv(index=False, float_format="%.8g"))


def _cells(path: Path, lines: Numbered, separator: str) -> list[tuple[int, list[str]]]:
    """Return the line on which each row starts, and its cells up to the last that is filled."""
    import pandas as pd

    if not lines:
        return []
    text = "\n".join(line for _, line in lines)
    widest = 1 + max(len(re.findall(separator, line)) for _, line in lines)
    as_typed: dict[str, Any] = {"dtype": object, "na_filter": False, "skipinitialspace": True}
    try:
        table = pd.read_csv(io.StringIO(text), sep=separator, names=range(2 * widest), **as_typed)
    except pd.errors.ParserError:
        number = next((number for number, line in lines if line.count('"') % 2), lines[0][0])
        raise InputError(f"{path}, line {number}: a quotation mark is not closed.") from None
    rows, k = [], 0
    for cells in table.to_numpy().tolist():
        filled = [cell.strip() for cell in cells]
        while filled and not filled[-1]:
            filled.pop()
        rows.append((lines[k][0], filled))
        k += 1 + "".join(cells).count("\n")
    return rows
