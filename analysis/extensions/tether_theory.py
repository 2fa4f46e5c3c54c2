"""What is expected of a tether, in closed form or by quadrature. Energies are in kT."""

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.models.meshless import Membrane
from pyclathrin.models.meshless.membrane import (
    AREA_PER_PARTICLE,
    CUTOFF,
    ROD_BEADS,
    ROD_BENDING,
    ROD_BOND_LENGTH,
)

DIRECTIONS = 360


def force(rigidity: float, tension: Floats) -> Floats:
    return 2 * np.pi * np.sqrt(2 * rigidity * tension)


def radius(rigidity: float, tension: Floats) -> Floats:
    return np.asarray(np.sqrt(rigidity / (2 * tension)))


def langmuir(potential: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-potential)))


def inclusion_gain(rigidity: float, c_iso: float, curvature: float) -> float:
    """Return how much a lone inclusion, as stiff as the membrane, gains from a rise in c1 + c2.

    It is the cross term of κ (c1 + c2 - C0)² / 2 over one particle, with C0 = c_iso as in
    Noguchi (2016). It adds to the logarithm of the odds that a site is taken.
    """
    return rigidity * AREA_PER_PARTICLE * c_iso * curvature


def enrichment(gain: float, sheet_coverage: float) -> float:
    """Return the ratio of the coverages where the odds are exp(`gain`) times those of the sheet."""
    return float(1 / (sheet_coverage + (1 - sheet_coverage) * np.exp(-gain)))


def rod_enrichment(model: Membrane, tether_radius: float) -> float:
    """Return the weight of a lone rod on a rigid cylinder, over that on a rigid plane."""
    return _rod_weight(model, 1 / tether_radius) / _rod_weight(model, 0.0)


def _rod_weight(model: Membrane, curvature: float) -> float:
    """Sum over the directions of all bonds, by a transfer matrix; the directors are normals."""
    length = ROD_BOND_LENGTH
    angles = 2 * np.pi * np.arange(DIRECTIONS) / DIRECTIONS  # from the way round the cylinder
    splay = length * curvature * np.cos(angles) ** 2
    twist = length * curvature * np.cos(angles) * np.sin(angles)
    # Tilt and bend of a bonded pair, less those of the two lipids that it replaces.
    plain = 1.5 * splay**2 + twist**2
    bonded = model.k_r * (plain - 4 * model.c_rod * splay + 4 * model.c_rod**2)
    weight = np.exp((length / 1.5) ** 2 / ((length / CUTOFF) ** 4 - 1))
    bond = np.exp(-model.stiffness / 2 * weight * (bonded - plain))

    cosines = np.cos(angles[:, None] - angles) * np.cos((splay[:, None] + splay) / 2)
    joint = np.exp(-ROD_BENDING / 2 * (cosines - 1 + (length * model.c_rod) ** 2 / 2) ** 2)
    chains = bond
    for _ in range(ROD_BEADS - 2):
        chains = bond * (joint @ chains)
    return float(chains.sum())
