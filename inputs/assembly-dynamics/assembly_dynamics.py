"""A gas of triskelia that link up into patches by Langevin dynamics."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import patchy
from pyclathrin.system import System

SECONDS = 40
MODELS = [patchy.Triskelia]


class Knobs(patchy.Legs):
    eps_tt: Positive = Field(
        default=10.0, description="depth of a patch's well in kT: the paper's stronger value"
    )
    n: Count = Field(default=36, description="number of triskelia")
    box: Positive | None = Field(
        default=None, description="side of the box in sigma; by default 300 sigma^3 a triskelion"
    )
    seed: Natural


def build(knobs: Knobs) -> System:
    return patchy.gas(**knobs.model_dump())
