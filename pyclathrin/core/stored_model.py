"""What a run folder stores of a model from outside this package, and a stand-in made of that."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from pydantic import Field

from pyclathrin.core.errors import InputError
from pyclathrin.core.model import (
    Coefficients,
    Component,
    Contact,
    Model,
    Observables,
    ParticleType,
    sharing_observables,
)
from pyclathrin.core.parameters import Parameters
from pyclathrin.core.units import Scale


class Traits(Parameters):
    """The class attributes of `Model`. A new one needs a default, for folders that lack it."""

    physics_version: int
    units: str
    timestep: float
    neighbour_skin: float
    sort_particles: bool
    is_membrane: bool
    binds_one_side: bool
    changes_topology: bool
    moves_membranes: bool
    energy_degrees: dict[str, int]
    bond_labels: tuple[str, ...]
    angle_labels: tuple[str, ...]
    drawn_as_lattice: bool = True


class Definition(Parameters):
    """A model's answers in one system. Mappings go by the name of the other component."""

    traits: Traits
    particle_types: list[ParticleType] = Field(min_length=1)
    pair_coefficients: dict[str, list[Coefficients]]
    bond_coefficients: list[Coefficients]
    angle_coefficients: list[Coefficients]
    coat_contact: Contact | None
    ghost_cutoff: float
    parallel_ghost_cutoff: dict[str, float]
    bin_size: float
    dynamics: list[str]
    observables: Observables
    is_coat: bool
    scale: Scale | None = None

    @classmethod
    def of(cls, own: Component, components: Sequence[Component]) -> "Definition":
        """Ask the model of `own`, which is one of `components`, for all that a run needs."""
        name, model = own.name, own.model
        if isinstance(model, StoredModel):
            return model.definition
        group = next(group for group in sharing_observables(components) if own in group)
        answers = {
            "traits": {trait: getattr(model, trait) for trait in Traits.model_fields},
            "particle_types": model.particle_types(),
            "pair_coefficients": {c.name: model.pair_coefficients(name, c) for c in components},
            "bond_coefficients": model.bond_coefficients(name),
            "angle_coefficients": model.angle_coefficients(name),
            "coat_contact": model.coat_contact(),
            "ghost_cutoff": model.ghost_cutoff(),
            "parallel_ghost_cutoff": {c.name: model.parallel_ghost_cutoff(c) for c in components},
            "bin_size": model.bin_size(),
            "dynamics": model.dynamics(name, True, [c for c in components if c != own]),
            "observables": group[0].model.observables(group),
            "is_coat": model.hub_links.__code__ is not Model.hub_links.__code__,
            "scale": scale_of(model),
        }
        return cls.parse(answers)

    @property
    def physics(self) -> tuple[Any, ...]:
        """What a class must still give, to count as the one that was stored."""
        return (
            (self.traits.physics_version, self.traits.bond_labels, self.traits.angle_labels),
            [(kind.label, kind.mass, kind.diameter, kind.inertia) for kind in self.particle_types],
            (self.pair_coefficients, self.bond_coefficients, self.angle_coefficients),
            self.coat_contact,
        )


class StoredModel(Model):
    """Stands in for a model whose class is not at hand, and repeats what that once answered.

    The answers hold only for the stored parameters and partners, so `with_parameters` and `+` look
    for the class first. The parameters are attributes, as they are of the real model.
    """

    origin: str  # the module and the name of the class; never imported
    parameters: dict[str, Any]
    definition: Definition

    def __getattr__(self, name: str) -> Any:
        if name in (parameters := vars(self).get("parameters", {})):
            return parameters[name]
        raise AttributeError(
            f"{name!r} is no stored parameter of the model {vars(self).get('origin')}. For its "
            "methods, import or define that class before you open the run."
        )

    def __iter__(self) -> Iterator[tuple[str, Any]]:  # type: ignore[override]
        return iter(self.parameters.items())

    def __repr__(self) -> str:
        return f"<{self.origin} as stored in a run folder: {self.parameters}>"

    def particle_types(self) -> list[ParticleType]:
        return list(self.definition.particle_types)

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        if other.name not in self.definition.pair_coefficients:
            raise self.needs_class(f"to interact with {other.name!r}")
        return list(self.definition.pair_coefficients[other.name])

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        return list(self.definition.bond_coefficients)

    def angle_coefficients(self, name: str) -> list[Coefficients]:
        return list(self.definition.angle_coefficients)

    def coat_contact(self) -> Contact | None:
        return self.definition.coat_contact

    def ghost_cutoff(self) -> float:
        return self.definition.ghost_cutoff

    def parallel_ghost_cutoff(self, other: Component) -> float:
        return self.definition.parallel_ghost_cutoff.get(other.name, 0.0)

    def bin_size(self) -> float:
        return self.definition.bin_size

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        if not thermostat:
            raise self.needs_class("to run without a thermostat")
        return list(self.definition.dynamics)

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        stored = [c.model.definition.observables for c in components if isinstance(c.model, cls)]
        # Components of one class have all stored the same.
        return sum((own for k, own in enumerate(stored) if own not in stored[:k]), Observables())

    def needs_class(self, purpose: str) -> InputError:
        """Return the error for something that the stored answers cannot do."""
        return InputError(
            f"The model {self.origin} needs its class {purpose}, and a run folder holds no code. "
            "Import or define the class, or install its package, and open the run again."
        )


def scale_of(model: Model) -> Scale | None:
    """Return what the units of a model, or of its stand-in, are in the laboratory."""
    return (
        model.definition.scale if isinstance(model, StoredModel) else model.lab_scale(dict(model))
    )


# These belong to the class of a real model, but to each instance of this one.
for _trait in Traits.model_fields:
    setattr(StoredModel, _trait, property(attrgetter(f"definition.traits.{_trait}")))
