"""A Helfrich vesicle with too little volume for a sphere, which becomes a discocyte."""

from typing import Literal

from pydantic import Field

from pyclathrin.core.parameters import Count, Positive
from pyclathrin.models import triangulated
from pyclathrin.system import System

SECONDS = 60
MODELS = [triangulated.Membrane]


class Knobs(triangulated.Bending):
    bending: triangulated.BendingKind = Field(
        default="helfrich", description="dihedral, laplacian or helfrich"
    )
    n: Count = Field(default=1500, description="number of vertices")
    reduced_volume: Positive = Field(
        default=0.62, description="volume over that of a sphere of the same area"
    )
    start: Literal["oblate", "prolate"] = Field(default="oblate", description="oblate or prolate")


def build(knobs: Knobs) -> System:
    return triangulated.vesicle(**knobs.model_dump())
