"""A search for the shape and the patches of a triskelion that fits a cage."""

from pydantic import Field

from pyclathrin.cage_graphs.polyhedra import CageName
from pyclathrin.core.parameters import Natural, NonNegative, Parameters
from pyclathrin.models import patchy
from pyclathrin.models.patchy import search
from pyclathrin.models.patchy.shape import ShapeOrFile
from pyclathrin.system import System

SECONDS = 12
MODELS = [patchy.Triskelia]


class Knobs(Parameters):
    cage: CageName = Field(
        default="barrel", description="mini-coat, barrel, tennis-ball or truncated-icosahedron"
    )
    links: list[tuple[int, int]] | None = Field(
        default=None, description="the links of any other cage; `pyclathrin design` reads them"
    )
    shape: ShapeOrFile = Field(
        default=None, description="a file of the shape to start from; by default the paper's"
    )
    scatter: NonNegative = Field(
        default=0.0, le=1, description="angle in radians by which each vector is turned at first"
    )
    scatter_seed: Natural = Field(
        default=1, description="random seed of the directions of those turns"
    )


def build(knobs: Knobs) -> System:
    graph = search.graph_of(knobs.cage, knobs.links)
    return search.search_start(graph, knobs.shape, knobs.scatter, knobs.scatter_seed)
