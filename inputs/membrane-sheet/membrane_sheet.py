"""A flat meshless membrane that undulates at a set tension."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural
from pyclathrin.models import meshless
from pyclathrin.models.meshless.membrane import Material
from pyclathrin.system import System

SECONDS = 55
MODELS = [meshless.Membrane]


class Knobs(Material):
    n: Count = Field(default=1600, description="number of particles")
    rods: Natural = Field(default=0, description="number of rods, of ten particles each")
    inclusions: Natural = Field(default=0, description="number of inclusions")
    seed: Natural


def build(knobs: Knobs) -> System:
    return meshless.sheet(**knobs.model_dump())
