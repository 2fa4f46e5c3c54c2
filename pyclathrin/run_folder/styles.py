"""The style and coefficient commands of a force field, and the computes of its named energies."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.interactions import all_pairs
from pyclathrin.core.model import Coefficients, Observables

# A model writes a style's global settings after its name. These may go without, as their only
# setting is a cutoff that a pair overrides with the argument at this place.
_CUTOFF_PLACES = {"lj/cut": 3, "morse": 4, "soft": 2}
STYLE_SETTINGS = dict.fromkeys(_CUTOFF_PLACES, " 1.0")


class SubStyle(NamedTuple):
    """One entry of a hybrid style, or the only style."""

    name: str
    settings: str
    energy: str


class Styles:
    """All coefficients of one `kind` (pair, bond or angle), sorted into sub-styles."""

    def __init__(self, kind: str, coefficients: Sequence[Coefficients]) -> None:
        self._kind, self._coefficients = kind, coefficients
        asked = [_asked_for(kind, entry) for entry in coefficients]
        granted = {own: self._granted(own, asked) for own in dict.fromkeys(asked)}
        self._owners = [granted[own] for own in asked]
        self._sub_styles = list(dict.fromkeys(self._owners))

    def commands(self) -> list[str]:
        """Return the style's command, then those of the coefficients."""
        if not self._sub_styles:
            return []
        words = [word for own in self._sub_styles for word in (own.name, own.settings) if word]
        style = " ".join([f"{self._kind}_style", *["hybrid"] * self._is_hybrid, *words])
        # Monte Carlo moves and swaps compare energies, so these must not jump at a cutoff.
        has_cutoff = self._kind == "pair" and any(own.settings for own in self._sub_styles)
        return ["", style, *self.coefficient_commands(), *["pair_modify shift yes"] * has_cutoff]

    def coefficient_commands(self) -> list[str]:
        """Return the commands that may be repeated to change the parameters of a running style."""
        return [
            " ".join([f"{self._kind}_coeff", *types, *[self._address(own)] * self._is_hybrid, text])
            for (types, _, text, _), own in zip(self._coefficients, self._owners, strict=True)
            if text
        ]

    def observables(self) -> Observables:
        """Return the energies that the coefficients name."""
        found, kind = Observables(), self._kind
        for energy in dict.fromkeys(own.energy for own in self._sub_styles if own.energy):
            parts = [own for own in self._sub_styles if own.energy == energy]
            for number, own in enumerate(parts, 1):
                if kind == "pair":
                    term = f"{energy}{number if number > 1 else ''}"
                    compute = f"{term} all pair {self._address(own)}"
                elif self._is_hybrid:
                    term = f"{kind}_energy[{self._sub_styles.index(own) + 1}]"
                    compute = f"{kind}_energy all {kind}"
                else:
                    term, compute = f"{kind}_energy", f"{kind}_energy all pe {kind}"
                found += Observables([f"compute {compute}"], {energy: f"c_{term}"})
        return found

    @property
    def _is_hybrid(self) -> bool:
        return len(self._sub_styles) > 1

    def _address(self, own: SubStyle) -> str:
        """A style that a hybrid lists several times is told apart by a number."""
        repeats = [other for other in self._sub_styles if other.name == own.name]
        return f"{own.name} {repeats.index(own) + 1}" if len(repeats) > 1 else own.name

    def _granted(self, own: SubStyle, asked: Sequence[SubStyle]) -> SubStyle:
        """LAMMPS reports one energy for each sub-style, and repeats only pair styles."""
        kin = [other for other in asked if other.name == own.name]
        if self._kind == "pair":
            named = [other for other in kin if other.settings == own.settings and other.energy]
            return own if own.energy else min(named, default=own)
        if rivals := [other.settings for other in kin if other.settings != own.settings]:
            raise InputError(
                f"The {self._kind} style {own.name} cannot have both the settings "
                f"{own.settings!r} and {rivals[0]!r}."
            )
        return own._replace(energy="_and_".join(sorted({other.energy for other in kin} - {""})))


def styles_of(force_field: ForceField) -> list[Styles]:
    """Return the pair, bond and angle styles of all components."""
    parts = force_field.components
    return [
        Styles("pair", all_pairs(parts, force_field.particle_types)),
        Styles("bond", [bond for c in parts for bond in c.model.bond_coefficients(c.name)]),
        Styles("angle", [angle for c in parts for angle in c.model.angle_coefficients(c.name)]),
    ]


def _asked_for(kind: str, entry: Coefficients) -> SubStyle:
    name, *settings = entry.style.split()
    if kind == "pair" and not settings and name in STYLE_SETTINGS:
        settings = STYLE_SETTINGS[name].split()
        if 0 < len(entry.arguments.split()) < _CUTOFF_PLACES[name]:
            warnings.warn(
                f"The pair {' '.join(entry.types)} has no cutoff, so {name} ends at {settings[0]}. "
                f"Add one to its arguments, or to its style, as in '{name} 2.5'.",
                stacklevel=2,
            )
    return SubStyle(name, " ".join(settings), entry.energy)
