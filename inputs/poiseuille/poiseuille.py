"""Flow in a flat triangulated membrane, which gives its viscosity."""

from pydantic import Field

from pyclathrin.core.parameters import Count
from pyclathrin.models import triangulated
from pyclathrin.system import System

SECONDS = 50
MODELS = [triangulated.Membrane]


class Knobs(triangulated.Bending):
    n: Count = Field(default=1156, description="number of vertices")
    flip_every: Count = Field(default=20, description="steps between sweeps of flips")


def build(knobs: Knobs) -> System:
    return triangulated.sheet(boundary="fixed", **knobs.model_dump())
