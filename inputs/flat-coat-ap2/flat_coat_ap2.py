"""A flat lattice of rigid triskelia, tied to a membrane by AP2, whose pucker is ramped."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite, Natural, NonNegative, Positive
from pyclathrin.models import segmented
from pyclathrin.system import System

SECONDS = 160
MODELS = [segmented.Proteins]


class Knobs(segmented.Adaptors):
    size: Count = Field(default=24, description="triskelia in the lattice")
    nodes: Count = Field(default=1188, description="number of the membrane's nodes")
    k_kappa: Positive = Field(default=10.0, description="bending strength of the membrane, in kT")
    eps: NonNegative = Field(default=8.0, description="attraction of two segments, in kT")
    triskelia: Natural = Field(default=0, description="number of free triskelia at the start")
    adaptors: Natural = Field(
        default=20, description="number of AP2 besides those that tether the lattice"
    )
    first_pucker: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    return segmented.lattice(
        pucker=knobs.first_pucker, **knobs.model_dump(exclude={"first_pucker"})
    )
