"""The rigid triskelion and AP2 of Giani, den Otter and Briels (2017), in bulk or at a membrane."""

from pyclathrin.models.segmented import theory, units
from pyclathrin.models.segmented.builders import (
    bulk,
    cage,
    cap,
    from_poses,
    lattice,
    membrane,
    seed_coat,
)
from pyclathrin.models.segmented.proteins import Adaptors, Proteins

MODEL = Proteins

__all__ = [
    "Adaptors",
    "Proteins",
    "bulk",
    "cage",
    "cap",
    "from_poses",
    "lattice",
    "membrane",
    "seed_coat",
    "theory",
    "units",
]
