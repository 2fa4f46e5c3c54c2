"""A flat lattice of patchy triskelia on a membrane, which curls as its pucker grows."""

from typing import Any

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite, Natural, Positive
from pyclathrin.models import patchy, triangulated
from pyclathrin.system import System

SECONDS = 50
MODELS = [patchy.Triskelia, triangulated.Membrane]
_EPS_TT, _EPS_MT = (patchy.Triskelia.model_fields[name] for name in ("eps_tt", "eps_mt"))


class Knobs(triangulated.Bending):
    n: Count = Field(default=1156, description="number of vertices")
    coat: Count = Field(default=54, description="triskelia in the lattice")
    free: Natural = Field(default=0, description="triskelia in solution")
    eps_tt: Positive = Field(default=_EPS_TT.default, description=_EPS_TT.description)
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    first_pucker: Finite
    first_stiffness: Positive
    tension: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    elastic = knobs.model_dump(include={"n", "tension", *triangulated.Bending.model_fields})
    legs: dict[str, Any] = knobs.model_dump(include={"eps_tt", "eps_mt"}) | {
        "shape": patchy.PUBLISHED.with_pucker(knobs.first_pucker),
        "leg_stiffness": knobs.first_stiffness,
    }
    system = patchy.lattice(knobs.coat, on=triangulated.sheet(**elastic), **legs)
    return patchy.around(system, knobs.free, seed=knobs.seed, **legs) if knobs.free else system
