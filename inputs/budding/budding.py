"""Free triskelia coat a framed membrane and pull a bud from it, as in Matthews 2013."""

from typing import Self

from pydantic import Field, model_validator

from pyclathrin.core.parameters import Count, Finite, Natural, NonNegative, Positive
from pyclathrin.models import patchy, triangulated
from pyclathrin.system import System

SECONDS = 180
MODELS = [patchy.Triskelia, triangulated.Membrane]
MOVE_INTERVAL = 0.1  # t0 between sweeps of flips, which sets the membrane's viscosity
SOLVENT_DENSITY, MOST_SOLVENT = 5, 1e8  # particles in sigma^3; in all, which take several GB
_EPS_MT = patchy.Triskelia.model_fields["eps_mt"]
_E_FRAME = triangulated.Membrane.model_fields["e_frame"]
LINEAR_ABOVE = 20.0  # kT; without it a long run may end in a jump over one of the steep walls


class Knobs(patchy.Legs):
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    bending_modulus: NonNegative | None = Field(
        default=None, description="lambda_b in kT; by default 8 sqrt(3)"
    )
    n: Count = Field(default=90, description="number of triskelia; the paper has 300")
    vertices: Count = Field(default=676, description="number of vertices; the paper has 1156")
    box: Positive = Field(default=30.0, description="side of the box in sigma; the paper has 45")
    e_frame: Finite | None = Field(default=None, description=_E_FRAME.description)
    seed: Natural
    timestep: Positive
    solvent: str = Field(default="srd", exclude=True)  # the deck's; nothing is built from it

    @model_validator(mode="after")
    def _solvent_fits(self) -> Self:
        largest = (MOST_SOLVENT / SOLVENT_DENSITY) ** (1 / 3)
        if self.solvent != "langevin" and self.box > largest:
            raise ValueError(
                f"box cannot be {self.box:g}: the solvent would have over {MOST_SOLVENT:g} "
                f"particles. Keep box to {int(largest)}, or set solvent=langevin"
            )
        return self


def build(knobs: Knobs) -> System:
    every = max(1, round(MOVE_INTERVAL / knobs.timestep))
    membrane = triangulated.framed_sheet(
        knobs.vertices,
        box=knobs.box,
        bending_modulus=knobs.bending_modulus,
        flip_every=every,
        frame_every=every,
        e_frame=knobs.e_frame,
        linear_above=LINEAR_ABOVE,
    )
    own = knobs.model_dump(include=set(patchy.Triskelia.model_fields))
    return patchy.around(membrane, knobs.n, seed=knobs.seed, **own)
