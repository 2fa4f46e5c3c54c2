"""Shapes of meshless tubes and vesicles, and where their rods and inclusions are.

Each function takes a frame that holds one membrane, so it can be given to `run.measure`.
A deck's own additions, such as a polymer, are left out.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyclathrin.core.additions import without_additions
from pyclathrin.core.arrays import Floats, nearest_image, widest_gaps
from pyclathrin.core.errors import InputError
from pyclathrin.measure.columns import with_units
from pyclathrin.measure.shape import gyration_eigenvalues
from pyclathrin.system import System


@with_units(radius="sigma", r_theta="sigma", r_z="sigma")
def tube(frame: System) -> dict[str, float]:
    """Measure the radius and the shape of a tube along z, and the order of its rods.

    A particle is at the distance r from the tube's axis, at the angle θ round it, and at the height
    z along a box of length L.

    Parameters
    ----------
    frame
        A system that holds one meshless tube.

    Returns
    -------
    dict
        A record with these keys:

        - `radius`, the mean of r in σ;
        - `r_theta` and `r_z`, the moduli of the means of r exp(−2iθ) and of r exp(−2πiz/L), in σ.
          They say how flattened the tube is, and how much its width varies along z.
        - `n_theta` and `n_z`, the same without the factor r, for the rods' centres, or else for the
          inclusions. Random places give about one over the root of their number.
        - `s_z`, the mean of 2 cos²φ − 1 for the angle φ between a rod and z. It is 1 if the rods
          lie along the tube, and −1 if they lie round it.

        What needs rods or inclusions is NaN without them.

    Examples
    --------
    >>> found = membranes.tube(meshless.tube(n=2400, length=48))
    >>> round(found["radius"], 1), round(found["r_theta"], 1)
    (9.9, 0.0)
    """
    frame = without_additions(frame)
    centre = _centre(frame)
    across = nearest_image(frame.positions - centre, frame.box)
    radii = np.hypot(*across[:, :2].T)
    centres, axes = _rods(frame)
    guests = nearest_image(
        (centres if len(centres) else frame.positions[_inclusions(frame)]) - centre, frame.box
    )

    def modes(points: Floats, weights: Floats | float) -> list[float]:
        phases = (
            2 * np.arctan2(points[:, 1], points[:, 0]),
            2 * np.pi * points[:, 2] / frame.box[2],
        )
        return [
            float(abs(np.mean(weights * np.exp(-1j * p)))) if len(p) else np.nan for p in phases
        ]

    return {
        "radius": float(radii.mean()),
        **dict(zip(("r_theta", "r_z"), modes(across, radii), strict=True)),
        **dict(zip(("n_theta", "n_z"), modes(guests, 1.0), strict=True)),
        "s_z": float(np.mean(2 * axes[:, 2] ** 2 - 1)) if len(axes) else np.nan,
    }


@with_units(radius="sigma", smallest="sigma^2", middle="sigma^2", largest="sigma^2")
def vesicle(frame: System) -> dict[str, float]:
    """Measure the size and the shape of a vesicle.

    Parameters
    ----------
    frame
        A system that holds one meshless vesicle.

    Returns
    -------
    dict
        The `radius` in σ, which is the particles' mean distance from the centre, and the
        eigenvalues `smallest`, `middle` and `largest` of the gyration tensor in σ². For a sphere
        each eigenvalue is a third of the squared radius.

    Examples
    --------
    >>> {name: round(value, 1) for name, value in membranes.vesicle(meshless.vesicle(400)).items()}
    {'radius': 6.3, 'smallest': 13.2, 'middle': 13.2, 'largest': 13.2}
    """
    points = centred(frame)
    eigenvalues = gyration_eigenvalues(points).tolist()
    radius = float(np.linalg.norm(points, axis=1).mean())
    return {
        "radius": radius,
        **dict(zip(("smallest", "middle", "largest"), eigenvalues, strict=True)),
    }


@with_units(height="sigma")
def inclusion_profile(frame: System, bin_width: float = 2.0) -> pd.DataFrame:
    """Find how the inclusions of a vesicle are spread along its shortest axis.

    That axis has no sign, so heights are distances from the middle. The ratio of the two shares,
    each summed over the frames, is the P_iso / P_mb of Noguchi (2016).

    Parameters
    ----------
    frame
        A system that holds one meshless vesicle with inclusions.
    bin_width
        The width of a bin of heights, in σ.

    Returns
    -------
    DataFrame
        A row for each bin, with its middle `height` in σ, the share of the `inclusions` that are in
        it, and the share of all `particles` that are.

    Examples
    --------
    >>> ball = meshless.vesicle(400, inclusions=40, seed=1)
    >>> ball.positions[:, 2] = (ball.positions[:, 2] + ball.box[2] / 2) / 2  # flattened along z
    >>> membranes.inclusion_profile(ball).round(2)
       height  inclusions  particles
    0     1.0        0.65       0.64
    1     3.0        0.35       0.36
    """
    points, included = centred(frame), _inclusions(without_additions(frame))
    if not included.any():
        raise InputError("The system has no inclusions.")
    heights = np.abs(points @ np.linalg.eigh(points.T @ points)[1][:, 0])
    bins = (heights / bin_width).astype(int)
    return pd.DataFrame(
        {
            "height": (np.arange(bins.max() + 1) + 0.5) * bin_width,
            "inclusions": np.bincount(bins, included) / included.sum(),
            "particles": np.bincount(bins) / len(bins),
        }
    )


def centred(frame: System) -> Floats:
    """Compute the positions about the centre of a membrane, which may lie across the boundary.

    Parameters
    ----------
    frame
        A system that holds one membrane. A deck's own additions are left out.

    Returns
    -------
    ndarray
        The nearest image of each particle's position less the centre, shape (N, 3), in σ.

    Examples
    --------
    >>> points = membranes.centred(meshless.vesicle(400))
    >>> round(float(np.linalg.norm(points, axis=1).max()), 1)
    6.3
    """
    frame = without_additions(frame)
    return nearest_image(frame.positions - _centre(frame), frame.box)


def _centre(frame: System) -> Floats:
    """The middle of the stretch that is opposite to the widest gap, then the mean about that."""
    widest, end = widest_gaps(frame.positions, frame.box)
    middle = end + (frame.box - widest) / 2
    return np.asarray(middle + nearest_image(frame.positions - middle, frame.box).mean(axis=0))


def _inclusions(frame: System) -> NDArray[np.bool_]:
    return np.array([label.endswith("_inclusion") for label in frame.type_labels])[frame.types]


def _rods(frame: System) -> tuple[Floats, Floats]:
    """Return the centre and the unit end-to-end vector of each chain of bonds."""
    beads, bond_counts = np.unique(frame.bonds, return_counts=True)
    rod_of = np.unique(frame.molecules[beads], return_inverse=True)[1]
    positions, sums = frame.unwrapped[beads], np.zeros((len(set(rod_of)), 3))
    np.add.at(sums, rod_of, positions)
    is_end = bond_counts == 1
    ends = positions[is_end][np.argsort(rod_of[is_end])]
    spans = ends[1::2] - ends[::2]
    return sums / np.bincount(rod_of)[:, None], spans / np.linalg.norm(spans, axis=1, keepdims=True)
