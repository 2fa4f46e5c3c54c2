"""The thermo tables of a LAMMPS log."""

import re
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from pyclathrin.io.compressed import UNPACKERS, chunks
from pyclathrin.io.text import read_text
from pyclathrin.run_folder import layout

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
_BEFORE_HEADER = ("Per MPI rank memory allocation", "Memory usage per processor")
_STEP_WIDTH = 10  # to which LAMMPS pads a step


def read_thermo(path: Path, warn: bool = False) -> pd.DataFrame:
    """Return a row per step. Columns are thermo_style keywords; v_name becomes name.

    The lines may be of the style one, multi or yaml. Warnings inside a table and a last line cut
    off by a crash are passed over. Where a run repeats the step at which the one before it ended,
    the later row stands. `step` is NaN where the log does not have it. With `warn`, a log that ends
    in an error or inside a table says so, and its last rows are dropped if they hold NaN or
    infinity.
    """
    is_packed = path.suffix in UNPACKERS
    text = b"".join(chunks(path)).decode(errors="replace") if is_packed else read_text(path)
    lines = text.split("\n")[:-1]
    frames, failure, in_table = _tables(lines)
    if not frames:
        if warn:
            cause = f", as the run stopped with {failure!r}" if failure else ""
            warnings.warn(f"{path}: has no thermo rows{cause}.", stacklevel=4)
        return pd.DataFrame({"step": pd.Series(dtype="int64")})
    table = pd.concat([f.loc[:, ~f.columns.duplicated()] for f in frames], ignore_index=True)
    if "step" not in table:
        table.insert(0, "step", np.nan)
    repeated = table["step"] == table["step"].shift(-1)
    if "time" in table:
        unknown = table["step"].isna() | table["step"].shift(-1).isna()
        repeated |= unknown & (table["time"] == table["time"].shift(-1))
    table = table[~repeated & ~(table["step"].abs() >= 2**63)]
    has_steps = table["step"].notna().all()
    if warn and (failure or in_table):
        broken = ~np.isfinite(table[list(frames[-1].columns.unique())]).all(axis=1)
        if not broken.all():
            table = table.loc[: broken[~broken].index[-1]]
        cause = f"stopped with {failure!r}" if failure else "is under way, or was cut short"
        reached = f" Its rows reach step {table['step'].max():.0f}." * bool(has_steps)
        warnings.warn(f"{path}: the run {cause}.{reached}", stacklevel=4)
    if warn and not has_steps:
        warnings.warn(
            f"{path}: its thermo_style lacks `step`, so rows have no step, and frames no time.",
            stacklevel=4,
        )
    if warn and path.name == layout.THERMO and (command := _normalising(lines)):
        warnings.warn(
            f"{path}: after `{command}`, LAMMPS divides pe, ke and other totals by the number of "
            "particles. `thermo_modify norm no` keeps the totals.",
            stacklevel=4,
        )
    return table.astype({"step": "int64" if has_steps else float}).reset_index(drop=True)


def _tables(lines: list[str]) -> tuple[list[pd.DataFrame], str | None, bool]:
    """Return the tables, the error that ended the log, and whether it ends inside a table."""
    tables: list[tuple[list[str], list[list[float]]]] = []
    header: list[str] | None = None  # it starts a table only if a row follows
    in_table = announced = padded = False
    failure = None
    for line in _multi_in_columns(_yaml_in_columns(lines)):
        words = line.split()
        if not words or line.startswith("WARNING"):
            continue
        if row := _numbers(words):
            if header and len(row) == len(header):
                tables.append((header, []))
                in_table, failure = True, None
                padded = header[0] == "Step" and line.index(words[0]) + len(words[0]) == _STEP_WIDTH
                header = None
            # A line of fix print may have as many numbers, but is not laid out like a row.
            is_printed = padded and line[0] != " " and len(words[0]) < _STEP_WIDTH
            if in_table and len(row) == len(tables[-1][0]) and not is_printed:
                tables[-1][1].append(row)
        elif line.startswith("ERROR"):
            failure = line
        elif line.startswith("Loop time"):
            in_table, header = False, None
        elif announced or (tables and words == tables[-1][0]) or _is_header(line):
            header = words
        elif in_table:
            header = None
        announced = line.startswith(_BEFORE_HEADER)
    frames = [pd.DataFrame(rows, columns=list(map(_column, names))) for names, rows in tables]
    return frames, failure, in_table


def _is_header(line: str) -> bool:
    words = line.split()
    is_named = "Step" in words or words[0] in _KEYWORDS or words[0] in ("Time", "Temp", "Press")
    return is_named and not re.search(r"[#=]|(^|\s)[-\d]", line)


def _normalising(lines: list[str]) -> str | None:
    """Return the first command that a run follows with energies per particle, in a run folder."""
    command = None
    for line in lines:
        if "thermo_" in line:
            code = " ".join(line.partition("#")[0].split())
            if re.match(r"thermo_modify .*\bnorm (no|off|false|0)\b", code):
                command = None
            elif re.match(r"thermo_style |thermo_modify .*\bnorm (yes|on|true|1)\b", code):
                command = code  # a new style starts from LAMMPS's defaults
        elif command and line.startswith(_BEFORE_HEADER):
            return command
    return None


def _yaml_in_columns(lines: list[str]) -> Iterator[str]:
    """Pass the lines on, with those of `thermo_modify line yaml` as a header and rows."""
    for line in lines:
        if line.startswith("keywords:"):
            yield _BEFORE_HEADER[0]
            yield " ".join(name.replace(" ", "_") for name in re.findall(r"'([^']*)'", line))
        elif (row := line.strip()).startswith("- [") and row.endswith("]"):
            yield " ".join(row[3:-1].replace(",", " ").split())
        elif row != "data:":
            yield line


def _multi_in_columns(lines: Iterable[str]) -> Iterator[str]:
    """Pass the lines on, with each block of `thermo_style multi` as a header and a row."""
    block: dict[str, str] = {}
    header = ""
    for line in lines:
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
            header = ""
        if not step:
            yield line
    if block and len(block) >= len(header.split()):  # or else a crash cut it off
        yield from (" ".join(block), " ".join(block.values()))


def _column(header: str) -> str:
    if header.startswith(("v_", "c_", "f_")):
        return header.removeprefix("v_")
    return _KEYWORDS.get(header, header.lower())


def _numbers(words: list[str]) -> list[float] | None:
    try:
        return [float(word) for word in words]
    except ValueError:
        return None
