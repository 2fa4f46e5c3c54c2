"""A prepared, coated bud on a meshless membrane, with or without curved rods round its neck."""

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite, Natural, Positive
from pyclathrin.models import meshless, patchy
from pyclathrin.models.patchy.triskelia import SIGMA_NM
from pyclathrin.system import System

SECONDS = 70
MODELS = [patchy.Triskelia, meshless.Membrane]
BUD_RADIUS = 4.05  # one sigma less than that of the tips in a truncated icosahedron
_EPS_MT = patchy.Triskelia.model_fields["eps_mt"]


class Knobs(patchy.Legs):
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    coat: Natural = Field(
        default=48, le=48, description="triskelia, of the 60 that would close the cage"
    )
    free: Natural = Field(default=0, description="triskelia in solution")
    n: Count = Field(default=500, description="particles in the sheet round the bud")
    eps: Positive = Field(default=5.0, description="attraction in kT; it sets the edge tension")
    bending_rigidity: Positive = Field(default=16.0, description="bending rigidity kappa in kT")
    rods: Natural = Field(
        default=0, description="number of rods round the neck, of ten particles each"
    )
    c_rod: Finite = Field(default=0.5, description="curvature of a rod, in 1/sigma")
    k_r: Positive = Field(default=4.0, description="stiffness of the rods, over the membrane's")
    tension: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    membrane = {"n", "eps", "bending_rigidity", "rods", "c_rod", "k_r", "tension"}
    sigma = None if knobs.coat else SIGMA_NM  # a coat would set it
    system = meshless.bud(BUD_RADIUS, sigma_nm=sigma, **knobs.model_dump(include=membrane))
    legs = knobs.model_dump(include=set(patchy.Triskelia.model_fields))
    if knobs.coat:
        system = patchy.cap(knobs.coat, on=system, **legs)
    return patchy.around(system, knobs.free, seed=knobs.seed, **legs) if knobs.free else system
