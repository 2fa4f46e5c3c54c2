"""Particles that need only LAMMPS's own pair styles: cargo, crowders, nanoparticles."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from pyclathrin.arrays import box_lengths, rows
from pyclathrin.errors import InputError
from pyclathrin.model import Component, Model, ParticleType
from pyclathrin.parameters import Positive
from pyclathrin.system import System

__all__ = ["spheres"]


class Spheres(Model):
    """Spheres that repel everything by the WCA potential with a strength of 1 kT."""

    diameter: Positive = Field(default=1.0, description="in sigma")
    mass: Positive = Field(default=5.0, description="in solvent particle masses")

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType("sphere", self.mass, self.diameter)]


MODEL = Spheres


def spheres(
    positions: ArrayLike, box: ArrayLike, *, name: str = "spheres", **parameters: Any
) -> System:
    """Return repulsive spheres at `positions`. The parameters are `diameter` and `mass`."""
    model = Spheres.parse(parameters, ["name"])
    centres, lengths = rows("positions", positions, 3), box_lengths(box)
    if lengths.min() < 2 ** (1 / 6) * model.diameter:
        raise InputError(
            f"The box {lengths.tolist()} is too small for a sphere of diameter {model.diameter:g}."
        )
    unturned = np.tile([1.0, 0.0, 0.0, 0.0], (len(centres), 1))
    return System.at_rest(Component(name, model), lengths, centres, unturned, types=[0])
