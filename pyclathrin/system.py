"""The state of a simulation: particles in a periodic box, and the models that act on them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pyclathrin.arrays import Floats, Ints, wrap
from pyclathrin.errors import InputError, unknown
from pyclathrin.model import CLICK, TRIANGLE, Component, Model, ParticleType

if TYPE_CHECKING:
    from pyclathrin.surface import Surface


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class System:
    """Particles, bonds and models. Builders make one; `a + b` joins two in the same box.

    All indices start at zero. Arrays have a row per particle unless noted.
    """

    box: Floats  # three periodic lengths; the origin is at zero
    components: tuple[Component, ...]
    types: Ints  # into `particle_types`
    molecules: Ints
    positions: Floats  # inside the box
    images: Ints  # box lengths to add to make molecules whole
    quaternions: Floats  # (w, x, y, z), body to lab
    velocities: Floats
    angular_momenta: Floats
    bonds: Ints  # two particles per bond
    bond_types: Ints  # per bond, into `bond_labels`
    angles: Ints = field(default_factory=lambda: np.empty((0, 3), dtype=np.int64))
    angle_types: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))

    @staticmethod
    def at_rest(
        component: Component,
        box: Floats,
        positions: Floats,
        quaternions: Floats,
        types: Sequence[int],
        bonds: Sequence[tuple[int, int, int]] = (),
    ) -> System:
        """Return equal molecules, each with these `types` and `bonds` (first, second, type)."""
        count = len(positions) // len(types)
        template = np.array(bonds, dtype=np.int64).reshape(-1, 3)
        first_particles = len(types) * np.arange(count)
        inside, images = wrap(positions, box)
        return System(
            box=box,
            components=(component,),
            types=np.tile(np.array(types, dtype=np.int64), count),
            molecules=np.repeat(np.arange(count), len(types)),
            positions=inside,
            images=images,
            quaternions=quaternions,
            velocities=np.zeros_like(inside),
            angular_momenta=np.zeros_like(inside),
            bonds=(first_particles[:, None, None] + template[:, :2]).reshape(-1, 2),
            bond_types=np.tile(template[:, 2], count),
        )

    def __len__(self) -> int:
        return len(self.types)

    def __repr__(self) -> str:
        parts = ", ".join(
            f"{c.name}: {len(np.unique(self.molecules[self.select(c.name)]))}"
            for c in self.components
        )
        box = " x ".join(f"{length:g}" for length in self.box)
        return f"<{type(self).__name__} of {len(self)} particles ({parts}) in a box of {box}>"

    def _repr_html_(self) -> str:
        from pyclathrin.view.notebook import system_html

        return system_html(self)

    @property
    def particle_types(self) -> list[ParticleType]:
        return [
            kind._replace(label=component.label(kind.label))
            for component in self.components
            for kind in component.model.particle_types()
        ]

    @property
    def type_labels(self) -> list[str]:
        return [kind.label for kind in self.particle_types]

    @property
    def bond_labels(self) -> list[str]:
        return [c.label(short) for c in self.components for short in c.model.bond_labels]

    @property
    def angle_labels(self) -> list[str]:
        return [c.label(short) for c in self.components for short in c.model.angle_labels]

    @property
    def inertias(self) -> Floats:
        return np.array([kind.inertia for kind in self.particle_types])[self.types]

    @property
    def masses(self) -> Floats:
        return np.array([kind.mass for kind in self.particle_types])[self.types]

    @property
    def diameters(self) -> Floats:
        return np.array([kind.diameter for kind in self.particle_types])[self.types]

    @property
    def unwrapped(self) -> Floats:
        """Positions in which every molecule is whole."""
        return self.positions + self.images * self.box

    @property
    def directors(self) -> Floats:
        """Each particle's body x axis in the lab frame."""
        w, x, y, z = self.quaternions.T
        return np.column_stack([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)])

    @property
    def triangles(self) -> Ints:
        """Three particles for each triangle of the meshes, anticlockwise round its normal."""
        labels = [short for c in self.components for short in c.model.angle_labels]
        reserved = [number for number, label in enumerate(labels) if label == TRIANGLE]
        return self.angles[np.isin(self.angle_types, reserved)]

    @property
    def clicks(self) -> Ints:
        """The two particles of each click between molecules."""
        labels = [short for c in self.components for short in c.model.bond_labels]
        reserved = [number for number, label in enumerate(labels) if label == CLICK]
        return self.bonds[np.isin(self.bond_types, reserved)]

    @property
    def changes_topology(self) -> bool:
        return any(component.model.changes_topology for component in self.components)

    @property
    def surface(self) -> Surface:
        """The meshes alone. Their vertices are in the order of the particles."""
        from pyclathrin.surface import Surface

        particles, corners = np.unique(self.triangles, return_inverse=True)
        if not len(particles):
            raise InputError(f"{self!r} has no triangulated membrane.")
        return Surface(self.positions[particles], corners.reshape(-1, 3), self.box)

    @property
    def models(self) -> dict[type[Model], list[Component]]:
        """The components, grouped by the class of their model."""
        kinds = dict.fromkeys(type(c.model) for c in self.components)
        return {kind: [c for c in self.components if type(c.model) is kind] for kind in kinds}

    def types_of(self, name: str) -> range:
        """Return the particle types of the component `name`."""
        first = 0
        for component in self.components:
            count = len(component.model.particle_types())
            if component.name == name:
                return range(first, first + count)
            first += count
        raise unknown("component", name, (c.name for c in self.components))

    def select(self, name: str) -> NDArray[np.bool_]:
        """Return which particles belong to the component `name`."""
        return np.isin(self.types, self.types_of(name))

    @property
    def in_membrane(self) -> NDArray[np.bool_]:
        """Which particles belong to a membrane, of either kind."""
        own = [k for c in self.components if c.model.is_membrane for k in self.types_of(c.name)]
        return np.isin(self.types, own)

    def coats(self) -> list[tuple[Ints, Ints]]:
        """Return, for each clathrin model, its hub particles and which pairs of them are linked."""
        return [found for model in self.models if (found := model.hub_links(self)) is not None]

    def with_parameters(self, name: str | None = None, /, **changes: object) -> System:
        """Return the same state with other parameters for the component `name`, or the only one."""
        names = [component.name for component in self.components]
        if name is None and len(names) > 1:
            raise InputError(f"Name the component to change: one of {', '.join(names)}.")
        if name is not None and name not in names:
            raise unknown("component", name, names)
        components = tuple(
            Component(c.name, c.model.parse({**dict(c.model), **changes}))
            if name in (None, c.name)
            else c
            for c in self.components
        )
        return replace(self, components=components)

    def __add__(self, other: System) -> System:
        if not isinstance(other, System):
            return NotImplemented
        for a, b in product(self.components, other.components):
            if not (a.model.fits(b.model) or b.model.fits(a.model)):
                raise InputError(
                    f"{a.name!r} has {a.model.units}, but {b.name!r} has {b.model.units}. One "
                    "length unit and one time step cannot serve both, so they cannot be combined."
                )
        if not np.allclose(self.box, other.box, rtol=1e-12, atol=0):
            raise InputError(
                f"Systems add up only in the same box, but one has {self.box.tolist()} and the "
                f"other {other.box.tolist()}. Give one builder the other's box."
            )
        components = {component.name: component for component in self.components}
        for component in other.components:
            if components.setdefault(component.name, component) != component:
                raise InputError(
                    f"Both systems have a component {component.name!r}, with different "
                    "parameters. Give one of the builders another `name`."
                )
        joined = replace(self, components=tuple(components.values()))
        if len(set(joined.type_labels)) < len(joined.type_labels):
            raise InputError(f"Two components share a type label: {joined.type_labels}.")
        renumbered = replace(
            other,
            types=_indices(other.type_labels, joined.type_labels)[other.types],
            bond_types=_indices(other.bond_labels, joined.bond_labels)[other.bond_types],
            molecules=other.molecules + self.molecules.max() + 1,
            bonds=other.bonds + len(self),
            angles=other.angles + len(self),
            angle_types=_indices(other.angle_labels, joined.angle_labels)[other.angle_types],
        )
        names = [entry.name for entry in fields(System) if entry.name not in ("box", "components")]
        arrays = {n: np.concatenate([getattr(self, n), getattr(renumbered, n)]) for n in names}
        return System(box=self.box, components=joined.components, **arrays)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write a new run folder, in which `lmp -in in.lammps` runs the usual dynamics."""
        from pyclathrin.io.folder import RunFolder

        return RunFolder.create(folder, self).path


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Frame(System):
    """A system as it was at one step of a run."""

    step: int
    time: float


def _indices(labels: list[str], among: list[str]) -> Ints:
    return np.array([among.index(label) for label in labels], dtype=np.int64)
