"""A vesicle covered with rods that suddenly curve, and tear it."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import meshless
from pyclathrin.models.meshless.membrane import Material
from pyclathrin.system import System

SECONDS = 95
MODELS = [meshless.Membrane]


class Knobs(Material):
    eps: Positive = Field(default=3.5, description="attraction in kT; it sets the edge tension")
    k_r: Positive = Field(default=8.0, description="stiffness of the rods over k_mb")
    n: Count = Field(default=2400, description="number of particles; the paper has 9600")
    rods: Natural = Field(default=192, description="number of rods, of ten particles each")
    seed: Natural


def build(knobs: Knobs) -> System:
    return meshless.vesicle(start="disordered", **knobs.model_dump())
