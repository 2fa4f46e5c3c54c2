"""Fluid triangulated membranes: those of Matthews 2013 and Giani 2017, and a Helfrich surface.

Tethers join vertices into triangles, and flips of the tethers make the membrane fluid. Lengths are
in σ and energies in kT. Every builder takes the parameters of `Membrane`. `BendingKind` is the type
of the parameter `bending`: "dihedral", "laplacian" or "helfrich".
"""

from pyclathrin.models.triangulated.builders import (
    framed_sheet,
    from_mesh,
    sheet,
    torus,
    tube,
    vesicle,
)
from pyclathrin.models.triangulated.membrane import Bending, BendingKind, Membrane

MODEL = Membrane

__all__ = [
    "Bending",
    "BendingKind",
    "Membrane",
    "framed_sheet",
    "from_mesh",
    "sheet",
    "torus",
    "tube",
    "vesicle",
]
