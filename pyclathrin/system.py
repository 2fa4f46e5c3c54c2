"""The state of a simulation: particles in a periodic box, and the models that act on them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence, Sized
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core import registry
from pyclathrin.core.arrays import Ints, box_lengths, rows, unit_rows, wrap
from pyclathrin.core.configuration import Configuration, state_of
from pyclathrin.core.display import Displayable
from pyclathrin.core.errors import InputError
from pyclathrin.core.force_field import joined
from pyclathrin.core.model import Component
from pyclathrin.core.particles import Particles
from pyclathrin.core.stored_model import StoredModel
from pyclathrin.run_folder.data_file import read_data_file
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.surface import Surface


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class System(Configuration, Displayable):
    """Particles in a periodic box, together with the models that act on them.

    A builder such as `patchy.cage` makes a system, and `a + b` joins two that have the same box.
    `len(system)` is the number of particles, N. All indices start at zero. Lengths are in σ, times
    in t0, and masses in the models' unit of mass; `units` gives σ and t0 in the laboratory. Each
    system has its own copy of its arrays, so editing one in place changes no other system.

    Attributes
    ----------
    components
        The models, each with its name.
    box
        The three periodic lengths in σ. The box has its origin at zero.
    types
        Each particle's index into `particle_types`, shape (N,).
    molecules
        The index of each particle's molecule, shape (N,).
    positions
        The positions inside the box in σ, shape (N, 3).
    images
        How many box lengths to add to each position to make the molecules whole, shape (N, 3).
    quaternions
        The orientations as (w, x, y, z), shape (N, 4). They turn body vectors into lab vectors.
    velocities
        The velocities in σ/t0, shape (N, 3).
    angular_momenta
        The angular momenta in units of mass times σ²/t0, shape (N, 3).
    bonds
        The two particles of each bond, shape (B, 2).
    bond_types
        Each bond's index into `bond_labels`, shape (B,).
    angles
        The three particles of each angle, with its vertex in the middle, shape (A, 3).
    angle_types
        Each angle's index into `angle_labels`, shape (A,).

    Examples
    --------
    >>> barrel = patchy.cage("barrel")
    >>> both = barrel + stock.spheres([barrel.box / 2], barrel.box, diameter=4.0, name="cargo")
    >>> len(both), [component.name for component in both.components]
    (469, ['triskelia', 'cargo'])
    """

    _of_its_run: tuple[str, ...] = ()  # what the deck did that no system holds

    @staticmethod
    def at_rest(
        component: Component,
        box: ArrayLike,
        positions: ArrayLike,
        quaternions: ArrayLike | None = None,
        types: Sequence[int] = (0,),
        bonds: Sequence[tuple[int, int, int]] = (),
        angles: Sequence[tuple[int, int, int, int]] = (),
    ) -> System:
        """Build a system of equal molecules of one model, without velocities.

        Parameters
        ----------
        component
            The model and its name.
        box
            Three periodic lengths, or one for a cube, in the model's unit of length.
        positions
            Shape (N, 3), in the same unit: all particles of the first molecule, then those of the
            next. Keep each molecule whole, even where it reaches out of the box.
        quaternions
            Shape (N, 4), as (w, x, y, z) of unit length. By default no particle is turned.
        types
            For each particle of one molecule, an index into the model's `particle_types`.
        bonds
            For each bond of one molecule: two particles, then an index into `bond_labels`.
        angles
            For each angle of one molecule: three particles, with the vertex in the middle, then an
            index into `angle_labels`.

        Returns
        -------
        System
            As many copies of the molecule as there are positions for, wrapped into the box.

        Examples
        --------
        >>> [balls] = stock.spheres([[0, 0, 0]], 10, diameter=2.0).components
        >>> pc.System.at_rest(balls, 10, [[1, 1, 1], [12, 5, 5]]).positions.tolist()
        [[1.0, 1.0, 1.0], [2.0, 5.0, 5.0]]
        """
        model = component.model
        kinds = _template("types", [[kind] for kind in types], [len(model.particle_types())])[:, 0]
        size, lengths, places = len(kinds), box_lengths(box), rows("positions", positions, 3)
        if size == 0 or len(places) % size:
            raise InputError(f"{len(places)} positions make no whole molecules of {size} `types`.")
        count = len(places) // size
        unturned = np.tile([1.0, 0.0, 0.0, 0.0], (len(places), 1))
        turns = (
            unturned if quaternions is None else rows("quaternions", quaternions, 4, len(places))
        )
        if abs(np.linalg.norm(turns, axis=1) - 1).max() > 1e-9:
            turns = unit_rows("quaternions", turns, 4)
        pairs = _template("bonds", bonds, [size, size, len(model.bond_labels)])
        triples = _template("angles", angles, [size, size, size, len(model.angle_labels)])
        first_particles = size * np.arange(count)[:, None, None]
        inside, images = wrap(places, lengths)
        return System(
            box=lengths,
            components=(component,),
            types=np.tile(kinds, count),
            molecules=np.repeat(np.arange(count), size),
            positions=inside,
            images=images,
            quaternions=turns,
            velocities=np.zeros_like(inside),
            angular_momenta=np.zeros_like(inside),
            bonds=(first_particles + pairs[:, :2]).reshape(-1, 2),
            bond_types=np.tile(pairs[:, 2], count),
            angles=(first_particles + triples[:, :3]).reshape(-1, 3),
            angle_types=np.tile(triples[:, 3], count),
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
        """The triangulated membranes as a `Surface`, with its vertices in the particles' order."""
        particles, corners = np.unique(self.triangles, return_inverse=True)
        if not len(particles):
            raise InputError(f"{self!r} has no triangulated membrane.")
        return Surface(self.positions[particles], corners.reshape(-1, 3), self.box)

    def coats(self) -> list[tuple[Ints, Ints]]:
        """Find the hubs of the triskelia, and which pairs of them are linked.

        Returns
        -------
        list of tuple
            A pair of arrays for each clathrin model in the system. The first has the particle index
            of each hub, shape (H,). The second has a row for each link, shape (L, 2), with two
            indices into the first array.

        Examples
        --------
        >>> [(hubs, links)] = patchy.cage("barrel").coats()
        >>> hubs.shape, links.shape
        ((36,), (54, 2))
        """
        system = self
        stand_ins = [c.model for c in self.components if isinstance(c.model, StoredModel)]
        if any(model.definition.is_coat for model in stand_ins):
            components = registry.with_classes(self.components, "to find a coat's links")
            system = replace(self, components=components)
        return [links for model in system.models if (links := model.hub_links(system)) is not None]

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
        notes = self._of_its_run + other._of_its_run
        return System(box=self.box, components=both.components, _of_its_run=notes, **arrays)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write a new run folder, in which `lmp -in in.lammps` runs the usual dynamics.

        If the system comes from a run whose deck did more than the usual dynamics, a warning lists
        what is left behind. `branch` keeps the deck.

        Parameters
        ----------
        folder
            Where to write. It must hold no run.

        Returns
        -------
        Path
            The path of the folder.

        Examples
        --------
        >>> folder = patchy.monomer().write("written")
        >>> pc.simulate(folder, steps=20).thermo["step"].tolist()
        [0, 20]
        """
        path = RunFolder.create(folder, self).path
        if notes := self._of_its_run:
            listed = ", ".join(notes[:6]) + f" and {len(notes) - 6} more" * (len(notes) > 6)
            warnings.warn(
                f"{path}: has the usual dynamics, and leaves behind what the deck of the system's "
                f"run had: {listed}. pc.branch keeps the deck.",
                stacklevel=2,
            )
        return path


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Frame(System):
    """A `System` as it was at one step of a run.

    Attributes
    ----------
    step
        The number of the step.
    time
        The time in t0, or NaN if the run has not recorded it.
    """

    step: int
    time: float
    dumped_ids: range | Ints | None = None  # a range where they have no gap

    @property
    def ids(self) -> Ints:
        """Each particle's ID in LAMMPS; they rise with the index. If unknown, they count from 1."""
        ids = self.dumped_ids
        if ids is None or len(ids) != len(self):
            ids = range(1, len(self) + 1)
        return np.arange(ids.start, ids.stop) if isinstance(ids, range) else ids


class SystemFolder(RunFolder):
    """A run folder whose start is read as a whole `System`."""

    def initial_system(self) -> System:
        """Return the system that the folder was written for."""
        return System(**state_of(self.start()))


def read_system(path: Path, components: tuple[Component, ...]) -> System:
    """Return the system in the LAMMPS data file `path`, whose types are those of `components`."""
    return System(**state_of(read_data_file(path, components)))


def _template(name: str, entries: ArrayLike, limits: list[int]) -> Ints:
    """Return rows of indices, in which each column stays below its limit."""
    if isinstance(entries, Sized) and len(entries) == 0:
        return np.empty((0, len(limits)), dtype=np.int64)
    table = rows(name, entries, len(limits))
    if len(strays := np.argwhere((table < 0) | (table >= limits) | (table % 1 != 0))):
        row, column = strays[0]
        what = "particles in a molecule" if column < len(limits) - 1 else "such types in the model"
        raise InputError(
            f"{name}[{row}] holds {table[row, column]:g}, but there are {limits[column]} {what}, "
            "counted from 0."
        )
    return table.astype(np.int64)


def _indices(labels: list[str], among: list[str]) -> Ints:
    return np.array([among.index(label) for label in labels], dtype=np.int64)
