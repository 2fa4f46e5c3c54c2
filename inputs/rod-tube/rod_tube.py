"""A membrane tube with curved protein rods, which turn from along the tube to round it."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import meshless
from pyclathrin.models.meshless.builders import TubeStart
from pyclathrin.models.meshless.membrane import Material
from pyclathrin.system import System

SECONDS = 70
MODELS = [meshless.Membrane]


class Knobs(Material):
    k_r: Positive = Field(default=12.0, description="stiffness of rods and inclusions over k_mb")
    c_rod: float = Field(default=0.2, description="curvature of a rod, in 1/sigma")
    n: Count = Field(default=2400, description="number of particles")
    length: Positive = Field(default=48.0, description="length of the tube, in sigma")
    rods: Natural = Field(default=40, description="number of rods")
    inclusions: Natural = Field(default=0, description="number of inclusions")
    start: TubeStart = Field(
        default="mixed",
        description="mixed, assembled in two stripes, or gathered in half of their length",
    )
    seed: Natural


def build(knobs: Knobs) -> System:
    return meshless.tube(**knobs.model_dump())
