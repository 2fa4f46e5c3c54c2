"""The types that a deck adds beside those of the models. Only the deck knows their forces."""

from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from pyclathrin.core.configuration import Configuration
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Coefficients, Component, Model, ParticleType

NAME = "additions"

AnyConfiguration = TypeVar("AnyConfiguration", bound=Configuration)


class Body(NamedTuple):
    """The mass and the shape of one type of particle."""

    mass: float = 1.0
    diameters: tuple[float, float, float] = (0.0, 0.0, 0.0)  # zero for a point particle


class Additions(Model):
    """A deck's own types of particles, bonds and angles, each labelled by its number in LAMMPS."""

    bodies: dict[int, Body]
    bond_numbers: tuple[int, ...]
    angle_numbers: tuple[int, ...]

    def particle_types(self) -> list[ParticleType]:
        # LAMMPS knows no size of a point particle, so pictures give it the unit of length.
        return [
            ParticleType(str(number), mass, float(np.mean(diameters)) or 1.0)
            for number, (mass, diameters) in self.bodies.items()
        ]

    def fits(self, other: Model) -> bool:
        return True

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        raise InputError(
            "The forces of a deck's own additions are known only to that deck. Go on with "
            "pc.branch, which keeps it, or leave the additions out with run.system()."
        )


# These belong to the class of other models, but to each instance of this one.
for _kind in ("bond", "angle"):
    _labels = property(lambda own, kind=_kind: tuple(map(str, getattr(own, f"{kind}_numbers"))))  # type: ignore[misc]
    setattr(Additions, f"{_kind}_labels", _labels)


def additions_of(force_field: ForceField) -> Component | None:
    """Return the component that holds a deck's own types, if there is one. It is the last."""
    return next((c for c in force_field.components if isinstance(c.model, Additions)), None)


def models_of(force_field: ForceField) -> ForceField:
    """Return the force field without a deck's own types."""
    kept = (c for c in force_field.components if not isinstance(c.model, Additions))
    return ForceField(components=tuple(kept))


def type_counts(force_field: ForceField) -> tuple[int, int, int]:
    """Return the numbers of types of particles, of bonds and of angles."""
    return len(force_field.type_labels), len(force_field.bond_labels), len(force_field.angle_labels)


def with_additions(
    models: ForceField, counts: tuple[int, int, int], bodies: dict[int, Body]
) -> ForceField:
    """Return `models` and as many further types as bring their `type_counts` up to `counts`.

    `bodies` goes by LAMMPS's number of the type; one that it lacks is a point of unit mass.
    """
    atoms, bonds, angles = (
        range(known + 1, count + 1)
        for known, count in zip(type_counts(models), counts, strict=True)
    )
    if not (atoms or bonds or angles):
        return models
    model = Additions(
        bodies={number: bodies.get(number, Body()) for number in atoms},
        bond_numbers=tuple(bonds),
        angle_numbers=tuple(angles),
    )
    name = NAME
    while any(component.name == name for component in models.components):
        name += "_"
    return ForceField(components=(*models.components, Component(name, model)))


def without_additions(system: AnyConfiguration) -> AnyConfiguration:
    """Return the models' own particles, and the models' own bonds and angles among them."""
    models = models_of(system)
    atom_types, bond_types, angle_types = type_counts(models)
    kept = system.types < atom_types
    rows = np.cumsum(kept) - 1
    bonds = kept[system.bonds].all(axis=1) & (system.bond_types < bond_types)
    angles = kept[system.angles].all(axis=1) & (system.angle_types < angle_types)
    per_particle = "types molecules positions images quaternions velocities angular_momenta"
    return replace(
        system,
        components=models.components,
        **{name: getattr(system, name)[kept] for name in per_particle.split()},
        bonds=rows[system.bonds[bonds]],
        bond_types=system.bond_types[bonds],
        angles=rows[system.angles[angles]],
        angle_types=system.angle_types[angles],
    )
