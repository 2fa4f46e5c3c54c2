"""Fluid triangulated membranes: those of Matthews 2013 and Giani 2017, and a Helfrich surface."""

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
