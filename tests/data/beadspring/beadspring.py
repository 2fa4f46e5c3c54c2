"""Chains of soft beads, with harmonic bonds and angles."""

import numpy as np

import pyclathrin as pc
from pyclathrin.model import Coefficients, Component, Model, ParticleType, Positive


class Chains(Model):
    bond_labels = ("spring",)
    angle_labels = ("hinge",)

    spring: Positive = 30.0
    hinge: Positive = 3.0
    softness: Positive = 7.0
    reach: Positive = 1.3

    def particle_types(self):
        return [ParticleType("bead", mass=2.0, diameter=0.8)]

    def pair_coefficients(self, name, other):
        if other.name != name:
            return []
        return [
            Coefficients((f"{name}_bead",) * 2, f"soft {self.reach}", f"{self.softness}", "soft")
        ]

    def bond_coefficients(self, name):
        return [Coefficients((f"{name}_spring",), "harmonic", f"{self.spring} 0.9", "stretch")]

    def angle_coefficients(self, name):
        return [Coefficients((f"{name}_hinge",), "harmonic", f"{self.hinge} 150", "bend")]


def chains(box=12.0, **parameters):
    """Return four zigzags of five beads, which cross the box's boundary and its middle."""
    zigzag = np.array([[k - 2.0, 0.3 * (k % 2), 0] for k in range(5)])
    starts = np.array([[0, 1, 1], [0, 2, 1.2], [box / 2, 3, 3], [box / 2, 3, 4]])
    return pc.System.at_rest(
        Component("chains", Chains.parse(parameters)),
        box,
        (starts[:, None] + zigzag).reshape(-1, 3),
        types=[0] * 5,
        bonds=[(k, k + 1, 0) for k in range(4)],
        angles=[(k, k + 1, k + 2, 0) for k in range(3)],
    )
