"""A periodic triangulated membrane that undulates, at a set tension or a fixed area."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite, Natural, Positive
from pyclathrin.models import triangulated
from pyclathrin.system import System

SECONDS = 30
MODELS = [triangulated.Membrane]


class Knobs(triangulated.Bending):
    n: Count = Field(default=1156, description="number of vertices")
    area: Positive | None = Field(
        default=None, description="area of the box, in sigma^2; it turns the barostat off"
    )
    dome: Finite = Field(default=0.0, description="height of a dome to start with, in sigma")
    k_m: Positive = Field(
        default=100.0, description="stiffness of the tethers with laplacian bending, in kT/sigma^2"
    )
    flip_every: Natural = Field(default=20, description="steps between sweeps of flips; 0 for none")
    tension: Finite


def build(knobs: Knobs) -> System:
    return triangulated.sheet(**knobs.model_dump())
