"""Stochastic rotation dynamics in plain numpy, with cells and particle masses of 1."""

import numpy as np


def cell_of(positions, box):
    return np.ravel_multi_index((positions % box).astype(int).T, box, mode="wrap")


def cell_sums(cell, values):
    return np.column_stack([np.bincount(cell, column) for column in values.T])


def collide(cell, velocities, degrees, temperature, random):
    """Rotate about a random axis in each cell, and redraw the energy of its relative motion."""
    members = np.bincount(cell)
    mean = (cell_sums(cell, velocities) / np.maximum(members, 1)[:, None])[cell]
    relative = velocities - mean
    axes = random.normal(size=(len(members), 3))
    axis = (axes / np.linalg.norm(axes, axis=1)[:, None])[cell]
    along = axis * np.einsum("ij,ij->i", axis, relative)[:, None]
    angle = np.radians(degrees)
    rotated = along + np.cos(angle) * (relative - along) + np.sin(angle) * np.cross(axis, relative)
    energy = np.bincount(cell, np.einsum("ij,ij->i", relative, relative)) / 2
    wanted = random.gamma(1.5 * np.maximum(members - 1, 0), temperature)
    scale = np.sqrt(wanted / np.where(members > 1, energy, 1))
    return mean + scale[cell, None] * rotated


def sine_flow(box, force, collisions, seed, density=5, interval=0.1, degrees=90, temperature=1):
    """Return the flow's amplitude after each collision, under a force along x of sin(2 pi z/Lz)."""
    random, box = np.random.default_rng(seed), np.array(box)
    positions = random.uniform(size=(density * box.prod(), 3)) * box
    velocities = random.normal(scale=np.sqrt(temperature), size=positions.shape)
    sine = np.sin(2 * np.pi * positions[:, 2] / box[2])
    amplitudes = np.empty(collisions)
    for collision in range(collisions):
        velocities[:, 0] += 0.5 * interval * force * sine
        positions += interval * velocities
        sine = np.sin(2 * np.pi * positions[:, 2] / box[2])
        velocities[:, 0] += 0.5 * interval * force * sine
        cell = cell_of(positions + random.uniform(size=3), box)
        velocities = collide(cell, velocities, degrees, temperature, random)
        amplitudes[collision] = 2 * np.mean((velocities[:, 0] - velocities[:, 0].mean()) * sine)
    return amplitudes
