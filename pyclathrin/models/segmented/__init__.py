"""The rigid triskelion and AP2 of Giani, den Otter and Briels (2017), in bulk or at a membrane.

A triskelion is one rigid particle whose legs have a knee, an ankle and a toe. An adaptor (AP2) has
three beads: a core, β1 and β2. A click is a bond that comes and goes: of a core to a node (a vertex
of the membrane), of β1 to a toe, or of β2 to an ankle. A chemostat exchanges molecules with a
reservoir.

Lengths are in σ = 17 nm, energies in kT and times in seconds. Every builder takes the parameters of
`Proteins`.
"""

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
