"""AP2 gathers triskelia on a fluid membrane, where they assemble and bend it."""

from typing import Literal

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.models import segmented
from pyclathrin.models.segmented.proteins import ReservoirCounts, Sampling
from pyclathrin.system import System

SECONDS = 100
MODELS = [segmented.Proteins]


class Knobs(segmented.Adaptors):
    start: Literal["free", "cap", "inverted"] = Field(
        default="cap", description="free triskelia, or a patch of hexagons either way up"
    )
    cap_size: Count = Field(default=24, description="triskelia in that patch")
    nodes: Count = Field(default=1188, description="of the membrane")
    height: Positive = Field(default=20.0, description="of the box, in sigma = 17 nm")
    k_kappa: Positive = Field(default=10.0, description="bending strength of the membrane, in kT")
    eps: NonNegative = Field(default=6.0, description="attraction of two segments, in kT")
    triskelia: Natural = Field(default=36, description="free ones at the start")
    adaptors: Natural = Field(default=60, description="besides those that tether the patch")
    reservoir: bool = Field(default=False, description="chemostats instead of those two numbers")
    interior: bool = Field(default=False, description="a free start is above the membrane only")
    adsorbed: bool = Field(default=True, description="a free start has AP2 on the membrane")
    reservoir_counts: ReservoirCounts = "bare"
    sampling: Sampling = "dynamics"
    click_rate: NonNegative = Field(default=1e6, description="attempts per bead and second")
    reshuffle_rate: NonNegative = Field(default=1e4, description="per clicked bead and second")
    jump_rate: NonNegative = Field(default=1e4, description="per clicked core and second")
    seed: Natural


def build(knobs: Knobs) -> System:
    given = knobs.model_dump(exclude={"start", "cap_size", "reservoir", "interior", "adsorbed"})
    if knobs.reservoir:
        given |= {"triskelia": None, "adaptors": None}
    if knobs.start == "free":
        return segmented.membrane(adsorbed=knobs.adsorbed, interior=knobs.interior, **given)
    return segmented.cap(knobs.cap_size, inverted=knobs.start == "inverted", **given)
