"""Langmuir isotherms fitted to measured coverages."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import expit

from pyclathrin.core.errors import InputError
from pyclathrin.measure.statistics import Estimate

FEWEST_POINTS = 3


class Isotherm(NamedTuple):
    """A Langmuir isotherm, as `fit_isotherm` returns it.

    Attributes
    ----------
    free_energy
        The free energy of binding in kT at one mole per litre, with its standard error. It is the
        natural logarithm of the dissociation constant Kd in M.
    saturation
        The coverage at infinite concentration, with its standard error, in the coverage's unit.
    """

    free_energy: Estimate  # in kT at one mole per litre: the logarithm of Kd in M
    saturation: Estimate  # in the unit of the coverage


def fit_isotherm(molar: ArrayLike, coverage: ArrayLike) -> Isotherm:
    """Fit the Langmuir isotherm, coverage = saturation × c / (c + Kd), to measured points.

    Parameters
    ----------
    molar
        The concentrations c in M, shape (N,). At least three different ones must be above zero;
        those that are zero are left out.
    coverage
        The coverage at each of them, shape (N,), in any unit.

    Returns
    -------
    Isotherm
        The `free_energy` ln(Kd / M) in kT, and the `saturation`. Their errors come from the scatter
        of the points about the curve.

    Examples
    --------
    >>> molar = np.array([5e-9, 2e-8, 8e-8, 3e-7])
    >>> fit = binding.fit_isotherm(molar, 0.6 * molar / (molar + 2e-8))
    >>> round(fit.free_energy.value, 2), round(fit.saturation.value, 2)
    (-17.73, 0.6)
    """
    x, y = np.asarray(molar, dtype=float), np.asarray(coverage, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or not np.isfinite([x, y]).all() or (x < 0).any():
        raise InputError(
            "molar and coverage must be equally long and finite, and molar not negative."
        )
    logs, y = np.log(x[x > 0]), y[x > 0]
    if len(np.unique(logs)) < FEWEST_POINTS or not y.max() > 0:
        raise InputError(
            f"A fit needs coverage at {FEWEST_POINTS} or more concentrations above zero."
        )
    scale = float(y.max())
    fit = least_squares(lambda p: p[1] * expit(logs - p[0]) - y / scale, [np.median(logs), 1.0])
    errors = np.sqrt(np.diag(np.linalg.pinv(fit.jac.T @ fit.jac)) * 2 * fit.cost / (len(y) - 2))
    if not logs.min() - 5 < fit.x[0] < logs.max() + 5:
        raise InputError("The coverages do not bend towards a saturation, so they fix no isotherm.")
    energy, saturation = (Estimate(float(v), float(e)) for v, e in zip(fit.x, errors, strict=True))
    return Isotherm(energy, saturation.times(scale))
