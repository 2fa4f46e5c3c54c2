"""The adhesion per area between a sphere of beads and a smooth mesh, from their pair energy."""

from functools import cache

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from pyclathrin.models.patchy import contacts, tables

RADIUS, RIGIDITY = 3.0, 20.0  # of the sphere of beads in sigma, and kappa in kT
VERTEX_AREA = 3**0.5 / 2  # at which a vertex of pair_style mesh/contact has the weight 1


def wrapped_energy(depth: float) -> float:
    """Return the energy in kT of the sphere in a concentric membrane of the best radius R.

    That is −4πR²w. It outweighs the bending energy 8πκ once w passes 2κ/R².
    """
    distances = np.linspace(tables.CUTOFF, 0.8, 2000)
    along = np.outer(distances, [1, 0, 0])
    facing = np.tile([[1.0, 0, 0], [0, 0, 1]], (len(along), 1, 1))
    well = contacts.attraction(along, facing, facing * [-1, 1, 1]).energy
    energy = max(depth, 1) * contacts.repulsion(along)[0] + depth * well
    # The membrane has an area 2π r dr R / RADIUS at the distance r from a bead.
    rings = -cumulative_trapezoid(2 * np.pi * distances * energy, distances, initial=0)
    beads = round(4 * np.pi * RADIUS**2)
    return float((beads * rings * (RADIUS + distances) / RADIUS / VERTEX_AREA).min())


@cache
def well_depth(strength: float) -> float:
    """Return the adhesion of a bead in kT, at which w is `strength` times 2κ/R²."""
    wanted = -strength * 8 * np.pi * RIGIDITY
    return round(float(brentq(lambda depth: wrapped_energy(depth) - wanted, 0, 1000)), 4)
