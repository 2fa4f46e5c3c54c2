"""Rigid triskelia on the vertices of a cage graph, brought to a minimum of their energy."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from pyclathrin import polyhedra
from pyclathrin.arrays import Floats, Ints
from pyclathrin.canonical import planar_form
from pyclathrin.models.patchy import contacts, tables

BEADS_PER_TRISKELION = len(tables.BEAD_TYPES)
CONTACT_RADIUS = tables.CORE_RANGE / 2
ARM = 2.0  # turns are scaled by about the radius of gyration, to be as stiff as shifts

# Bead positions and rotation matrices -> energy, bead forces, bead torques
Potential = Callable[[Floats, Floats], tuple[float, Floats, Floats]]


class Poses(NamedTuple):
    hubs: Floats
    rotations: Rotation
    energy: float = np.nan


def relaxed_cage(rotation: polyhedra.Rotation) -> Poses:
    """Return the better of the graph's two mirror images: the triskelion is chiral."""
    shape = polyhedra.rough_shape(rotation)
    images = [shape]
    if planar_form(rotation).chiral:
        images.append(-shape)
    return min((_assemble(rotation, image) for image in images), key=lambda poses: poses.energy)


def _assemble(rotation: polyhedra.Rotation, shape: Floats) -> Poses:
    # Leg k of a hub runs to its neighbour k; the legs turn anticlockwise about the inward axis.
    neighbours = np.array(rotation)
    edges = shape[neighbours] - shape[:, None]
    if np.einsum("ikx,ix->", np.cross(edges, np.roll(edges, -1, axis=1)), shape) > 0:
        neighbours, edges = neighbours[:, ::-1], edges[:, ::-1]

    # Two linked legs are related by a half turn about the midpoint of their linking sites.
    to_neighbours = sum(_sites_at_rest(patch) for patch in tables.LINKING_PATCHES)
    spacing = np.linalg.norm(to_neighbours) / np.linalg.norm(edges) * np.sqrt(len(edges))
    fits = [Rotation.align_vectors(own, to_neighbours)[0] for own in edges]
    start = Poses(spacing * shape, Rotation.concatenate(fits))
    return _relax(_relax(start, _site_springs(neighbours), 1e-3), _true_energy, 1e-6)


def _bead(patch: str, leg: Ints) -> Ints:
    return 4 * leg + tables.BEADS.index(patch[0])


def _sites_at_rest(patch: str) -> Floats:
    beads = _bead(patch, np.arange(3))
    directions = tables.REST_ROTATIONS[beads].apply(tables.unit(tables.PATCHES[patch]))
    return np.asarray(tables.REST_POSITIONS[beads] + CONTACT_RADIUS * directions)


def _site_springs(neighbours: Ints) -> Potential:
    """Return springs between the linking sites that face each other across each edge."""
    hubs, legs = np.indices(neighbours.shape).reshape(2, -1)
    partners = neighbours.ravel()
    partner_legs = np.argmax(neighbours[partners] == hubs[:, None], axis=1)
    first, second = tables.LINKING_PATCHES
    i = BEADS_PER_TRISKELION * hubs + _bead(first, legs)
    j = BEADS_PER_TRISKELION * partners + _bead(second, partner_legs)

    def springs(positions: Floats, rotations: Floats) -> tuple[float, Floats, Floats]:
        arm_i = CONTACT_RADIUS * rotations[i] @ tables.unit(tables.PATCHES[first])
        arm_j = CONTACT_RADIUS * rotations[j] @ tables.unit(tables.PATCHES[second])
        gap = positions[j] + arm_j - positions[i] - arm_i
        forces, torques = np.zeros((2, *positions.shape))
        forces[i], torques[i] = gap, np.cross(arm_i, gap)
        forces[j], torques[j] = -gap, np.cross(gap, arm_j)
        return float(np.sum(gap**2)) / 2, forces, torques

    return springs


def _true_energy(positions: Floats, rotations: Floats) -> tuple[float, Floats, Floats]:
    molecules = np.arange(len(positions)) // BEADS_PER_TRISKELION
    beads = np.resize(tables.BEAD_TYPES, len(positions))
    pairs = contacts.close_pairs(positions, molecules, tables.CUTOFF, None)
    forces, torques = np.zeros((2, *positions.shape))

    def add(totals: Floats, indices: Ints, values: Floats) -> None:
        for axis in range(3):
            totals[:, axis] += np.bincount(indices, values[:, axis], len(totals))

    i, j = pairs.T
    energies, on_i = contacts.repulsion(positions[j] - positions[i])
    energy = energies.sum()
    add(forces, i, on_i)
    add(forces, j, -on_i)
    for patches in tables.ATTRACTING_PATCHES:
        i, j = contacts.pairs_with(patches, pairs, beads).T
        found = contacts.attraction(
            patches, positions[j] - positions[i], rotations[i], rotations[j]
        )
        energy += found.energy.sum()
        add(forces, i, found.force)
        add(forces, j, -found.force)
        add(torques, i, found.torque_i)
        add(torques, j, found.torque_j)
    return float(energy), forces, torques


def _relax(start: Poses, potential: Potential, tolerance: float) -> Poses:
    """Minimise over shifts and Gibbs vectors, tan(angle / 2) axis, of whole triskelia."""

    def moved(flat: Floats) -> tuple[Floats, Rotation, Floats]:
        shifts, turns = flat.reshape(2, -1, 3)
        gibbs = turns / (2 * ARM)
        turn = Rotation.from_quat(np.column_stack([gibbs, np.ones(len(gibbs))]))
        return start.hubs + shifts, turn * start.rotations, gibbs

    def energy_and_gradient(flat: Floats) -> tuple[float, Floats]:
        hubs, rotations, gibbs = moved(flat)
        positions, matrices = tables.beads_of(hubs, rotations)
        energy, forces, torques = potential(positions, matrices)
        by_body = (len(hubs), -1, 3)
        forces = forces.reshape(by_body)
        arms = positions.reshape(by_body) - hubs[:, None]
        torque = (torques.reshape(by_body) + np.cross(arms, forces)).sum(axis=1)
        scale = ARM * (1 + np.sum(gibbs**2, axis=1, keepdims=True))
        by_turn = (torque - np.cross(gibbs, torque)) / scale
        return energy, -np.concatenate([forces.sum(axis=1), by_turn]).ravel()

    options = {"gtol": tolerance, "ftol": tolerance**2, "maxiter": 5000}
    found = minimize(
        energy_and_gradient,
        np.zeros(6 * len(start.hubs)),
        jac=True,
        method="L-BFGS-B",
        options=options,
    )
    return Poses(*moved(found.x)[:2], float(found.fun))
