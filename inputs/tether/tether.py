"""A tether pulled from a meshless sheet at a set tension, with rods or inclusions to sort."""

import math
from typing import Self

from pydantic import Field, model_validator

from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.models import meshless
from pyclathrin.models.meshless.membrane import (
    AREA_PER_PARTICLE,
    RIGIDITY_OFFSET,
    RIGIDITY_SLOPE,
    Material,
)
from pyclathrin.models.meshless.tethers import TetherStart
from pyclathrin.system import System

SECONDS = 75
MODELS = [meshless.Membrane]
NARROWEST_SHEET = 6.0  # in radii of the tether; the neck fits in no less


class Knobs(Material):
    n: Count = Field(default=2400, description="number of particles")
    radius: Positive = Field(
        default=5.0, description="radius of a prepared tether at the start, in sigma"
    )
    rods: Natural = Field(default=0, description="number of rods, of ten particles each")
    inclusions: Natural = Field(default=0, description="number of inclusions at the start")
    tension: Positive
    length: NonNegative
    start: TetherStart
    seed: Natural

    @model_validator(mode="after")
    def _enough_membrane(self) -> Self:
        """Or else the barostat would shrink the sheet to nothing."""
        rigidity = max(RIGIDITY_SLOPE * self.stiffness + RIGIDITY_OFFSET, 0)
        radius = math.sqrt(rigidity / (2 * self.tension))
        area = 2 * math.pi * radius * self.length + (NARROWEST_SHEET * radius) ** 2
        if self.n < (least := math.ceil(area / AREA_PER_PARTICLE)):
            raise ValueError(
                f"At tension {self.tension:g} a tether has a radius of about {radius:.2g}, so one "
                f"of length {self.length:g} needs n of at least {least}, not {self.n}"
            )
        return self


def build(knobs: Knobs) -> System:
    return meshless.tether(**knobs.model_dump(exclude={"tension"}))
