"""The tables of a STAR file, as RELION, Warp and STOPGAP write them."""

import re
from pathlib import Path
from urllib.parse import quote, unquote

from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.text import read_text

_KEYWORD = re.compile(r"\s*(_|(data_\S*|loop_)\s*(#|$))", re.IGNORECASE)


def read_star(path: Path) -> list[Cells]:
    """Return each loop, and each block's `_label value` lines as a table of one row.

    Labels lose their underscore. A row is one line.
    """
    from gemmi import cif

    lines = [" ".join(line.split()) for line in read_text(path).split("\n")]
    # Gemmi holds to the standard, which forbids values such as µ or data_1.mrc unless quoted.
    escaped = "\n".join(quote(x, " '\"#/") if _KEYWORD.match(x) else _as_values(x) for x in lines)
    try:
        blocks = cif.read_string(f"data_ {escaped}", check_level=0)
    except (ValueError, RuntimeError) as error:
        number = int(re.findall(r"\d+", f"{error} 1")[0])
        _lines_of_rows(path, lines, number)
        cause = str(error).partition(": ")[2] or error
        raise InputError(f"{path}, line {number}: is not valid STAR: {cause}.") from None

    def table(start: int, labels: list[str], numbers: list[int], words: list[str]) -> Cells:
        values, width = [unquote(cif.as_string(word)) for word in words], len(labels)
        if len(values) != width * len(numbers):
            raise InputError(f"{path}, line {start}: each row must have {width} values on a line.")
        rows = [values[k : k + width] for k in range(0, len(values), width)]
        return Cells(path, start, [unquote(label[1:]) for label in labels], numbers, rows)

    tables = []
    for block in blocks:
        if pairs := [item for item in block if item.pair]:
            start, (labels, words) = (
                pairs[0].line_number,
                zip(*(p.pair for p in pairs), strict=True),
            )
            tables.append(table(start, list(labels), [start], list(words)))
        for start, loop in ((item.line_number, item.loop) for item in block if item.loop):
            tables.append(table(start, loop.tags, _lines_of_rows(path, lines, start), loop.values))
    return tables


def _as_values(line: str) -> str:
    return quote(line, " '\"#/").replace("_", "%5F")


def _lines_of_rows(path: Path, lines: list[str], start: int) -> list[int]:
    """Return them for the loop on line `start`. Gemmi would let a short row run into the next."""
    numbers: list[int] = []
    labels = 0
    for number, line in enumerate(lines[start:], start + 1):
        if line.startswith("_") and not numbers:
            labels += 1
        elif _KEYWORD.match(line) or not lines[start - 1].lower().startswith("loop_"):
            break
        elif line and not line.startswith("#"):
            numbers.append(number)
            if (count := len(line.split())) != labels and not re.search("['\"#]", line):
                raise InputError(
                    f"{path}, line {number}: has {count} values, but the loop has {labels} labels."
                )
    return numbers
