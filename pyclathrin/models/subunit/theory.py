"""Closed forms: the diffusion of a spheroid, and what follows from it."""

import math
from typing import NamedTuple

import numpy as np

BOLTZMANN = 1.380649e-2  # pN nm/K; also, 1 mPa s is 1 pN ns/nm^2
PER_MICROMOLAR_SECOND = 602.214076  # in 1 nm^3/ns


class Mobility(NamedTuple):
    """Diffusion coefficients in nm^2/ns and rad^2/ns."""

    parallel: float
    perpendicular: float
    axial: float
    tumbling: float

    @property
    def mean(self) -> float:
        return (self.parallel + 2 * self.perpendicular) / 3  # Eq. S9


def perrin(half_length: float, radius: float, temperature: float, viscosity: float) -> Mobility:
    """Return the diffusion of a spheroid, long, flat or round; the viscosity is in mPa s."""
    a2, b2 = half_length**2, radius**2
    # Oberbeck's integrals over s from 0 to infinity, by s = ab exp(t). Unlike Perrin's closed
    # forms, they lose no digits near a sphere.
    spacing = 0.25
    s = half_length * radius * np.exp(np.arange(-60, 80, spacing))
    weights = spacing * s / ((b2 + s) * np.sqrt(a2 + s))
    whole, along, across = weights.sum(), weights @ (1 / (a2 + s)), weights @ (1 / (b2 + s))
    unit = BOLTZMANN * temperature / (16 * math.pi * viscosity)
    return Mobility(
        float(unit * (whole + a2 * along)),
        float(unit * (whole + b2 * across)),
        float(3 * unit * across),
        float(3 * unit * (a2 * along + b2 * across) / (a2 + b2)),
    )


def smoluchowski(mobility: Mobility, radius: float) -> float:
    """Return the rate of arrival at an absorbing sphere in 1/(µM s): Eq. S8."""
    return 4 * math.pi * mobility.mean * radius * PER_MICROMOLAR_SECOND
