"""The three kinds of mesh. Each is a bending term, with the tethers that it was measured with."""

import math
from typing import NamedTuple


class Wall(NamedTuple):
    """Matthews 2013, Eqs. 3 and 4."""

    strength: float
    onset: float
    limit: float


TETHER = Wall(80.0, 1.15, 1.33)
REPULSION = Wall(80.0, 0.85, 0.67)

# Giani 2017, Table II
FENE_STIFFNESS, FENE_LENGTH, FENE_RANGE = 100.0, 0.5, 0.8
WCA_STRENGTH, WCA_DIAMETER = 10.0, 0.35


class Network(NamedTuple):
    edge: float  # the usual length
    shortest: float  # of a mesh to start from
    longest: float
    limit: float  # where a tether breaks
    mass: float
    fewest_edges: int  # that flips leave a vertex
    area_stiffness: float
    sigma_nm: float  # that of the paper's triskelia

    @property
    def triangle(self) -> float:
        """The usual area."""
        return math.sqrt(3) / 4 * self.edge**2


WALLED = Network(
    1.0, 0.74, 1.26, TETHER.limit, mass=5.0, fewest_edges=3, area_stiffness=1.0, sigma_nm=6.5
)
# Giani's vertices are Brownian; this mass suits the time step of the other models.
SPRUNG = Network(
    FENE_LENGTH,
    0.36,
    0.75,
    FENE_LENGTH + FENE_RANGE,
    mass=1.0,
    fewest_edges=5,
    area_stiffness=0.0,
    sigma_nm=17.0,
)


class Kind(NamedTuple):
    network: Network
    modulus: float  # the default
    # The bending rigidity is slope * modulus + offset: calibrated, but for Helfrich.
    slope: float
    offset: float
    e_frame: float | None = None  # calibrated: it makes a framed sheet tensionless


KINDS = {
    "dihedral": Kind(WALLED, 8 * math.sqrt(3), 0.904, -1.13, e_frame=1.5),
    "laplacian": Kind(SPRUNG, 10.0, 1.05, -1.32),
    "helfrich": Kind(WALLED, 20.0, 1.0, 0.0),
}
