"""The models of a system, without its particles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Self

from pyclathrin.core import registry
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.interactions import named_pairs
from pyclathrin.core.model import Component, Model, ParticleType
from pyclathrin.core.parameters import with_bare_numbers
from pyclathrin.core.stored_model import scale_of
from pyclathrin.core.units import Units, units_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ForceField:
    """Named models. Their order numbers the types of particles, bonds and angles, from zero."""

    components: tuple[Component, ...]

    @property
    def particle_types(self) -> list[ParticleType]:
        """The particle types of all components, each with a label of the form COMPONENT_TYPE."""
        return [
            kind._replace(label=component.label(kind.label))
            for component in self.components
            for kind in component.model.particle_types()
        ]

    @property
    def type_labels(self) -> list[str]:
        """The LAMMPS label of each type of particle."""
        return [kind.label for kind in self.particle_types]

    @property
    def bond_labels(self) -> list[str]:
        """The LAMMPS label of each type of bond."""
        return [c.label(short) for c in self.components for short in c.model.bond_labels]

    @property
    def angle_labels(self) -> list[str]:
        """The LAMMPS label of each type of angle."""
        return [c.label(short) for c in self.components for short in c.model.angle_labels]

    @property
    def changes_topology(self) -> bool:
        """Whether particles or bonds come and go during a run."""
        return any(component.model.changes_topology for component in self.components)

    @property
    def models(self) -> dict[type[Model], list[Component]]:
        """The components in a dictionary, grouped by the class of their model."""
        kinds = dict.fromkeys(type(c.model) for c in self.components)
        return {kind: [c for c in self.components if type(c.model) is kind] for kind in kinds}

    @property
    def units(self) -> Units:
        """The laboratory values of σ, kT and the unit of time, under the usual dynamics.

        The record has `sigma_nm` in nm, `kt_pn_nm` in pN nm, `temperature` in K, `time_s` in s, and
        `time_note`, which says how time is mapped to seconds.
        """
        return units_under(self, {})

    def types_of(self, name: str) -> range:
        """Return the particle types that belong to one component.

        Parameters
        ----------
        name
            The name of the component.

        Returns
        -------
        range
            Indices into `particle_types` and `type_labels`.

        Examples
        --------
        >>> patchy.monomer().types_of("triskelia")
        range(0, 5)
        """
        first = 0
        for component in self.components:
            count = len(component.model.particle_types())
            if component.name == name:
                return range(first, first + count)
            first += count
        raise unknown("component", name, (c.name for c in self.components))

    def with_parameters(self, name: str | None = None, /, **changes: object) -> Self:
        """Return a copy in which a model has other parameters.

        Parameters
        ----------
        name
            The component to change. It may be left out if there is only one.
        changes
            New values of its model's parameters, as quantities or in that model's units.

        Returns
        -------
        System
            The same particles in the same state, with the new parameters.

        Examples
        --------
        >>> sticky = patchy.monomer().with_parameters(eps_tt=6.0)
        >>> sticky.components[0].model.eps_tt
        6.0
        """
        names = [component.name for component in self.components]
        if name is None and len(names) > 1:
            raise InputError(f"Name the component to change: one of {', '.join(names)}.")
        if name is not None and name not in names:
            raise unknown("component", name, names)
        units = None if "sigma_nm" in changes else self.units

        def changed(model: Model) -> Model:
            return model.parse(with_bare_numbers(type(model), {**dict(model), **changes}, units))

        components = tuple(
            Component(c.name, changed(c.model)) if name in (None, c.name) else c
            for c in registry.with_classes(self.components, "to change a parameter")
        )
        return replace(self, components=components)


def units_under(force_field: ForceField, knobs: Mapping[str, Any]) -> Units:
    """Return the units of these models under a deck with these `knobs`."""
    models = [component.model for component in force_field.components]
    sampled = any(dict(model).get("sampling") == "equilibrium" for model in models)
    return units_of(
        map(scale_of, models), {**knobs, "sampling": "equilibrium"} if sampled else knobs
    )


def joined(first: ForceField, second: ForceField) -> ForceField:
    """Return the components of both, those of `first` first. Components of one name merge."""
    if first.components == second.components:
        return ForceField(components=first.components)
    ours, theirs = (registry.with_classes(f.components, "for a sum") for f in (first, second))
    for a, b in product(ours, theirs):
        if not (a.model.fits(b.model) or b.model.fits(a.model)):
            raise InputError(
                f"{a.name!r} has {a.model.units}, but {b.name!r} has {b.model.units}. One "
                "length unit and one time step cannot serve both, so they cannot be combined."
            )
    components = {component.name: component for component in ours}
    for component in theirs:
        if components.setdefault(component.name, component) != component:
            raise InputError(
                f"Both systems have a component {component.name!r}, with different "
                "parameters. Give one of the builders another `name`."
            )
    both = ForceField(components=tuple(components.values()))
    if len(set(both.type_labels)) < len(both.type_labels):
        raise InputError(f"Two components share a type label: {both.type_labels}.")
    # These refuse a conflict now, not when the sum is run.
    named_pairs(both.components)
    units_under(both, {})
    return both
