"""AP2 from a reservoir adsorbs on a frozen membrane, and may bring clathrin with it."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.models import segmented
from pyclathrin.system import System

SECONDS = 20
MODELS = [segmented.Proteins]


class Knobs(segmented.Adaptors):
    beta2: bool = Field(default=False, description="whether AP2 binds ankles")
    nodes: Count = Field(default=120, description="number of the membrane's nodes")
    height: Positive = Field(default=6.0, description="height of the box, in sigma = 17 nm")
    adaptor_concentration: NonNegative = Field(
        default=1e-2, description="concentration of AP2, in 1/sigma^3"
    )
    clathrin_concentration: NonNegative = Field(
        default=0.0, description="concentration of triskelia, in 1/sigma^3"
    )
    clicking_legs: int = Field(default=1, description="how many of a triskelion's legs bind AP2")
    eps_m: NonNegative = Field(
        default=1000.0, description="strength of the wall, in kT/sigma^4; 0 for none"
    )
    protein_step: Positive = Field(
        default=1e-7, description="time step of the proteins, in seconds; the paper has 1e-8"
    )
    click_rate: NonNegative = Field(
        default=1e7, description="attempts to click each bead, in 1/s; the paper has 1e6"
    )
    exchange_rate: NonNegative = Field(
        default=1e6, description="attempts to exchange with a reservoir, in 1/s; the paper has 1e5"
    )
    seed: Natural


def build(knobs: Knobs) -> System:
    return segmented.membrane(eps=0, node_diffusion=0, jump_rate=0, **knobs.model_dump())
