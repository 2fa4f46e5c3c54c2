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
    free_energy: Estimate  # in kT at one mole per litre: the logarithm of Kd in M
    saturation: Estimate  # in the unit of the coverage


def fit_isotherm(molar: ArrayLike, coverage: ArrayLike) -> Isotherm:
    """Fit coverages in any unit against concentrations in M. Errors come from their scatter."""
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
