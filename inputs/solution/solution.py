"""Rigid triskelia, and AP2 if asked for, that diffuse and assemble in bulk."""

from pydantic import Field

from pyclathrin.core.parameters import Natural, NonNegative, Positive
from pyclathrin.models import segmented
from pyclathrin.models.segmented.proteins import ReservoirCounts, Sampling
from pyclathrin.system import System

SECONDS = 60
MODELS = [segmented.Proteins]


class Knobs(segmented.Adaptors):
    triskelia: Natural = Field(default=80, description="number of triskelia to start with")
    adaptors: Natural = Field(default=0, description="number of AP2 to start with")
    box: Positive = Field(default=14.0, description="side of the cube, in sigma = 17 nm")
    eps: NonNegative = Field(default=8.0, description="attraction of two segments, in kT")
    pucker: Positive = Field(
        default=101.0, description="angle of a leg to the triskelion's axis, in degrees; 90 is flat"
    )
    clathrin_concentration: NonNegative | None = Field(
        default=None,
        description="concentration in a clathrin reservoir, in 1/sigma^3; by default there is none",
    )
    adaptor_concentration: NonNegative | None = Field(
        default=None, description="concentration in an AP2 reservoir, in 1/sigma^3"
    )
    reservoir_counts: ReservoirCounts = "bare"
    exchange_rate: NonNegative = Field(
        default=1e5, description="attempts to exchange with a reservoir, in 1/s"
    )
    sampling: Sampling = "dynamics"
    seed: Natural


def build(knobs: Knobs) -> System:
    return segmented.bulk(**knobs.model_dump())
