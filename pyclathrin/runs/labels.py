"""The units of a run's tables, and those tables in the laboratory's."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from pyclathrin.core.force_field import ForceField
from pyclathrin.core.quantities import in_lab, stated_unit
from pyclathrin.core.resources import workflow_folder
from pyclathrin.core.units import Units
from pyclathrin.io.text import read_text
from pyclathrin.run_folder import commands, layout

_OF_LAMMPS = {
    "kT": "pe ke etotal evdwl epair emol ebond eangle temp temperature spare_energy u_tt",
    "sigma": "lx ly lz xlo xhi ylo yhi zlo zhi",
    "sigma^3": "vol",
    "kT/sigma^3": "press pxx pyy pzz pxy pxz pyz",
    "t0": "time dt",
}
_VARIABLE = re.compile(r"^\s*variable\s+(\w+)\s+(?:equal|index)\s[^#\n]*#(.*)", re.MULTILINE)


def thermo_units(models: ForceField, folder: Path, example: Any) -> dict[str, str]:
    """Return the reduced unit of each thermo column that has a known one.

    A variable has the unit that its comment states, in the folder's deck or in its `example`'s.
    """
    found = {name: unit for unit, names in _OF_LAMMPS.items() for name in names.split()}
    observables = commands.observables(models)
    found |= dict.fromkeys(observables.energies, "kT") | observables.units
    ours = [
        d for d in workflow_folder().glob(f"inputs/*/{layout.DECK}") if d.parent.name == example
    ]
    for deck in filter(Path.exists, [*ours, folder / layout.DECK]):
        for name, comment in _VARIABLE.findall(read_text(deck)):
            found |= {name: unit} if (unit := stated_unit(comment)) else {}
    return found


def lab_column(name: str, unit: str | None, units: Units) -> tuple[float, str] | None:
    """Return the factor to the laboratory's unit and the new name, or None if it has no time."""
    if unit is None:
        return 1.0, name
    is_timed = bool(re.search("t0|tau_0", unit))
    if is_timed and units.time_s is None:
        return None
    factor, lab = in_lab(unit, units)
    return factor, f"{name} ({lab}{', mapped' * bool(is_timed and units.time_note)})"


def lab_table(table: pd.DataFrame, unit_of: Mapping[str, str], units: Units) -> pd.DataFrame:
    """Return `table` in the laboratory's units, which the names of its columns then give."""
    columns = {}
    for name in table:
        if found := lab_column(name, unit := unit_of.get(name), units):
            columns[found[1]] = (
                table[name] if unit is None else found[0] * table[name].astype(float)
            )
    return pd.DataFrame(columns)


def reduced_label(name: str, unit: str | None, units: Units) -> str:
    """Return `name` with its reduced unit. A model's own nm, ns or seconds are called so."""
    if unit is None:
        return name
    if not units.time_note:
        unit = unit.replace("t0", {1.0: "s", 1e-9: "ns"}.get(units.time_s or 0, "t0"))
    unit = unit.replace("sigma", "nm") if units.sigma_nm == 1 else unit
    return f"{name} ({unit.replace('seconds', 's')})"
