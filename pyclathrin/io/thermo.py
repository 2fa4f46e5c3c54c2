"""The thermo tables of a LAMMPS log."""

from pathlib import Path

import pandas as pd

from pyclathrin.io.text import read_text

# LAMMPS's column headers, where they are not just the thermo_style keyword capitalised.
_KEYWORDS = {
    "PotEng": "pe",
    "KinEng": "ke",
    "TotEng": "etotal",
    "E_pair": "epair",
    "E_bond": "ebond",
    "E_vdwl": "evdwl",
    "E_mol": "emol",
    "Volume": "vol",
}


def read_thermo(path: Path) -> pd.DataFrame:
    """Return a row per step. Columns are thermo_style keywords; v_name becomes name.

    Warnings inside a table and a last line cut off by a crash are passed over. Where a run repeats
    the step at which the one before it ended, the later row stands.
    """
    tables: list[tuple[list[str], list[list[float]]]] = []
    in_table = False
    for line in read_text(path).split("\n")[:-1]:
        words = line.split()
        if "Step" in words and _numbers(words[:1]) is None and "#" not in line and "=" not in line:
            tables.append(([_column(word) for word in words], []))
            in_table = True
        elif line.startswith("Loop time"):
            in_table = False
        elif in_table and len(words) == len(tables[-1][0]) and (row := _numbers(words)):
            tables[-1][1].append(row)
    frames = [pd.DataFrame(rows, columns=names) for names, rows in tables if rows]
    if not frames:
        return pd.DataFrame({"step": pd.Series(dtype="int64")})
    table = pd.concat([f.loc[:, ~f.columns.duplicated()] for f in frames], ignore_index=True)
    table = table[table["step"] != table["step"].shift(-1)]
    return table.astype({"step": "int64"}).reset_index(drop=True)


def _column(header: str) -> str:
    if header.startswith(("v_", "c_", "f_")):
        return header.removeprefix("v_")
    return _KEYWORDS.get(header, header.lower())


def _numbers(words: list[str]) -> list[float] | None:
    try:
        return [float(word) for word in words]
    except ValueError:
        return None
