"""Particles that need only LAMMPS's own pair styles: cargo, crowders, nanoparticles."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from pyclathrin.core.arrays import box_lengths, rows
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import NonNegative, Positive, SigmaNm, set_sigma, takes_quantities
from pyclathrin.core.units import Scale
from pyclathrin.model import Coefficients, Component, Model, ParticleType
from pyclathrin.system import System

__all__ = ["spheres"]

# Of the well, in diameters of a membrane's particle. lj/expand's energy would jump at its cutoff.
STEEPNESS, RANGE = 5.0, 1.25


class Spheres(Model):
    """Spheres that repel everything by the WCA potential with a strength of 1 kT.

    With an `adhesion`, they attract the particles of either kind of membrane instead, by a Morse
    well where the two touch.
    """

    diameter: Positive = Field(default=1.0, description="diameter of a sphere, in sigma")
    mass: Positive = Field(default=5.0, description="mass of a sphere, in solvent particle masses")
    adhesion: NonNegative = Field(
        default=0.0, description="depth of the well with each particle of a membrane, in kT"
    )
    sigma_nm: SigmaNm = None

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale | None:
        return Scale(sigma, mass=0) if (sigma := set_sigma(values)) else None

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType("sphere", self.mass, self.diameter)]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        if not (self.adhesion and other.model.is_membrane):
            return []
        found = []
        for kind in other.model.particle_types():
            contact = (self.diameter + kind.diameter) / 2
            cutoff = contact + RANGE * kind.diameter
            well = f"{self.adhesion} {STEEPNESS / kind.diameter} {contact} {cutoff}"
            types = f"{name}_sphere", other.label(kind.label)
            found.append(Coefficients(types, "morse", well, "adhesion"))
        return found


MODEL = Spheres


@takes_quantities(Spheres, positions="sigma", box="sigma")
def spheres(
    positions: ArrayLike, box: ArrayLike, *, name: str = "spheres", **parameters: Any
) -> System:
    """Return plain spheres, to add to another system as cargo, crowders or nanoparticles.

    They repel everything by the WCA potential with a strength of 1 kT. With an `adhesion`, they
    attract the particles of either kind of membrane instead, by a Morse well where the two touch.

    Parameters
    ----------
    positions
        The centres, with shape (N, 3), in σ.
    box
        The three lengths of the periodic box in σ, or one length for a cube. To add the spheres to
        a system, give its box.
    name
        The name of the component, which is also its LAMMPS group.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    System
        The N spheres.

    Examples
    --------
    >>> sheet = meshless.sheet(200)
    >>> ball = stock.spheres([[8, 8, 14]], sheet.box, diameter=6, adhesion=1)
    >>> (sheet + ball).diameters[-2:].tolist()
    [1.0, 6.0]
    """
    model = Spheres.parse(parameters, ["name"])
    centres, lengths = rows("positions", positions, 3), box_lengths(box)
    if lengths.min() < 2 ** (1 / 6) * model.diameter:
        raise InputError(
            f"The box {lengths.tolist()} is too small for a sphere of diameter {model.diameter:g}."
        )
    unturned = np.tile([1.0, 0.0, 0.0, 0.0], (len(centres), 1))
    return System.at_rest(Component(name, model), lengths, centres, unturned, types=[0])
