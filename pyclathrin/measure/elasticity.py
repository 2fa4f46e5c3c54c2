"""Bending rigidity from the force on a tube, and from the undulations of a flat sheet."""

import numpy as np
import pandas as pd

from pyclathrin.core.errors import InputError
from pyclathrin.measure.columns import with_units
from pyclathrin.measure.membranes import centred
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_series
from pyclathrin.system import System


def rigidity_from_tube(axial_force: Estimate, radius: float) -> Estimate:
    """Return κ from f_z = 2πκ / R, for a membrane with no spontaneous curvature."""
    return axial_force.times(radius / (2 * np.pi))


@with_units(q="1/sigma", power="sigma^4")
def undulations(frame: System, largest_q: float = 1.0) -> pd.DataFrame:
    """Return A |h_q|^2 of a sheet across x and y, for each pair ±q of wave vectors to `largest_q`.

    The modes are fitted to the particles' heights together. Summing over the particles instead
    would mix the noise in their density into the spectrum.
    """
    own = frame.in_membrane
    x, y, heights = centred(frame)[own if own.any() else slice(None)].T
    reach = int(largest_q * frame.box[:2].max() / (2 * np.pi))
    orders = np.array(
        [(a, b) for a in range(reach + 1) for b in range(-reach, reach + 1) if (a, b) > (0, 0)]
    )
    if not len(orders):
        raise InputError(f"The box has no wave vector below largest_q = {largest_q}.")
    waves = 2 * np.pi * orders / frame.box[:2]
    kept = np.linalg.norm(waves, axis=1) <= largest_q
    phases = np.column_stack([x, y]) @ waves[kept].T
    basis = np.column_stack([np.cos(phases), np.sin(phases), np.ones(len(x))])
    cosines, sines = np.linalg.solve(basis.T @ basis, basis.T @ heights)[:-1].reshape(2, -1)
    return pd.DataFrame(
        {
            "shell": np.sum(orders[kept] ** 2, axis=1),
            "q": np.linalg.norm(waves[kept], axis=1),
            "power": frame.box[:2].prod() * (cosines**2 + sines**2) / 4,
        }
    )


def spectrum(modes: pd.DataFrame) -> pd.DataFrame:
    """Return q, power and error for each |q| of a square sheet, from `run.measure(undulations)`."""
    shells = modes.groupby(["shell", "frame"])[["q", "power"]].mean().groupby("shell")
    rows = [(shell["q"].mean(), *mean_of_series(shell["power"])) for _, shell in shells]
    return pd.DataFrame(rows, columns=["q", "power", "error"])


def rigidity_from_spectrum(table: pd.DataFrame, largest_q: float, tension: float = 0.0) -> Estimate:
    """Return κ from 1 / power = tension q^2 + κ q^4 / (1 + κ q^2 / K), fitted up to `largest_q`.

    The directors can tilt, with a modulus K, which softens short waves; κ is the long-wave limit.
    Modes that are too slow to have an error are left out.
    """
    used = table[(table["q"] <= largest_q) & (table["error"] > 0)]
    if len(used) < 4:
        return UNKNOWN
    q, power, error = used[["q", "power", "error"]].to_numpy().T
    compliance = q**4 / (1 / power - tension * q**2)  # 1 / κ + q^2 / K
    spread = (compliance / power) ** 2 * error / q**4
    fit, covariance = np.polyfit(q**2, compliance, 1, w=1 / spread, cov="unscaled")
    return Estimate(float(1 / fit[1]), float(np.sqrt(covariance[1, 1]) / fit[1] ** 2))


def rigidity_and_tension(
    table: pd.DataFrame, largest_q: float, edge: float = 0.0
) -> tuple[Estimate, Estimate]:
    """Return κ and the tension from 1 / power = tension q^2 + κ q^4, fitted up to `largest_q`.

    This suits a surface without tilt. A mesh with edges of length `edge` feels q^2 as
    q^2 (1 - q^2 edge^2 / 16); allowing for that gives the long-wave limit. Modes that are too slow
    to have an error are left out.
    """
    used = table[(table["q"] <= largest_q) & (table["error"] > 0)]
    if len(used) < 4:
        return UNKNOWN, UNKNOWN
    q, power, error = used[["q", "power", "error"]].to_numpy().T
    q = q * np.sqrt(1 - (q * edge) ** 2 / 16)
    fit, covariance = np.polyfit(
        q**2, 1 / (power * q**2), 1, w=(power * q) ** 2 / error, cov="unscaled"
    )
    rigidity, tension = map(Estimate, fit.tolist(), np.sqrt(covariance.diagonal()).tolist())
    return rigidity, tension
