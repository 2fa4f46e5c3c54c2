"""Rigid triskelia on the vertices of a cage graph, brought to a minimum of their energy."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.cage_graphs.canonical import planar_form
from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.patchy.shape import Shape

BEADS_PER_TRISKELION = len(tables.BEAD_TYPES)
CONTACT_RADIUS = tables.CORE_RANGE / 2
ARM = 2.0  # turns are scaled by about the radius of gyration, to be as stiff as shifts

Sites = dict[str, Floats]  # by patch: its direction and twist vector, in its bead's frame


class Response(NamedTuple):
    energy: float
    forces: Floats  # on each bead
    torques: Floats
    by_sites: Sites  # the gradient of the energy


Potential = Callable[[Floats, Floats], Response]  # of bead positions and rotation matrices


class Poses(NamedTuple):
    hubs: Floats
    rotations: Rotation
    energy: float = np.nan


def relaxed_cage(rotation: polyhedra.Rotation, shape: Shape) -> Poses:
    """Return the better of the graph's two mirror images: the triskelion is chiral."""
    hands = [assemble(rotation, vertices, shape) for vertices in mirror_images(rotation)]
    return min(hands, key=lambda poses: poses.energy)


def mirror_images(rotation: polyhedra.Rotation) -> list[Floats]:
    vertices = polyhedra.rough_shape(rotation)
    return [vertices, -vertices] if planar_form(rotation).chiral else [vertices]


def assemble(rotation: polyhedra.Rotation, vertices: Floats, shape: Shape) -> Poses:
    start, neighbours = on_vertices(rotation, vertices, shape)
    drawn_together = _relax(start, shape, _site_springs(neighbours, shape), 1e-3)
    return _relax(drawn_together, shape, partial(true_energy, sites_of(shape)), 1e-6)


def on_vertices(rotation: polyhedra.Rotation, vertices: Floats, shape: Shape) -> tuple[Poses, Ints]:
    """Return triskelia with their legs along the edges, and the hub to which each leg runs."""
    # The legs turn anticlockwise about the inward axis.
    neighbours = np.array(rotation)
    edges = vertices[neighbours] - vertices[:, None]
    if np.einsum("ikx,ix->", np.cross(edges, np.roll(edges, -1, axis=1)), vertices) > 0:
        neighbours, edges = neighbours[:, ::-1], edges[:, ::-1]

    spans = to_neighbours(shape)
    spacing = np.linalg.norm(spans) / np.linalg.norm(edges) * np.sqrt(len(edges))
    fits = [Rotation.align_vectors(own, spans)[0] for own in edges]
    return Poses(spacing * vertices, Rotation.concatenate(fits)), neighbours


def to_neighbours(shape: Shape) -> Floats:
    """Two linked legs are related by a half turn about the midpoint of their linking sites."""
    return np.asarray(sum(_sites_at_rest(patch, shape) for patch in tables.LINKING_PATCHES))


def sites_of(shape: Shape) -> Sites:
    return {patch: shape.site(patch) for patch in tables.PATCHES}


def _bead(patch: str, leg: Ints) -> Ints:
    return 4 * leg + tables.BEADS.index(patch[0])


def _sites_at_rest(patch: str, shape: Shape) -> Floats:
    beads = _bead(patch, np.arange(3))
    directions = shape.rest_rotations[beads].apply(shape.site(patch)[0])
    return np.asarray(shape.rest_positions[beads] + CONTACT_RADIUS * directions)


def _site_springs(neighbours: Ints, shape: Shape) -> Potential:
    """Return springs between the linking sites that face each other across each edge."""
    hubs, legs = np.indices(neighbours.shape).reshape(2, -1)
    partners = neighbours.ravel()
    partner_legs = np.argmax(neighbours[partners] == hubs[:, None], axis=1)
    first, second = tables.LINKING_PATCHES
    i = BEADS_PER_TRISKELION * hubs + _bead(first, legs)
    j = BEADS_PER_TRISKELION * partners + _bead(second, partner_legs)

    def springs(positions: Floats, rotations: Floats) -> Response:
        arm_i = CONTACT_RADIUS * rotations[i] @ shape.site(first)[0]
        arm_j = CONTACT_RADIUS * rotations[j] @ shape.site(second)[0]
        gap = positions[j] + arm_j - positions[i] - arm_i
        forces, torques = np.zeros((2, *positions.shape))
        forces[i], torques[i] = gap, np.cross(arm_i, gap)
        forces[j], torques[j] = -gap, np.cross(gap, arm_j)
        return Response(float(np.sum(gap**2)) / 2, forces, torques, {})

    return springs


