"""Bending rigidity from the force on a tube, and from the undulations of a flat sheet."""

import numpy as np
import pandas as pd

from pyclathrin.core.errors import InputError
from pyclathrin.measure.columns import with_units
from pyclathrin.measure.membranes import centred
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_series
from pyclathrin.system import System


def rigidity_from_tube(axial_force: Estimate, radius: float) -> Estimate:
    """Compute the bending rigidity κ from the force along a tube, f = 2πκ / R.

    This holds for a membrane with no spontaneous curvature.

    Parameters
    ----------
    axial_force
        The force f in kT/σ, with its standard error.
    radius
        The tube's radius R in σ, which is taken to be exact.

    Returns
    -------
    Estimate
        κ in kT, with its standard error.

    Examples
    --------
    >>> kappa = elasticity.rigidity_from_tube(statistics.Estimate(10.0, 0.5), radius=10.0)
    >>> round(kappa.value, 1), round(kappa.error, 1)
    (15.9, 0.8)
    """
    return axial_force.times(radius / (2 * np.pi))


@with_units(q="1/sigma", power="sigma^4")
def undulations(frame: System, largest_q: float = 1.0) -> pd.DataFrame:
    """Compute the power in each wave of the height of a periodic sheet that spans x and y.

    The modes are fitted to the particles' heights together. Summing over the particles instead
    would mix the noise in their density into the spectrum.

    Parameters
    ----------
    frame
        A system with one flat membrane, meshless or triangulated.
    largest_q
        The largest length of a wave vector, in 1/σ.

    Returns
    -------
    DataFrame
        A row for each pair ±q of wave vectors, with these columns:

        - `shell`, which is a² + b² for a mode with a waves along x and b waves along y;
        - `q`, the length of the wave vector in 1/σ;
        - `power` in σ⁴, which is the box's area times the squared modulus of the mode's Fourier
          amplitude.

    Examples
    --------
    Only the wave that is added here has any power.

    >>> sheet = meshless.sheet(400)
    >>> sheet.positions[:, 2] += 0.2 * np.cos(2 * np.pi * sheet.positions[:, 0] / sheet.box[0])
    >>> elasticity.undulations(sheet, largest_q=0.45).round(2)
       shell     q  power
    0      1  0.28   0.00
    1      2  0.40   0.00
    2      1  0.28   4.97
    3      2  0.40   0.00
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
    """Average the undulations of a square sheet over the frames and the directions of q.

    Parameters
    ----------
    modes
        The table from `run.measure(undulations)`.

    Returns
    -------
    DataFrame
        A row for each length `q` of the wave vector in 1/σ, with the mean `power` and its standard
        `error` in σ⁴. The error is NaN for a mode that has fewer than 15 independent samples.

    Examples
    --------
    >>> import pandas as pd
    >>> modes = {"frame": [0, 0, 1, 1], "shell": [1, 2, 1, 2], "q": [0.2, 0.28, 0.2, 0.28]}
    >>> elasticity.spectrum(pd.DataFrame(modes).assign(power=[30.0, 8.0, 34.0, 10.0]))
          q  power  error
    0  0.20   32.0    NaN
    1  0.28    9.0    NaN
    """
    shells = modes.groupby(["shell", "frame"])[["q", "power"]].mean().groupby("shell")
    rows = [(shell["q"].mean(), *mean_of_series(shell["power"])) for _, shell in shells]
    return pd.DataFrame(rows, columns=["q", "power", "error"])


def rigidity_from_spectrum(table: pd.DataFrame, largest_q: float, tension: float = 0.0) -> Estimate:
    """Fit the bending rigidity κ of a meshless sheet to its spectrum of undulations.

    The fit is to 1 / power = tension q² + κ q⁴ / (1 + κ q² / K). The directors can tilt, with a
    modulus K, which softens short waves; κ is the long-wave limit.

    Parameters
    ----------
    table
        The result of `spectrum`. Modes that are too slow to have an error are left out.
    largest_q
        The largest q of the fit, in 1/σ.
    tension
        The sheet's known tension, in kT/σ².

    Returns
    -------
    Estimate
        κ in kT, with its standard error. Both are NaN if fewer than four modes are left.

    Examples
    --------
    >>> import pandas as pd
    >>> q = np.linspace(0.1, 0.5, 5)
    >>> power = (1 + 16 * q**2 / 40) / (16 * q**4)
    >>> table = pd.DataFrame({"q": q, "power": power, "error": 0.05 * power})
    >>> round(elasticity.rigidity_from_spectrum(table, largest_q=0.5).value, 1)
    16.0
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
    """Fit both the bending rigidity κ and the tension to a spectrum of undulations.

    The fit is to 1 / power = tension q² + κ q⁴. This suits a surface without tilt, such as a
    triangulated sheet.

    Parameters
    ----------
    table
        The result of `spectrum`. Modes that are too slow to have an error are left out.
    largest_q
        The largest q of the fit, in 1/σ.
    edge
        The length of the mesh's edges in σ. A mesh feels q² as q² (1 − q² edge² / 16), and allowing
        for that gives the long-wave limit.

    Returns
    -------
    tuple of Estimate
        κ in kT and the tension in kT/σ², each with its standard error. All are NaN if fewer than
        four modes are left.

    Examples
    --------
    >>> import pandas as pd
    >>> q = np.linspace(0.1, 0.5, 5)
    >>> power = 1 / (0.5 * q**2 + 20 * q**4)
    >>> table = pd.DataFrame({"q": q, "power": power, "error": 0.05 * power})
    >>> [round(fit.value, 1) for fit in elasticity.rigidity_and_tension(table, largest_q=0.5)]
    [20.0, 0.5]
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
