"""The state of a simulation: particles in a periodic box, and the models that act on them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats, Ints, wrap
from pyclathrin.core.configuration import Configuration, state_of
from pyclathrin.core.display import Displayable
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import joined
from pyclathrin.core.model import Component
from pyclathrin.core.particles import Particles
from pyclathrin.run_folder.data_file import read_data_file
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.surface import Surface


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class System(Configuration, Displayable):
    """`Particles` under a `ForceField`. Builders make one; `a + b` joins two in the same box.

    All indices start at zero. Arrays have a row per particle unless noted.
    """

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

    def __repr__(self) -> str:
        parts = ", ".join(
            f"{c.name}: {len(np.unique(self.molecules[self.select(c.name)]))}"
            for c in self.components
        )
        box = " x ".join(f"{length:g}" for length in self.box)
        return f"<{type(self).__name__} of {len(self)} particles ({parts}) in a box of {box}>"

    @property
    def surface(self) -> Surface:
        """The meshes alone. Their vertices are in the order of the particles."""
        particles, corners = np.unique(self.triangles, return_inverse=True)
        if not len(particles):
            raise InputError(f"{self!r} has no triangulated membrane.")
        return Surface(self.positions[particles], corners.reshape(-1, 3), self.box)

    def coats(self) -> list[tuple[Ints, Ints]]:
        """Return, for each clathrin model, its hub particles and which pairs of them are linked."""
        return [found for model in self.models if (found := model.hub_links(self)) is not None]

    def __add__(self, other: System) -> System:
        if not isinstance(other, System):
            return NotImplemented
        both = joined(self, other)
        if not np.allclose(self.box, other.box, rtol=1e-12, atol=0):
            raise InputError(
                f"Systems add up only in the same box, but one has {self.box.tolist()} and the "
                f"other {other.box.tolist()}. Give one builder the other's box."
            )
        renumbered = replace(
            other,
            types=_indices(other.type_labels, both.type_labels)[other.types],
            bond_types=_indices(other.bond_labels, both.bond_labels)[other.bond_types],
            molecules=other.molecules + self.molecules.max() + 1,
            bonds=other.bonds + len(self),
            angles=other.angles + len(self),
            angle_types=_indices(other.angle_labels, both.angle_labels)[other.angle_types],
        )
        names = [entry.name for entry in fields(Particles) if entry.name != "box"]
        arrays = {n: np.concatenate([getattr(self, n), getattr(renumbered, n)]) for n in names}
        return System(box=self.box, components=both.components, **arrays)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write a new run folder, in which `lmp -in in.lammps` runs the usual dynamics."""
        return RunFolder.create(folder, self).path


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Frame(System):
    """A system as it was at one step of a run."""

    step: int
    time: float


class SystemFolder(RunFolder):
    """A run folder whose start is read as a whole `System`."""

    def initial_system(self) -> System:
        """Return the system that the folder was written for."""
        return System(**state_of(self.start()))


def read_system(path: Path, components: tuple[Component, ...]) -> System:
    """Return the system in the LAMMPS data file `path`, whose types are those of `components`."""
    return System(**state_of(read_data_file(path, components)))


def _indices(labels: list[str], among: list[str]) -> Ints:
    return np.array([among.index(label) for label in labels], dtype=np.int64)
