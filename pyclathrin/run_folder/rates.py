"""The files that subunit/measure writes."""

import csv
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import read_text

if TYPE_CHECKING:
    import pandas as pd

TABLE = "rates.csv"
CHECKPOINT = "rates.checkpoint"
FREE_KNOBS = ("error", "budget", "trials")  # the endings of those that may change after the start
FORMAT_VERSION = 1

_WORDS = ("site", "measurement", "label", "quantity", "unit", "status")


def read_rates(folder: Path) -> "pd.DataFrame":
    """Return the table of a run. Where status is "upper bound", value is a 95% bound."""
    if not (folder / TABLE).exists():
        raise InputError(f"{folder}: has no {TABLE}. It has not run yet, or measures no rates.")
    return _read(folder / TABLE, "rates", ("value", "error", "low", "high", *_WORDS))


def read_record(folder: Path, site: str, measurement: str, label: str = "") -> "pd.DataFrame":
    """Return the trials or paths that a measurement recorded."""
    name = ".".join(filter(None, [site, measurement, label, "csv"]))
    return _read(folder / name, "record", ("trial",))


def summary(rates: "pd.DataFrame") -> str:
    """Return a line for the leading quantity of each measurement."""
    lines = []
    for row in rates.drop_duplicates(["site", "measurement", "label"]).itertuples():
        found = (
            f"= {row.value:.4g} ± {row.error:.2g} {row.unit} (95%: {row.low:.4g} to {row.high:.4g})"
        )
        if row.status == "upper bound":
            found = f"< {row.value:.3g} {row.unit} (95% bound: no event was seen)"
        ending = "; stopped by its budget" if row.status == "limit" else ""
        lines.append(" ".join(f"{row.site} {row.label} {row.quantity} {found}{ending}".split()))
    return "\n".join(lines)


def _read(file: Path, kind: str, needed: tuple[str, ...]) -> "pd.DataFrame":
    import pandas as pd

    lines = [[cell.strip() for cell in row] for row in csv.reader(read_text(file).splitlines())]
    title = f"# pyclathrin {kind}, format {FORMAT_VERSION}"
    if len(lines) < 2 or ", ".join(filter(None, lines[0])) != title:
        raise InputError(f"{file}, line 1: expected {title!r}. Is it from a later pyclathrin?")
    names = lines[1]
    if missing := [name for name in needed if name not in names]:
        raise InputError(f"{file}, line 2: the column {missing[0]} is missing.")
    rows: list[list[Any]] = []
    for number, cells in enumerate(lines[2:], 3):
        try:
            if any(cells):
                rows.append(
                    [c if n in _WORDS else float(c) for n, c in zip(names, cells, strict=True)]
                )
        except ValueError:
            raise InputError(
                f"{file}, line {number}: does not fit the columns of line 2."
            ) from None
    return pd.DataFrame(rows, columns=names)
