"""Free triskelia coat a framed membrane and pull a bud from it, as in Matthews 2013."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.models import patchy, triangulated
from pyclathrin.system import System

SECONDS = 180
MODELS = [patchy.Triskelia, triangulated.Membrane]
MOVE_INTERVAL = 0.1  # t0 between sweeps of flips, which sets the membrane's viscosity
_EPS_MT = patchy.Triskelia.model_fields["eps_mt"]


class Knobs(patchy.Legs):
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    bending_modulus: NonNegative | None = Field(
        default=None, description="lambda_b in kT; by default 8 sqrt(3)"
    )
    n: Count = Field(default=90, description="number of triskelia; the paper has 300")
    vertices: Count = Field(default=676, description="of the membrane; the paper has 1156")
    box: Positive = Field(default=30.0, description="side of the box in sigma; the paper has 45")
    seed: Natural
    timestep: Positive


def build(knobs: Knobs) -> System:
    every = max(1, round(MOVE_INTERVAL / knobs.timestep))
    membrane = triangulated.framed_sheet(
        knobs.vertices,
        box=knobs.box,
        bending_modulus=knobs.bending_modulus,
        flip_every=every,
        frame_every=every,
    )
    own = knobs.model_dump(include=set(patchy.Triskelia.model_fields))
    return patchy.around(membrane, knobs.n, seed=knobs.seed, **own)
