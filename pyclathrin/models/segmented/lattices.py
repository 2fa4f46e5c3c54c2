"""Poses of triskelia on a given lattice of hubs: closed cages and open patches."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin import polyhedra
from pyclathrin.arrays import Floats
from pyclathrin.models.segmented.geometry import Shape

FITTING_ROUNDS = 60


class Poses(NamedTuple):
    hubs: Floats
    turns: Rotation

    def points(self, body: Floats) -> Floats:
        """Return each of the `body` points of each triskelion, as an array (N, points, 3)."""
        return np.asarray(
            self.hubs[:, None] + np.einsum("nij,kj->nki", self.turns.as_matrix(), body)
        )


def cage_poses(graph: nx.Graph, shape: Shape) -> Poses:
    """Return the poses in which hubs, knees and ankles meet most closely at a cage's vertices."""
    rotation = polyhedra.require_cage(graph)
    vertices = polyhedra.rough_shape(rotation)
    neighbours = np.array([_anticlockwise(vertices, v, list(a)) for v, a in enumerate(rotation)])
    own = np.arange(len(vertices))
    back = np.argmax(neighbours[neighbours] == own[:, None, None], axis=2)
    # At the knee a leg turns right, as seen from outside.
    covered = np.column_stack([own, neighbours, neighbours[neighbours, (back + 1) % 3]])
    joints = shape.sites[:7]
    for _ in range(FITTING_ROUNDS):
        poses = _fitted(joints, vertices[covered])
        vertices = np.zeros_like(vertices)
        np.add.at(vertices, covered, poses.points(joints) / len(joints))
    return poses


def patch_poses(count: int, radius: float, shape: Shape) -> Poses:
    """Return the hubs of a honeycomb nearest a hexagon's centre, on top of a sphere."""
    span = np.arange(-int(count**0.5) - 1, int(count**0.5) + 2)
    lattice = (span[:, None] + span[None] * np.exp(1j * np.pi / 3)).ravel()
    kinds = (span[:, None] - span[None]).ravel() % 3  # of which one is the centres of hexagons
    lattice, kinds = lattice[kinds > 0], kinds[kinds > 0]
    chosen = np.lexsort([np.angle(lattice), np.abs(lattice).round(6)])[:count]
    legs = np.where(kinds[chosen, None] == 1, 1, -1) * np.exp(2j * np.pi / 3 * np.arange(3))
    flat = lattice[chosen, None] + np.column_stack([np.zeros(count), legs])
    polar, azimuth = np.abs(flat) / radius, np.angle(flat)
    targets = radius * np.stack(
        [np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)], axis=-1
    )
    return _fitted(shape.sites[:4], targets)


def _anticlockwise(vertices: Floats, v: int, around: list[int]) -> list[int]:
    a, b, c = vertices[around]
    return around if np.cross(b - a, c - a) @ vertices[v] > 0 else around[::-1]


def _fitted(body: Floats, targets: Floats) -> Poses:
    """Return the rigid motions that take the `body` points closest to each row of `targets`."""
    centres = targets.mean(axis=1)
    left, _, right = np.linalg.svd(np.einsum("nki,kj->nij", targets, body - body.mean(axis=0)))
    left[:, :, 2] *= np.linalg.det(left @ right)[:, None]
    turns = Rotation.from_matrix(left @ right)
    return Poses(centres - turns.apply(body.mean(axis=0)), turns)
