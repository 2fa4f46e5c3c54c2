"""Fluid triangulated membranes: those of Matthews 2013 and Giani 2017, and a Helfrich surface."""

from pyclathrin.models.triangulated.builders import (
    framed_sheet,
    from_mesh,
    sheet,
    torus,
    tube,
    vesicle,
)
from pyclathrin.models.triangulated.membrane import Membrane

MODEL = Membrane

__all__ = ["Membrane", "framed_sheet", "from_mesh", "sheet", "torus", "tube", "vesicle"]
