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
    """Return the radius, the Fourier amplitudes and the rods' order of a tube along z.

    `r_theta` and `r_z` are |r_qθ| and |r_qz| of the shape. `n_theta` and `n_z` are those of the
    rods' centres, or else of the inclusions; random places give about 1 / sqrt(their number).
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
    """Return the mean radius and the gyration tensor's eigenvalues: smallest, middle, largest."""
    points = centred(frame)
    eigenvalues = gyration_eigenvalues(points).tolist()
    radius = float(np.linalg.norm(points, axis=1).mean())
    return {
        "radius": radius,
        **dict(zip(("smallest", "middle", "largest"), eigenvalues, strict=True)),
    }


@with_units(height="sigma")
def inclusion_profile(frame: System, bin_width: float = 2.0) -> pd.DataFrame:
    """Return the shares of the inclusions and of all particles by height on the shortest axis.

    That axis has no sign, so heights are distances from the middle. The ratio of the two columns'
    sums over frames is the paper's P_iso / P_mb.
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
    """Return positions about the centre of a membrane, which may lie across the boundary."""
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
