"""Ways to change a system."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import wrap


def rotations_of(system):
    return Rotation.from_quat(system.quaternions, scalar_first=True)


def placed(system, unwrapped, rotations=None, box=None):
    box = system.box if box is None else np.asarray(box, dtype=float)
    positions, images = wrap(unwrapped, box)
    turned = system.quaternions if rotations is None else rotations.as_quat(scalar_first=True)
    return replace(system, box=box, positions=positions, images=images, quaternions=turned)


def moved(system, shifts=0.0, turns=(0, 0, 0)):
    turned = Rotation.from_rotvec(turns) * rotations_of(system)
    return placed(system, system.unwrapped + shifts, turned)


def jiggled(system, shift, turn, seed=0):
    shifts, turns = np.random.default_rng(seed).normal(size=(2, len(system), 3))
    return moved(system, shift * shifts, turn * turns)


def heated(system, seed=0):
    """With Maxwell velocities and angular momenta at kT = 1."""
    linear, angular = np.random.default_rng(seed).normal(size=(2, len(system), 3))
    return replace(
        system,
        velocities=linear / np.sqrt(system.masses)[:, None],
        angular_momenta=angular * np.sqrt(system.inertias)[:, None],
    )


def kinetic_energy(system):
    linear = system.masses @ np.sum(system.velocities**2, axis=1)
    return (linear + np.sum(system.angular_momenta**2, axis=1) @ (1 / system.inertias)) / 2


def relabelled(system, order):
    """Particle k of the result is particle order[k], and every bond lists its ends reversed."""
    per_particle = "types molecules positions images quaternions velocities angular_momenta"
    arrays = {name: getattr(system, name)[order] for name in per_particle.split()}
    new_index = np.argsort(order)
    return replace(
        system, bonds=new_index[system.bonds][:, ::-1], angles=new_index[system.angles], **arrays
    )
