"""The adsorption theories of the paper's appendix. Concentrations are in 1/sigma^3."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.models.segmented.proteins import Proteins
from pyclathrin.models.segmented.units import MOLAR
from pyclathrin.models.triangulated.kinds import SPRUNG

_PAPER = Proteins()
HARD_WALL_FACTOR = 3 / 8  # Eq. A23


class Occupancies(NamedTuple):
    """Fractions of the nodes."""

    adaptor: Floats  # with an adaptor alone
    complex: Floats  # with an adaptor that holds a triskelion


def binding_odds(eps: ArrayLike, concentration: ArrayLike, radius: float) -> Floats:
    """Return the odds that a site is taken, in an ideal solution of what clicks to it."""
    if np.any(np.asarray(concentration) < 0):
        raise InputError(f"concentration cannot be {concentration!r}: it must not be negative.")
    return np.asarray(np.multiply(concentration, np.exp(eps)) * 4 * np.pi / 3 * radius**3)


def standard_free_energy(eps: ArrayLike, radius: float) -> Floats:
    """Return the free energy in kT of a click at one mole per litre: Eqs. A19 and A26."""
    return np.asarray(-np.log(binding_odds(eps, MOLAR, radius)))


def langmuir(
    eps_am: ArrayLike, adaptors: ArrayLike, wall: float = 1.0, rho_am: float = _PAPER.rho_am
) -> Floats:
    """Return the fraction of nodes with an adaptor, Eq. 35. For `wall`, see `wall_factor`."""
    odds = wall * binding_odds(eps_am, adaptors, rho_am)
    return odds / (1 + odds)


def cooperative(
    eps_am: ArrayLike,
    eps_ca: ArrayLike,
    adaptors: ArrayLike,
    clathrin: ArrayLike,
    rho_am: float = _PAPER.rho_am,
    rho_ca: float = _PAPER.rho_ca,
) -> Occupancies:
    """Solve Eqs. A27 and A28: no wall, one toe a triskelion, and no other click or attraction."""
    alone = binding_odds(eps_am, adaptors, rho_am)
    loaded = alone * binding_odds(eps_ca, clathrin, rho_ca)
    return Occupancies(alone / (1 + alone + loaded), loaded / (1 + alone + loaded))


def wall_energy(heights: ArrayLike, model: Proteins = _PAPER) -> Floats:
    """Return Eq. 28 above a flat membrane, with its triangles smeared out evenly."""
    x = np.asarray(heights, dtype=float)
    penalty = np.maximum(model.x_f - x, 0) ** 2 - np.maximum(-x, 0) ** 2
    return np.asarray(model.eps_m * np.pi * model.x_g**4 / 6 / SPRUNG.triangle * penalty)


def wall_factor(model: Proteins = _PAPER) -> float:
    """Return by how much a flat wall lowers the odds of a core's click, from both sides together.

    This integrates the real linkers and the soft wall, where the paper's 3/8 takes Gaussian
    linkers, a hard wall and one side.
    """
    step = 1e-3
    half = int((model.rho_am + model.l01 + model.l12) / step) + 1
    z = step * np.arange(-half, half + 1)
    density = np.maximum(model.rho_am**2 - z**2, 0)  # of a core's height in its sphere
    density /= density.sum()
    for stiffness, length in ((model.k01, model.l01), (model.k12, model.l12)):
        rise = np.maximum(1 - (z / length) ** 2, 0) ** (stiffness * length**2 / 2 + 1)
        density = np.convolve(density, rise / rise.sum(), "same") * np.exp(-wall_energy(z, model))
    return 2 * float(density.sum())
