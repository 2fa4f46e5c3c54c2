"""Particles under a force field, and what follows only from the two together."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import CLICK, TRIANGLE
from pyclathrin.core.particles import Particles


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Configuration(Particles, ForceField):
    """All that a run folder stores of a system. `System` adds the operations that need files."""

    @property
    def inertias(self) -> Floats:
        """Each particle's moment of inertia, in mass times σ², of shape (N,)."""
        return np.array([kind.inertia for kind in self.particle_types])[self.types]

    @property
    def masses(self) -> Floats:
        """Each particle's mass in the model's unit, of shape (N,)."""
        return np.array([kind.mass for kind in self.particle_types])[self.types]

    @property
    def diameters(self) -> Floats:
        """Each particle's diameter in σ, of shape (N,)."""
        return np.array([kind.diameter for kind in self.particle_types])[self.types]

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
    def in_membrane(self) -> NDArray[np.bool_]:
        """Which particles belong to a membrane, of any kind."""
        own = [k for c in self.components if c.model.is_membrane for k in self.types_of(c.name)]
        return np.isin(self.types, own)

    def select(self, name: str) -> NDArray[np.bool_]:
        """Return which particles belong to one component.

        Parameters
        ----------
        name
            The name of the component.

        Returns
        -------
        ndarray
            A mask of shape (N,).
        """
        return np.isin(self.types, self.types_of(name))


def state_of(system: Configuration) -> dict[str, Any]:
    """Return the arrays and the components by name, as the arguments of a new system or frame."""
    return {field.name: getattr(system, field.name) for field in fields(Configuration)}
