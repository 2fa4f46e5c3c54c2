"""A vesicle with stiff, flat inclusions, which gather and flatten it."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import meshless
from pyclathrin.models.meshless.builders import Start
from pyclathrin.models.meshless.membrane import Material, OsmoticPressure
from pyclathrin.system import System

SECONDS = 65
MODELS = [meshless.Membrane]


class Knobs(Material):
    k_r: Positive = Field(default=8.0, description="stiffness of the inclusions over k_mb")
    n: Count = Field(default=2400, description="number of particles")
    inclusions: Natural = Field(default=400, description="number of inclusions")
    start: Start = Field(default="mixed", description="mixed, or assembled in two caps")
    osmotic_pressure: OsmoticPressure = 0.0
    seed: Natural


def build(knobs: Knobs) -> System:
    return meshless.vesicle(**knobs.model_dump())
