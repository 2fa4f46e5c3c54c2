"""The same clathrin coat, with or without cargo, on a meshless or a triangulated membrane."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Finite, Natural, NonNegative, Positive
from pyclathrin.models import meshless, patchy, stock, triangulated
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE
from pyclathrin.models.patchy.molecules import CARGO
from pyclathrin.models.patchy.triskelia import SIGMA_NM
from pyclathrin.models.triangulated.kinds import WALLED
from pyclathrin.system import System

SECONDS = 75
MODELS = [patchy.Triskelia, meshless.Membrane, triangulated.Membrane]
_EPS_MT = patchy.Triskelia.model_fields["eps_mt"]


class Knobs(patchy.Legs):
    membrane: Literal["meshless", "triangulated"] = Field(
        default="meshless", description="meshless or triangulated; only the first can pinch off"
    )
    area: Positive = Field(default=900.0, description="area of the membrane, in sigma^2")
    bending_rigidity: Positive = Field(default=16.0, description="bending rigidity kappa in kT")
    eps_mt: Positive = Field(default=_EPS_MT.default, description=_EPS_MT.description)
    coat: Natural = Field(default=24, description="triskelia in a flat lattice on the membrane")
    free: Natural = Field(default=30, description="triskelia in solution")
    clathrin_concentration: NonNegative | None = Field(
        default=None,
        description="first concentration of free triskelia, in 1/sigma^3; it replaces `free`",
    )
    receptors: Natural = Field(
        default=0, description="number of receptors in the membrane, which tips bind"
    )
    eps_cargo: Positive = Field(default=5.0, description="attraction of a tip to a receptor, in kT")
    cargo: NonNegative = Field(
        default=0.0, description="diameter of a sphere under the membrane, in sigma"
    )
    adhesion: NonNegative = Field(
        default=0.5, description="attraction of that sphere to a particle, in kT"
    )
    tension: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    elastic: dict[str, Any] = knobs.model_dump(include={"bending_rigidity", "tension"})
    elastic["sigma_nm"] = None if knobs.coat else SIGMA_NM  # a coat would set it
    system = meshless.sheet(round(knobs.area / AREA_PER_PARTICLE), **elastic)
    if knobs.membrane == "triangulated":
        n = round(knobs.area / (2 * WALLED.triangle))
        system = triangulated.sheet(n, height=system.box[2], name="membrane", **elastic)
    if knobs.receptors:
        system = _with_receptors(system, knobs)
    if knobs.cargo:
        place = system.box / 2 - [0, 0, knobs.cargo / 2 + 0.5]
        system += stock.spheres(
            [place], system.box, name="cargo", diameter=knobs.cargo, adhesion=knobs.adhesion
        )
    legs = knobs.model_dump(include=set(patchy.Triskelia.model_fields))
    legs["eps_cargo"] = knobs.eps_cargo if knobs.receptors else None
    if knobs.coat:
        system = patchy.lattice(knobs.coat, on=system, **legs)
    free = knobs.free
    if knobs.clathrin_concentration is not None:
        free = round(knobs.clathrin_concentration * system.box.prod())
    return patchy.around(system, free, seed=knobs.seed, **legs) if free else system


def _with_receptors(sheet: System, knobs: Knobs) -> System:
    """They differ from the rest of the membrane only in how a tip binds them."""
    if knobs.receptors > len(sheet):
        raise InputError(f"receptors cannot be {knobs.receptors}: there is room for {len(sheet)}.")
    alike = {"k_r": 1.0} if knobs.membrane == "meshless" else {"curvatures": (0.0, 0.0)}
    order = np.random.default_rng(knobs.seed).permutation(len(sheet))
    return replace(sheet.with_parameters(**alike), types=CARGO * (order < knobs.receptors))