def true_energy(sites: Sites, positions: Floats, rotations: Floats) -> Response:
    molecules = np.arange(len(positions)) // BEADS_PER_TRISKELION
    beads = np.resize(tables.BEAD_TYPES, len(positions))
    pairs = contacts.close_pairs(positions, molecules, tables.CUTOFF, None)
    forces, torques = np.zeros((2, *positions.shape))
    by_sites = {}

    def add(totals: Floats, indices: Ints, values: Floats) -> None:
        for axis in range(3):
            totals[:, axis] += np.bincount(indices, values[:, axis], len(totals))

    i, j = pairs.T
    energies, on_i = contacts.repulsion(positions[j] - positions[i])
    energy = energies.sum()
    add(forces, i, on_i)
    add(forces, j, -on_i)
    for patches in tables.ATTRACTING_PATCHES:
        i, j = ends = contacts.pairs_with(patches, pairs, beads).T
        in_lab = [
            sites[p] @ rotations[own].swapaxes(1, 2) for p, own in zip(patches, ends, strict=True)
        ]
        found = contacts.attraction(positions[j] - positions[i], *in_lab)
        energy += found.energy.sum()
        add(forces, i, found.force)
        add(forces, j, -found.force)
        for patch, own, site, gradient in zip(patches, ends, in_lab, found[2:], strict=True):
            add(torques, own, np.cross(gradient, site).sum(axis=1))
            by_sites[patch] = (gradient @ rotations[own]).sum(axis=0)
    return Response(float(energy), forces, torques, by_sites)


def moved(start: Poses, coordinates: Floats) -> Poses:
    """Apply a shift and a scaled Gibbs vector, tan(angle / 2) axis, to each triskelion."""
    shifts, turns = coordinates.reshape(2, -1, 3)
    turn = Rotation.from_quat(np.column_stack([turns / (2 * ARM), np.ones(len(turns))]))
    return Poses(start.hubs + shifts, turn * start.rotations)


def by_coordinates(coordinates: Floats, positions: Floats, response: Response) -> Floats:
    """Return the gradient of the energy by the coordinates of `moved`."""
    gibbs = coordinates.reshape(2, -1, 3)[1] / (2 * ARM)
    by_body = (len(gibbs), -1, 3)
    forces, beads = response.forces.reshape(by_body), positions.reshape(by_body)
    torque = (response.torques.reshape(by_body) + np.cross(beads - beads[:, :1], forces)).sum(
        axis=1
    )
    scale = ARM * (1 + np.sum(gibbs**2, axis=1, keepdims=True))
    return -np.concatenate([forces.sum(axis=1), (torque - np.cross(gibbs, torque)) / scale]).ravel()


def descend(
    function: Callable[[Floats], tuple[float, Floats]], count: int, tolerance: float
) -> tuple[Floats, float]:
    """Return the minimum next to `count` zeros, of a function that also gives its gradient."""
    options = {"gtol": tolerance, "ftol": tolerance**2, "maxiter": 5000}
    found = minimize(function, np.zeros(count), jac=True, method="L-BFGS-B", options=options)
    return found.x, float(found.fun)


def _relax(start: Poses, shape: Shape, potential: Potential, tolerance: float) -> Poses:
    def energy_and_gradient(coordinates: Floats) -> tuple[float, Floats]:
        positions, matrices = shape.beads_of(*moved(start, coordinates)[:2])
        response = potential(positions, matrices)
        return response.energy, by_coordinates(coordinates, positions, response)

    coordinates, energy = descend(energy_and_gradient, 6 * len(start.hubs), tolerance)
    return moved(start, coordinates)._replace(energy=energy)
