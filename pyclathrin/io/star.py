"""The tables of a STAR file, as RELION writes them."""

import re
from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.text import read_text

# A quoted value, a comment or a bare value.
_WORD = re.compile(r""""([^"]*)"(?!\S)|'([^']*)'(?!\S)|#.*|(\S+)""")


def read_star(path: Path) -> list[Cells]:
    """Return each loop, and each run of `_label value` lines as a table of one row.

    Labels lose their underscore. A row is one line.
    """
    tables: list[Cells] = []
    table, in_loop = None, False
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words = [match[match.lastindex] for match in _WORD.finditer(line) if match.lastindex]
        if not words:
            continue
        start = line.lstrip().lower()
        if len(words) == 1 and start.startswith(("data_", "loop_")):
            table, in_loop = None, start.startswith("loop_")
        elif start.startswith("_") and not (in_loop and table and table.rows):
            if table is None:
                tables.append(table := Cells(path, number, [], [], []))
            if words[0][1:] in table.header:
                raise InputError(f"{path}, line {number}: {words[0]} is given twice.")
            table.header.append(words[0][1:])
            if not in_loop:
                if not table.rows:
                    table.lines.append(number)
                    table.rows.append([])
                table.rows[0].append(" ".join(words[1:]))
        elif table is None or not in_loop:
            raise InputError(
                f"{path}, line {number}: expected data_, loop_ or a _label of a STAR file, "
                f"found {line.strip()[:60]!r}."
            )
        elif len(words) != len(table.header):
            raise InputError(
                f"{path}, line {number}: has {len(words)} values, but the loop has "
                f"{len(table.header)} labels."
            )
        else:
            table.lines.append(number)
            table.rows.append(words)
    return tables
