"""A strip of meshless membrane, whose pull gives the edge tension."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import meshless
from pyclathrin.models.meshless.membrane import Material
from pyclathrin.system import System

SECONDS = 35
MODELS = [meshless.Membrane]


class Knobs(Material):
    n: Count = Field(default=600, description="number of particles")
    length: Positive = Field(default=30.0, description="length of the strip, in sigma")
    seed: Natural


def build(knobs: Knobs) -> System:
    return meshless.strip(**knobs.model_dump())
