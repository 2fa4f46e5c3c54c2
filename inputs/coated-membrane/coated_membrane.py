"""The same clathrin coat, with or without cargo, on a meshless or a triangulated membrane."""

from typing import Any, Literal

from pydantic import Field

from pyclathrin.core.parameters import Finite, Natural, NonNegative, Positive
from pyclathrin.models import meshless, patchy, stock, triangulated
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE
from pyclathrin.models.triangulated.kinds import WALLED
from pyclathrin.system import System

SECONDS = 75
MODELS = [patchy.Triskelia, meshless.Membrane, triangulated.Membrane]
_EPS_MT = patchy.Triskelia.model_fields["eps_mt"]


class Knobs(patchy.Legs):
    membrane: Literal["meshless", "triangulated"] = Field(
        default="meshless", description="meshless or triangulated; only the first can pinch off"
    )
    area: Positive = Field(default=900.0, description="of the membrane, in sigma^2")
    bending_rigidity: Positive = Field(default=16.0, description="kappa in kT")
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    coat: Natural = Field(default=24, description="triskelia in a flat lattice on the membrane")
    free: Natural = Field(default=30, description="triskelia in solution")
    cargo: NonNegative = Field(default=0.0, description="diameter of a sphere under the membrane")
    adhesion: NonNegative = Field(default=0.5, description="of that sphere to a particle, in kT")
    tension: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    elastic: dict[str, Any] = knobs.model_dump(include={"bending_rigidity", "tension"})
    system = meshless.sheet(round(knobs.area / AREA_PER_PARTICLE), **elastic)
    if knobs.membrane == "triangulated":
        n = round(knobs.area / (2 * WALLED.triangle))
        system = triangulated.sheet(n, height=system.box[2], name="membrane", **elastic)
    if knobs.cargo:
        place = system.box / 2 - [0, 0, knobs.cargo / 2 + 0.5]
        system += stock.spheres(
            [place], system.box, name="cargo", diameter=knobs.cargo, adhesion=knobs.adhesion
        )
    legs = knobs.model_dump(include=set(patchy.Triskelia.model_fields))
    if knobs.coat:
        system = patchy.lattice(knobs.coat, on=system, **legs)
    return patchy.around(system, knobs.free, seed=knobs.seed, **legs) if knobs.free else system
