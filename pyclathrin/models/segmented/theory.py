"""The adsorption theories in the appendix of Giani, den Otter and Briels (2017).

Lengths are in σ = 17 nm, concentrations in 1/σ³ and energies in kT. Arguments that take arrays are
broadcast against each other.
"""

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
    """The fractions of a membrane's nodes that are taken, as `cooperative` returns them.

    Attributes
    ----------
    adaptor
        The fraction with an adaptor alone.
    complex
        The fraction with an adaptor that holds a triskelion.
    """

    adaptor: Floats
    complex: Floats


def binding_odds(eps: ArrayLike, concentration: ArrayLike, radius: float) -> Floats:
    """Return the odds that a site is taken, in an ideal solution of what clicks to it.

    Parameters
    ----------
    eps
        The binding energy of the click, in kT. It is positive for attraction.
    concentration
        The concentration of the binding partner, in 1/σ³.
    radius
        The reach of the click, in σ.

    Returns
    -------
    ndarray
        The probability that the site is taken over the probability that it is free.

    Examples
    --------
    >>> round(float(theory.binding_odds(10, 0.01, radius=0.1)), 3)
    0.923
    """
    if np.any(np.asarray(concentration) < 0):
        raise InputError(f"concentration cannot be {concentration!r}: it must not be negative.")
    return np.asarray(np.multiply(concentration, np.exp(eps)) * 4 * np.pi / 3 * radius**3)


def standard_free_energy(eps: ArrayLike, radius: float) -> Floats:
    """Return the free energy of a click at one mole per litre, by Eqs. A19 and A26.

    Parameters
    ----------
    eps
        The binding energy of the click, in kT. It is positive for attraction.
    radius
        The reach of the click, in σ.

    Returns
    -------
    ndarray
        The standard free energy of binding, in kT.

    Examples
    --------
    >>> round(float(theory.standard_free_energy(10, radius=0.1)), 2)
    -12.52
    """
    return np.asarray(-np.log(binding_odds(eps, MOLAR, radius)))


def langmuir(
    eps_am: ArrayLike, adaptors: ArrayLike, wall: float = 1.0, rho_am: float = _PAPER.rho_am
) -> Floats:
    """Return the Langmuir isotherm of adaptors on a membrane, Eq. 35.

    Parameters
    ----------
    eps_am
        The binding energy of a core's click to a node, in kT.
    adaptors
        The concentration of adaptors in solution, in 1/σ³.
    wall
        The factor by which the membrane's wall changes the odds of binding; see `wall_factor`.
    rho_am
        The reach of a core's click, in σ.

    Returns
    -------
    ndarray
        The fraction of the nodes that have an adaptor.

    Examples
    --------
    >>> theory.langmuir([8, 10, 12], adaptors=0.01).round(2).tolist()
    [0.11, 0.48, 0.87]
    """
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
    """Return the joint adsorption of adaptors and triskelia, by Eqs. A27 and A28.

    The theory has no wall, one binding toe for each triskelion, and no other click or attraction.

    Parameters
    ----------
    eps_am
        The binding energy of a core's click to a node, in kT.
    eps_ca
        The binding energy of an adaptor's click to a toe, in kT.
    adaptors
        The concentration of adaptors in solution, in 1/σ³.
    clathrin
        The concentration of triskelia in solution, in 1/σ³.
    rho_am
        The reach of a core's click, in σ.
    rho_ca
        The reach of the click to a toe, in σ.

    Returns
    -------
    Occupancies
        The fractions of the nodes with an adaptor alone, and with one that holds a triskelion.

    Examples
    --------
    >>> taken = theory.cooperative(10, 10, adaptors=0.01, clathrin=0.001)
    >>> round(float(taken.adaptor), 2), round(float(taken.complex), 2)
    (0.28, 0.41)
    """
    alone = binding_odds(eps_am, adaptors, rho_am)
    loaded = alone * binding_odds(eps_ca, clathrin, rho_ca)
    return Occupancies(alone / (1 + alone + loaded), loaded / (1 + alone + loaded))


def wall_energy(heights: ArrayLike, model: Proteins = _PAPER) -> Floats:
    """Return the wall's energy, Eq. 28, above a flat membrane whose triangles are smeared out.

    Parameters
    ----------
    heights
        The heights of a bead above the membrane, in σ.
    model
        The parameters, of which `eps_m`, `x_f` and `x_g` count. By default they are the paper's.

    Returns
    -------
    ndarray
        The energy at each height, in kT.

    Examples
    --------
    >>> theory.wall_energy([0, 0.05, 0.1]).round(1).tolist()
    [48.4, 12.1, 0.0]
    """
    x = np.asarray(heights, dtype=float)
    penalty = np.maximum(model.x_f - x, 0) ** 2 - np.maximum(-x, 0) ** 2
    return np.asarray(model.eps_m * np.pi * model.x_g**4 / 6 / SPRUNG.triangle * penalty)


def wall_factor(model: Proteins = _PAPER) -> float:
    """Return by how much a flat wall lowers the odds of a core's click, from both sides together.

    This integrates the real linkers and the soft wall, where the paper's 3/8 takes Gaussian
    linkers, a hard wall and one side.

    Parameters
    ----------
    model
        The parameters of the linkers, the wall and the click. By default they are the paper's.

    Returns
    -------
    float
        The factor on the odds, which `langmuir` takes as `wall`.

    Examples
    --------
    >>> round(theory.wall_factor(), 2)
    0.36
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
