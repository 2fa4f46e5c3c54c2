"""Lengths are in sigma, the length of a segment; times in seconds; energies in kT at 298 K."""

from typing import TypeVar

from scipy.constants import Avogadro

from pyclathrin.core.arrays import Floats

SIGMA_NM = 17.0
TIME_UNIT_S = 1.0
MOLAR = Avogadro * 1e-24 * SIGMA_NM**3  # molecules per sigma^3 at one mole per litre

_Values = TypeVar("_Values", float, Floats)


def to_nm(length: _Values) -> _Values:
    return length * SIGMA_NM


def from_nm(length: _Values) -> _Values:
    return length / SIGMA_NM


def to_molar(concentration: _Values) -> _Values:
    return concentration / float(MOLAR)


def from_molar(concentration: _Values) -> _Values:
    return concentration * float(MOLAR)
