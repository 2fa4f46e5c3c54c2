"""A sticky sphere on a membrane without tension, which wraps it if it adheres strongly enough."""

from pydantic import Field

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, Finite, NonNegative, Parameters, Positive
from pyclathrin.models import proteins, triangulated
from pyclathrin.models.patchy.tables import CORE_RANGE
from pyclathrin.system import System

SECONDS = 60
MODELS = [proteins.Proteins, triangulated.Membrane]


class Knobs(Parameters):
    radius: Positive = Field(default=3.0, description="radius of the sphere of beads, in sigma")
    adhesion: NonNegative = Field(
        default=1.0, description="attraction of a bead to a vertex, in kT"
    )
    bending_rigidity: Positive = Field(default=20.0, description="bending rigidity kappa in kT")
    n: Count = Field(default=700, description="vertices of the membrane")
    tension: Finite


def build(knobs: Knobs) -> System:
    elastic = knobs.model_dump(include={"bending_rigidity", "tension"})
    height = 6 * (knobs.radius + CORE_RANGE)
    sheet = triangulated.sheet(
        knobs.n, height=height, bending="helfrich", name="membrane", **elastic
    )
    if sheet.box[0] < height * 0.9:
        raise InputError(
            f"A sheet of {knobs.n} vertices is too small to wrap this sphere. Raise n."
        )
    centre = sheet.box / 2 + [0, 0, knobs.radius + CORE_RANGE]
    ball = proteins.sphere(knobs.radius, adhesion=knobs.adhesion)
    return sheet + proteins.from_poses(ball, [centre], [[1, 0, 0, 0]], sheet.box)
