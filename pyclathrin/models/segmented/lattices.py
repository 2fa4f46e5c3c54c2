"""Poses of triskelia on a given lattice of hubs: closed cages and open patches."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import lattices, polyhedra
from pyclathrin.core.arrays import Floats
from pyclathrin.models.segmented.geometry import Shape

FITTING_ROUNDS = 60
SEED_RADIUS = 6.0  # of curvature, in sigma: low enough for tethers to reach a flat membrane


class Poses(NamedTuple):
    hubs: Floats
    turns: Rotation

    def points(self, body: Floats) -> Floats:
        """Return each of the `body` points of each triskelion, as an array (N, points, 3)."""
        return np.asarray(
            self.hubs[:, None] + np.einsum("nij,kj->nki", self.turns.as_matrix(), body)
        )


def cage_poses(rotation: polyhedra.Rotation, shape: Shape) -> Poses:
    """Return the poses in which hubs, knees and ankles meet most closely at a cage's vertices."""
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
    """Return a honeycomb on top of a sphere, whose radius may be infinite."""
    comb = lattices.honeycomb(count)
    flat = comb.hubs[:, None] + np.column_stack([np.zeros(count), comb.legs])
    return _on_sphere(flat, radius, shape)


def cap_poses(count: int, cage: str | int | nx.Graph, shape: Shape) -> Poses:
    """Return the top of a cage."""
    rotation = polyhedra.cage_of(cage)
    whole = cage_poses(rotation, shape)
    members, upright = lattices.cap(rotation, whole.hubs, count)
    return Poses(upright.apply(whole.hubs[members]), upright * whole.turns[members])


def seed_poses(shape: Shape) -> Poses:
    """Return the paper's seed: 24 triskelia that close one pentagon and four hexagons."""
    rotation = polyhedra.cage_of("truncated-icosahedron")
    faces = sorted(map(set, polyhedra.faces(rotation)), key=len)
    beside = [face for face in faces[1:] if face & faces[0]]
    members = sorted(faces[0].union(*beside[:4]))
    whole = cage_poses(rotation, shape)
    for hub in np.argsort(-(whole.hubs @ whole.hubs[members].mean(axis=0)).round(3), kind="stable"):
        # With a single link it closes no further ring.
        if len(members) < 24 and hub not in members and len({*rotation[hub]} & {*members}) == 1:
            members.append(int(hub))
    upright = Rotation.align_vectors([0, 0, 1], whole.hubs[members].mean(axis=0))[0]
    joints = upright.apply(whole.points(shape.sites[:4])[members].reshape(-1, 3)).reshape(-1, 4, 3)
    # The same distances from the pole, on a larger sphere.
    flat = joints[..., 0] + 1j * joints[..., 1]
    arcs = np.linalg.norm(joints, axis=2) * np.arctan2(np.abs(flat), joints[..., 2])
    return _on_sphere(arcs * np.exp(1j * np.angle(flat)), SEED_RADIUS, shape)


def _on_sphere(flat: NDArray[np.complex128], radius: float, shape: Shape) -> Poses:
    """Return the poses whose hubs and knees, (N, 4) in a plane, are wrapped round a sphere."""
    polar = np.abs(flat) / radius
    across = flat * np.sinc(polar / np.pi)
    drop = np.abs(flat) * np.sin(polar / 2) * np.sinc(polar / (2 * np.pi))
    return _fitted(shape.sites[:4], np.stack([across.real, across.imag, -drop], axis=-1))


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
