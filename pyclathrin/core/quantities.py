"""Quantities such as "0.01 pN/nm", to and from reduced units.

A knob, a parameter or a thermo variable has a dimension if its description says so in words such as
"in kT/sigma^2". pint is slow to load, so that happens only when something is to be converted.
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import Any

from pyclathrin.core.errors import InputError
from pyclathrin.core.units import Units

AVOGADRO = 6.02214076e23
DIGITS = 12  # that a conversion keeps, so that 17 nm is exactly one sigma of 17 nm

_WORD = r"(?:kT|sigma|nm|t0|tau_0|seconds|ns|s)(?:\^\d)?"
_STATED = re.compile(rf"\bin ((?:1(?=/)|{_WORD})(?:/{_WORD})?|degrees|K|mPa s|uM|1/uM/s)(?![\w^/])")
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?+)\s*([^\d\s.,_].*|1/.+)")
_OURS = {
    r"sigma|σ": "reduced_length",
    r"t0|t₀|tau_0|τ₀": "reduced_time",
    r"k_?B?T": "thermal_energy",  # which pint would take for kilotesla
}
# By reduced unit: what it measures, and its unit in laboratory tables.
_KINDS = {
    "sigma": ("a length", "nm"),
    "sigma^2": ("an area", "nm^2"),
    "sigma^3": ("a volume", "nm^3"),
    "1/sigma": ("an inverse length", "1/nm"),
    "1/sigma^3": ("a concentration", "uM"),
    "kT": ("an energy", "kT"),
    "kT/sigma": ("a force", "pN"),
    "kT/sigma^2": ("a force per length", "pN/nm"),
    "kT/sigma^3": ("a pressure", "Pa"),
    "t0": ("a time", "s"),
    "1/t0": ("a rate", "1/s"),
    "sigma/t0": ("a speed", "nm/s"),
    "sigma^2/t0": ("a diffusion coefficient", "um^2/s"),
    "degrees": ("an angle", "degrees"),
    "uM": ("a concentration", "uM"),
    "1/uM/s": ("a rate per concentration", "1/uM/s"),
    "K": ("a temperature", "K"),
    "mPa s": ("a viscosity", "mPa s"),
}


def stated_unit(description: str | None) -> str | None:
    """Return the unit that a description states, such as kT/sigma^2, or None."""
    return found[1] if (found := _STATED.search(description or "")) else None


def split_quantity(value: Any) -> tuple[Any, str] | None:
    """Return the number and the unit of a text such as "1 uM" or of a pint quantity, or None."""
    if isinstance(value, str):
        found = _QUANTITY.fullmatch(value)
        return (float(found[1]), found[2].strip()) if found else None
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        return value.magnitude, f"{value.units:~C}"
    return None


def has_quantity(value: Any) -> bool:
    """Return whether `value` is a quantity, or a list that holds one."""
    if isinstance(value, list | tuple):
        return any(map(has_quantity, value))
    return split_quantity(value) is not None


def reduced(name: str, value: Any, unit: str, units: Units) -> Any:
    """Return `value`, called `name`, as bare numbers in `unit`. Bare numbers stay as they are."""
    if isinstance(value, list | tuple) and has_quantity(value):
        return [reduced(name, each, unit, units) for each in value]
    if (parts := split_quantity(value)) is None:
        return value
    number, given = parts
    if "," in given:  # a list, as the command line has it
        return [reduced(name, each.strip(), unit, units) for each in value.split(",")]
    try:
        found = _converted(number, given, unit, units)
    except InputError as error:
        raise InputError(f"{name} cannot be {str(value)!r}: {error}") from None
    return float(f"{found:.{DIGITS}g}") if isinstance(found, float) else found.tolist()


def all_reduced(
    values: Mapping[str, Any], unit_of: Mapping[str, str | None], units: Units
) -> dict[str, Any]:
    """Return `values`, with bare numbers for those that have a unit in `unit_of`."""
    return {
        name: reduced(name, value, unit, units) if (unit := unit_of.get(name)) else value
        for name, value in values.items()
    }


def in_lab(unit: str, units: Units) -> tuple[float, str]:
    """Return one `unit` in the laboratory's: the number, and the name of that unit."""
    lab = _kind(unit)[1]
    return 1.0 if lab == unit else float(_converted(1.0, unit, lab, units)), lab


def _kind(unit: str) -> tuple[str, str]:
    usual = re.sub(r"\b(tau_0|seconds|ns|s)\b", "t0", unit).replace("nm", "sigma")
    lab = usual.replace("sigma", "nm").replace("t0", "s")
    return _KINDS.get(unit) or _KINDS.get(usual) or ("a quantity", lab)


def _converted(number: Any, given: str, wanted: str, units: Units) -> Any:
    registry, (kind, lab) = _registry(), _kind(wanted)
    expected = f"It must be {kind}, such as '1 {lab}', or a bare number in {wanted}."
    try:
        source = registry.parse_units(_for_pint(given))
    except Exception:  # pint's parser fails in many ways
        raise InputError(f"the unit {given!r} is unknown. {expected}") from None
    target = registry.parse_units(_for_pint(wanted))
    sizes = {
        "reduced_length": (
            units.sigma_nm,
            "nm",
            "no model says how long sigma is; set sigma_nm, or list the MODELS of your example",
        ),
        "reduced_time": (units.time_s, "s", units.time_note),
        "thermal_energy": (units.kt_pn_nm, "pN nm", ""),
        "mole": (AVOGADRO, "", ""),
    }
    powers, factor, missing = (source / target).dimensionality, registry.Quantity(1.0), []
    for name, (size, lab_unit, cause) in sizes.items():
        if power := powers["[substance]" if name == "mole" else f"[{name}]"]:
            factor = factor * (registry.Quantity(size or 1.0, lab_unit) / registry(name)) ** power
            missing += [cause] * (size is None)
    # Root units tell an angle from a bare ratio, which dimensions do not.
    if registry.get_root_units(source * factor.units)[1] != registry.get_root_units(target)[1]:
        raise InputError(f"{given} has another dimension. {expected}")
    if missing:
        raise InputError(f"{missing[0]}. Give a bare number in {wanted}.")
    quantity = registry.Quantity(number * 1.0, source)
    return (quantity if factor.unitless else quantity * factor).m_as(target)


def _for_pint(unit: str) -> str:
    unit = unicodedata.normalize("NFC", unit)
    for spellings, name in _OURS.items():
        unit = re.sub(rf"(?<!\w)({spellings})(?![a-zA-Z\d_])", name, unit)
    if re.search(r"(\^|\*\*)(?!-?\d(?![\d.^e]|\*\*))", unit):
        raise ValueError("a power is one digit")
    return f"1{unit}" if unit.startswith("/") else unit


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for name in _OURS.values():
        registry.define(f"{name} = [{name}]")
    return registry
