"""Particles in a periodic box, and the bonds and angles between them."""

from dataclasses import dataclass, field, fields

import numpy as np

from pyclathrin.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Particles:
    """Where the particles are, how they move and how they are joined; nothing of their forces.

    All indices start at zero. Arrays have a row per particle unless noted, in the models' units.
    They are copies of what was given, so editing them in place changes nothing else.
    """

    box: Floats  # three periodic lengths; the origin is at zero
    types: Ints  # into the force field's `particle_types`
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

    def __post_init__(self) -> None:
        for entry in fields(Particles):
            object.__setattr__(self, entry.name, np.array(getattr(self, entry.name)))

    def __len__(self) -> int:
        return len(self.types)

    @property
    def unwrapped(self) -> Floats:
        """The positions in σ, shape (N, 3), moved by box lengths so that molecules are whole."""
        return self.positions + self.images * self.box

    @property
    def directors(self) -> Floats:
        """The unit vector along each particle's own x axis, in the lab frame, shape (N, 3)."""
        w, x, y, z = self.quaternions.T
        return np.column_stack([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)])
