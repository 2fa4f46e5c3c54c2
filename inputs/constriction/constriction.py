"""A helical filament round a membrane tube. It tightens, as dynamin does, and squeezes the tube."""

import math

from pydantic import Field

from pyclathrin.core.parameters import Count, NonNegative, Parameters, Positive
from pyclathrin.models import meshless, proteins
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE
from pyclathrin.system import System

SECONDS = 40
MODELS = [proteins.Proteins, meshless.Membrane]
GAP = 1.1  # between the filament and the tube at the start, in sigma


class Knobs(Parameters):
    beads: Count = Field(
        default=60, description="number of the filament's beads, which are 1 sigma apart"
    )
    length: Positive = Field(default=50.0, description="length of the tube, in sigma")
    stiffness: Positive = Field(
        default=3000.0, description="stiffness of the filament's joints, in kT"
    )
    adhesion: NonNegative = Field(
        default=1.0, description="attraction of a bead to a particle, in kT"
    )
    eps: Positive = Field(default=5.0, description="the membrane's attraction, in kT")
    radius: Positive
    pitch: Positive
    seed: int


def build(knobs: Knobs) -> System:
    n = round(2 * math.pi * (knobs.radius - GAP) * knobs.length / AREA_PER_PARTICLE)
    tube = meshless.tube(n, knobs.length, eps=knobs.eps, seed=knobs.seed)
    shape = knobs.model_dump(include={"beads", "radius", "pitch", "stiffness", "adhesion"})
    filament = proteins.helix(**shape)
    return tube + proteins.from_poses(filament, [tube.box / 2], [[1, 0, 0, 0]], tube.box)
