"""Moves vertices along a surface and flips edges, until the edges have nearly one length."""

from typing import NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.surface.edits import diamonds, flipped, spare_degrees
from pyclathrin.surface.graphs import summed_by
from pyclathrin.surface.projection import Guide
from pyclathrin.surface.record import Surface

STEPS = 12  # between updates of the anchors and the close pairs
RATE, MOMENTUM = 0.3, 0.7
MARGIN = 0.06  # springs aim this share of the band inside it, so that they get there in finite time


class Band(NamedTuple):
    """The allowed distances, in units of the mean edge."""

    shortest: float
    longest: float


class Faults(NamedTuple):
    long_edges: Ints
    close_pairs: Ints
    low_degrees: Ints

    @property
    def total(self) -> int:
        return sum(map(len, self))


def faults(mesh: Surface, band: Band) -> Faults:
    mean = mesh.edge_lengths.mean()
    return Faults(
        mesh.edges[mesh.edge_lengths > band.longest * mean],
        mesh.tree(mesh.vertices).query_pairs(band.shortest * mean, output_type="ndarray"),
        np.flatnonzero(spare_degrees(mesh) < 0),
    )


def tightened(mesh: Surface, guide: Guide, band: Band, hold: float, rounds: int) -> Surface:
    """Move only the vertices whose distances are outside the band, and those that they push.

    Each step takes a vertex the share `hold` of the way back to the guide.
    """
    counts = []
    for _ in range(rounds):
        counts.append(faults(mesh, band).total)
        if counts[-1] == 0 or (len(counts) > 4 and min(counts[-4:]) >= 0.9 * min(counts[:-4])):
            break
        mesh = _sprung(mesh, guide, band, hold)
        mesh = flipped(mesh, _gain_in_length(mesh, band))
    return mesh


def evened(mesh: Surface, guide: Guide) -> Surface:
    """Flip towards round triangles, and move each vertex to the middle of the area round it."""
    for _ in range(3):
        mesh = flipped(mesh, _gain_in_shape(mesh))
    anchors, count = guide(mesh), len(mesh.vertices)
    mesh = mesh.moved(anchors.feet)
    for _ in range(4):
        sides, corners = mesh.side_vectors, mesh.triangles.ravel()
        weights = np.repeat(np.linalg.norm(mesh.vector_areas, axis=1), 3) + 1e-300
        to_centres = (sides - sides[:, [2, 0, 1]]).reshape(-1, 3) / 3
        moves = summed_by(corners, weights[:, None] * to_centres, count)
        moves /= np.bincount(corners, weights)[:, None]
        along = mesh.vectors(rim := mesh.boundary_edges)
        pulls = summed_by(rim.T.ravel(), np.vstack([along, -along]), count) / 4
        vertices = mesh.vertices + np.where(mesh.on_boundary[:, None], pulls, moves)
        mesh = mesh.moved(vertices - anchors.offsets(vertices))
    return mesh


def _sprung(mesh: Surface, guide: Guide, band: Band, hold: float) -> Surface:
    mean, count = mesh.edge_lengths.mean(), len(mesh.vertices)
    margin = MARGIN * (band.longest - band.shortest)
    low, high = (band.shortest + margin) * mean, (band.longest - margin) * mean
    near = mesh.tree(mesh.vertices).query_pairs(1.25 * low, output_type="ndarray")
    near = near[~np.isin(near @ [count, 1], mesh.edges @ [count, 1])]
    pairs = np.vstack([mesh.edges, near])
    first, second = pairs.T.copy()
    highs = np.repeat([high, np.inf], [len(mesh.edges), len(near)])
    anchors, vertices, velocities = guide(mesh), mesh.vertices, np.zeros((count, 3))
    for _ in range(STEPS):
        vectors = mesh.nearest(vertices.take(second, axis=0) - vertices.take(first, axis=0))
        lengths = np.sqrt(np.einsum("ix,ix->i", vectors, vectors)) + 1e-12 * mean
        excess = lengths - np.clip(lengths, low, highs)
        taut = np.flatnonzero(excess)
        pulls = vectors[taut] * (excess[taut] / lengths[taut])[:, None]
        forces = summed_by(pairs[taut].T.ravel(), np.vstack([pulls, -pulls]), count)
        velocities = MOMENTUM * velocities + RATE * forces
        vertices = vertices + velocities
        vertices -= hold * anchors.offsets(vertices)
    return mesh.moved(vertices)


def _gain_in_length(mesh: Surface, band: Band) -> Floats:
    """Flip long edges for shorter ones, and any edge that gives a vertex the degree it lacks."""
    across, lengths = diamonds(mesh)[:, 2:], mesh.edge_lengths
    gain = 1 - np.linalg.norm(mesh.vectors(across), axis=1) / (lengths + 1e-9 * lengths.mean())
    lacking = (spare_degrees(mesh)[across] < 0).any(axis=1)
    too_long = lengths > band.longest * lengths.mean()
    return np.asarray(np.where(lacking, 2 + gain, gain * too_long))


def _gain_in_shape(mesh: Surface) -> Floats:
    """Delaunay's rule, with a bias towards the degrees of a flat lattice."""
    corners, sides = diamonds(mesh), mesh.side_vectors
    cosines = -np.einsum("fkx,fkx->fk", sides[:, [1, 2, 0]], sides[:, [2, 0, 1]]).ravel()
    facing = np.arctan2(np.repeat(2 * np.linalg.norm(mesh.vector_areas, axis=1), 3), cosines)
    surplus = (mesh.degrees - np.where(mesh.on_boundary, 4, 6))[corners] @ [1, 1, -1, -1] - 2
    return np.asarray(facing[mesh.edge_sides].sum(axis=1) - np.pi + 0.2 * surplus)
