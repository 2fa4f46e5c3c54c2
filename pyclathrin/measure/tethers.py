"""The force and radius of a tether that stands on a meshless sheet, and what sorts onto it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats, nearest_image
from pyclathrin.core.errors import InputError
from pyclathrin.measure.columns import with_units
from pyclathrin.measure.statistics import Estimate, mean_of_series
from pyclathrin.system import System

SHAFT = (0.45, 0.8)  # the stretch of the length that is clear of both neck and tip
SHORTEST = 6.0  # in radii; a shorter tether is all neck and tip
SHEET = 3.0  # radii from the axis, beyond which the membrane counts as the sheet
SLICE = 2.0  # thickness of the slices of the shaft, each of which has its own centre
NEIGHBOURS = 2.0  # how far apart two directors may be to give a curvature
RINGING = 10.0  # in tau_0: about one swing of the handle on its spring

GUESTS = ("inclusions", "rods")


class Parts(NamedTuple):
    """The shaft and the sheet of a tether, as `parts` returns them.

    If there is no tether, both masks are all false and the radius is NaN.

    Attributes
    ----------
    shaft
        Which particles are in the shaft, from 45% to 80% of the length, shape (N,).
    sheet
        Which particles are in the sheet, below the shaft and beyond three radii from its axis,
        shape (N,).
    length
        The height of the tip above the border of the sheet, in σ.
    radius
        The mean radius of the shaft, in σ.
    """

    shaft: NDArray[np.bool_]
    sheet: NDArray[np.bool_]
    length: float
    radius: float


def parts(frame: System) -> Parts:
    """Find which particles make the shaft of a tether, and which the sheet that it stands on.

    Parameters
    ----------
    frame
        A system with one meshless sheet, from which a tether rises along +z. A tether that is torn,
        or shorter than six radii, counts as none.

    Returns
    -------
    Parts
        The masks `shaft` and `sheet`, and the tether's `length` and `radius` in σ.

    Examples
    --------
    >>> found = tethers.parts(meshless.tether(length=48, start="prepared"))
    >>> round(found.length), round(float(found.shaft.mean()), 2)
    (48, 0.18)
    """
    heights = _heights(frame)
    length, nowhere = float(heights.max()), np.zeros(len(frame), dtype=bool)
    none = Parts(nowhere, nowhere, length, np.nan)
    low, high = length * np.array(SHAFT)
    count = int((high - low) / SLICE)
    if count < 2 or np.diff(np.sort(heights)).max() > SLICE:
        return none

    shaft, sides = (low <= heights) & (heights < high), frame.box[:2]
    # The mean of the angles round a periodic box finds the axis wherever it is.
    turns = np.exp(2j * np.pi * frame.positions[shaft, :2] / sides).mean(axis=0)
    across = nearest_image(frame.positions[:, :2] - np.angle(turns) / (2 * np.pi) * sides, sides)
    slices = np.floor((heights - low) / (high - low) * count)
    radius = float(np.mean([_circle_radius(across[slices == k]) for k in range(count)]))
    sheet = (np.linalg.norm(across, axis=1) > SHEET * radius) & (heights < low)
    return (
        Parts(shaft, sheet, length, radius) if length > SHORTEST * radius and sheet.any() else none
    )


@with_units(length="sigma", radius="sigma", sheet_curvature="1/sigma")
def tether(frame: System) -> dict[str, float]:
    """Measure a tether's length and radius, and how rods and inclusions cover it and its sheet.

    Parameters
    ----------
    frame
        A system with one meshless sheet, from which a tether rises along +z.

    Returns
    -------
    dict
        A record with these keys, of which all but the length are NaN if `parts` finds no tether:

        - `length` and `radius`, in σ;
        - `sheet_curvature`, the mean of the sum of the two principal curvatures over the sheet, in
          1/σ;
        - `inclusions_on_tether`, `inclusions_on_sheet`, `rods_on_tether` and `rods_on_sheet`, which
          are shares of the particles in the shaft and in the sheet.

    Examples
    --------
    >>> found = tethers.tether(meshless.tether(length=48, start="prepared"))
    >>> round(found["length"]), round(found["radius"], 1)
    (48, 5.0)
    """
    shaft, sheet, length, radius = parts(frame)
    curvature = _mean_curvature(frame, sheet) if sheet.any() else np.nan
    found = {"length": length, "radius": radius, "sheet_curvature": curvature}
    for guests in GUESTS:
        of_type = [f"{label}s".endswith(f"_{guests}") for label in frame.type_labels]
        is_guest = np.array(of_type)[frame.types]
        for name, part in (("tether", shaft), ("sheet", sheet)):
            found[f"{guests}_on_{name}"] = float(is_guest[part].mean()) if part.any() else np.nan
    return found


def force(thermo: pd.DataFrame) -> Estimate:
    """Compute the mean force on the handle that holds a tether.

    Parameters
    ----------
    thermo
        The rows of `run.thermo` of the example `tether` in which the handle is at rest. It needs
        the columns `time` in t0 and `force` in kT/σ.

    Returns
    -------
    Estimate
        The force and its standard error, in kT/σ. The error is NaN if the rows hold fewer than 15
        independent values.

    Examples
    --------
    >>> import pandas as pd
    >>> noisy = np.random.default_rng(1).normal(25.0, 3.0, size=1000)
    >>> thermo = pd.DataFrame({"time": np.arange(1000.0), "force": noisy})
    >>> [round(number, 1) for number in tethers.force(thermo)]
    [24.8, 0.1]
    """
    _require(thermo, ["time", "force"], "run.thermo of the tether example")
    # The ringing is loud but has no mean, and would hide the slow noise that sets the error.
    swings = thermo.groupby((thermo["time"] - thermo["time"].min()) // RINGING)["force"].mean()
    whole = swings.iloc[: max(len(swings) - 1, 1)]
    return Estimate(float(thermo["force"].mean()), mean_of_series(whole).error)


def enrichment(table: pd.DataFrame, guests: str) -> Estimate:
    """Compute how many times denser rods or inclusions are on a tether than on its sheet.

    Parameters
    ----------
    table
        Rows of `run.measure(tether)`, each of a frame that has a tether.
    guests
        "inclusions" or "rods".

    Returns
    -------
    Estimate
        The mean coverage of the tether over that of the sheet, with its standard error. The error
        is NaN if the guests have moved too little to tell.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"rods_on_tether": [0.18, 0.22], "rods_on_sheet": [0.05, 0.05]})
    >>> round(tethers.enrichment(table, "rods").value, 1)
    4.0
    """
    if guests not in GUESTS:
        raise InputError(f"guests cannot be {guests!r}: it must be {' or '.join(GUESTS)}.")
    columns = [f"{guests}_on_tether", f"{guests}_on_sheet"]
    _require(table, columns, "run.measure(tethers.tether)")
    if missing := table[columns].isna().any(axis=1).sum():
        raise InputError(f"{missing} of the {len(table)} frames have no tether. Leave them out.")
    on_tether, on_sheet = table[columns].to_numpy().T
    if not on_sheet.any():
        return Estimate(np.inf if on_tether.any() else np.nan, np.nan)
    ratio = float(on_tether.mean() / on_sheet.mean())
    residuals = (on_tether - ratio * on_sheet) / on_sheet.mean()
    return Estimate(ratio, mean_of_series(residuals).error if np.ptp(residuals) else np.nan)


def _require(table: pd.DataFrame, columns: list[str], source: str) -> None:
    if table.empty or not set(columns) <= set(table.columns):
        raise InputError(f"The table needs rows, and {' and '.join(columns)}, as in {source}.")


def _heights(frame: System) -> Floats:
    """Return heights above the border of the sheet, across the boundary if need be."""
    ordered = np.sort(frame.positions[:, 2])
    bottom = ordered[np.diff(ordered, prepend=ordered[-1] - frame.box[2]).argmax()]
    heights = (frame.positions[:, 2] - bottom) % frame.box[2]
    return np.asarray(heights - np.quantile(heights, 0.05))


def _circle_radius(points: Floats) -> float:
    """Return the mean distance from the centre of the circle that fits best."""
    if len(points) < 4:
        return np.nan
    basis = np.column_stack([2 * points, np.ones(len(points))])
    centre = np.linalg.lstsq(basis, np.sum(points**2, axis=1))[0][:2]
    return float(np.linalg.norm(points - centre, axis=1).mean())


def _mean_curvature(frame: System, part: NDArray[np.bool_]) -> float:
    """From the splay of the directors: (u_i - u_j).d is d^2 times the curvature along d."""
    positions, directors = frame.positions[part], frame.directors[part]
    i, j = KDTree(positions, boxsize=frame.box).query_pairs(NEIGHBOURS, output_type="ndarray").T
    steps = nearest_image(positions[i] - positions[j], frame.box)
    return float(2 * np.sum((directors[i] - directors[j]) * steps) / np.sum(steps**2))
