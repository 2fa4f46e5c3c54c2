"""The triskelion in its body frame, with the hub at the origin and z pointing out of a cage."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats

LINK_RANGE = 0.4  # of the attraction of two segments


class Shape(NamedTuple):
    """Each array has a row for each leg."""

    knees: Floats
    ankles: Floats
    toes: Floats
    proximal_polarities: Floats
    distal_polarities: Floats

    @property
    def sites(self) -> Floats:
        """The hub, the knees, the ankles and the toes."""
        return np.vstack([np.zeros(3), self.knees, self.ankles, self.toes])


def shape_of(pucker: float, toe_angle: float, toe_dihedral: float) -> Shape:
    """Return the shape for these angles in degrees."""
    chi, angle, dihedral = np.radians([pucker, toe_angle, toe_dihedral])
    turns = Rotation.from_rotvec(np.outer([0, 120, 240], [0, 0, 1]), degrees=True)
    axis, proximal = np.array([0.0, 0.0, 1.0]), np.array([np.sin(chi), 0, np.cos(chi)])
    mirror = np.eye(3) - 2 * np.outer(proximal, proximal)
    distal = mirror @ turns[2].apply(proximal)
    cis = _unit((proximal @ distal) * distal - proximal)
    across = np.cos(dihedral) * cis + np.sin(dihedral) * np.cross(distal, cis)
    first_leg = (
        proximal,
        proximal + distal,
        proximal + (1 - np.cos(angle)) * distal + np.sin(angle) * across,
        _unit(np.cross(axis, proximal)),
        _unit(np.cross(mirror @ axis, distal)),
    )
    return Shape(*map(turns.apply, first_leg))


def in_lab(body: Floats, quaternions: Floats) -> Floats:
    """Return each of the `body` vectors for each orientation, as an array (N, vectors, 3)."""
    if not len(quaternions):
        return np.empty((0, len(body), 3))
    matrices = Rotation.from_quat(quaternions, scalar_first=True).as_matrix()
    return np.asarray(np.einsum("nij,kj->nki", matrices, body))


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector))
