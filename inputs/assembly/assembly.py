"""A gas of triskelia that assemble into a cage by Monte Carlo."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, Positive
from pyclathrin.models import patchy
from pyclathrin.system import System

SECONDS = 40
MODELS = [patchy.Triskelia]


class Knobs(patchy.Legs):
    eps_tt: Positive = Field(
        default=3.7, description="depth of a patch's well in kT; much more freezes faults in"
    )
    n: Count = Field(default=36, description="number of triskelia in the gas")
    box: Positive = Field(default=45.0, description="side of the box, in sigma")
    start: str = Field(
        default="gas", description="gas, or a cage's name to start from that instead"
    )
    seed: Natural


def build(knobs: Knobs) -> System:
    if knobs.start == "gas":
        return patchy.gas(**knobs.model_dump(exclude={"start"}))
    return patchy.cage(knobs.start, **knobs.model_dump(exclude={"start", "n", "seed"}))
