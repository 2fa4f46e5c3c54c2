"""A fluid triangulated membrane in a frame that moves, as in Matthews 2013."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite
from pyclathrin.models import triangulated
from pyclathrin.system import System

SECONDS = 30
MODELS = [triangulated.Membrane]


class Knobs(triangulated.Bending):
    n: Count = Field(default=1156, description="number of vertices")
    e_frame: Finite | None = Field(
        default=None, description="energy of a border vertex in kT; by default calibrated"
    )
    tension: Finite


def build(knobs: Knobs) -> System:
    return triangulated.framed_sheet(**knobs.model_dump())
