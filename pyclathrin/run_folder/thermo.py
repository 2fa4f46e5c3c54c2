"""The thermo tables of a LAMMPS log."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from pyclathrin.io.text import read_text

# LAMMPS's column headers, where they are not just the thermo_style keyword capitalised.
_KEYWORDS = {
    "PotEng": "pe",
    "KinEng": "ke",
    "TotEng": "etotal",
    "E_pair": "epair",
    "E_bond": "ebond",
    "E_angle": "eangle",
    "E_dihed": "edihed",
    "E_impro": "eimp",
    "E_coul": "ecoul",
    "E_long": "elong",
    "E_vdwl": "evdwl",
    "E_mol": "emol",
    "Volume": "vol",
}


def read_thermo(path: Path, warn: bool = False) -> pd.DataFrame:
    """Return a row per step. Columns are thermo_style keywords; v_name becomes name.

    Warnings inside a table and a last line cut off by a crash are passed over. Where a run repeats
    the step at which the one before it ended, the later row stands. With `warn`, a log that ends in
    an error or inside a table says so, and its last rows are dropped if they hold NaN or infinity.
    """
    tables: list[tuple[list[str], list[list[float]]]] = []
    in_table, failure = False, None
    for line in _in_columns(read_text(path).split("\n")[:-1]):
        words = line.split()
        if line.startswith("ERROR"):
            failure = line
        elif (
            "Step" in words and _numbers(words[:1]) is None and "#" not in line and "=" not in line
        ):
            tables.append(([_column(word) for word in words], []))
            in_table, failure = True, None
        elif line.startswith("Loop time"):
            in_table = False
        elif in_table and len(words) == len(tables[-1][0]) and (row := _numbers(words)):
            tables[-1][1].append(row)
    frames = [pd.DataFrame(rows, columns=names) for names, rows in tables if rows]
    if not frames:
        return pd.DataFrame({"step": pd.Series(dtype="int64")})
    table = pd.concat([f.loc[:, ~f.columns.duplicated()] for f in frames], ignore_index=True)
    table = table[table["step"] != table["step"].shift(-1)]
    table = table[table["step"].abs() < 2**63]
    if warn and (failure or in_table):
        broken = ~np.isfinite(table[list(frames[-1].columns.unique())]).all(axis=1)
        if not broken.all():
            table = table.loc[: broken[~broken].index[-1]]
        cause = f"stopped with {failure!r}" if failure else "is under way, or was cut short"
        reached = table["step"].max()
        warnings.warn(f"{path}: the run {cause}. Its rows reach step {reached:.0f}.", stacklevel=4)
    return table.astype({"step": "int64"}).reset_index(drop=True)


def _in_columns(lines: list[str]) -> Iterator[str]:
    """Pass the lines on, with each block of `thermo_style multi` as a header and a row."""
    block: dict[str, str] = {}
    header = None
    for line in [*lines, ""]:
        if block and (pairs := re.findall(r"(\S+) += +(\S+)", line)) and line[0] != "-":
            block.update(pairs)
            continue
        if block:
            if header != (header := " ".join(block)):
                yield header
            yield " ".join(block.values())
        step = re.match(r"-+ Step +(\d+) -+ CPU", line)
        block = {"Step": step[1]} if step else {}
        if line.startswith("Loop time"):
            header = None
        if not step:
            yield line


def _column(header: str) -> str:
    if header.startswith(("v_", "c_", "f_")):
        return header.removeprefix("v_")
    return _KEYWORDS.get(header, header.lower())


def _numbers(words: list[str]) -> list[float] | None:
    try:
        return [float(word) for word in words]
    except ValueError:
        return None
