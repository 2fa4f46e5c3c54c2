"""Free triskelia coat a framed membrane and pull a bud from it, as in Matthews 2013."""

from pydantic import Field

from pyclathrin.models import patchy, triangulated
from pyclathrin.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.system import System

SECONDS = 120
MODELS = [patchy.Triskelia, triangulated.Membrane]


class Knobs(patchy.Triskelia):
    bending_modulus: NonNegative | None = Field(
        default=None, description="lambda_b in kT; by default 8 sqrt(3)"
    )
    n: Count = Field(default=90, description="number of triskelia; the paper has 300")
    vertices: Count = Field(default=676, description="of the membrane; the paper has 1156")
    box: Positive = Field(default=30.0, description="side of the box in sigma; the paper has 45")
    seed: Natural


def build(knobs: Knobs) -> System:
    membrane = triangulated.framed_sheet(
        knobs.vertices, box=knobs.box, bending_modulus=knobs.bending_modulus
    )
    return patchy.around(
        membrane, **knobs.model_dump(exclude={"vertices", "box", "bending_modulus"})
    )
