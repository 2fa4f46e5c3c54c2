"""A closed clathrin cage, built at its energy minimum and left to fluctuate."""

from pydantic import Field

from pyclathrin.cage_graphs.polyhedra import CageName
from pyclathrin.models import patchy
from pyclathrin.system import System

SECONDS = 5
MODELS = [patchy.Triskelia]


class Knobs(patchy.Legs):
    cage: CageName = Field(
        default="barrel", description="mini-coat, barrel, tennis-ball or truncated-icosahedron"
    )


def build(knobs: Knobs) -> System:
    return patchy.cage(knobs.cage, **knobs.model_dump(exclude={"cage"}))
