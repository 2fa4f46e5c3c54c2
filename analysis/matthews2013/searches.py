"""The parameter searches behind Fig. 12 and Tables 1 and 2."""

from collections.abc import Iterable
from functools import cache
from typing import Annotated

from pydantic import Field

from pyclathrin import load
from pyclathrin.core.parameters import Count, Parameters, Positive
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim
from pyclathrin.pipeline.plan import Grid, RunSpec
from pyclathrin.protocols.design import Design, design_of

SCATTER = 0.3  # radians, by which every vector of the paper's tables is turned at the start
LONG_SEARCH = 40_000  # sweeps, in which our thermal averages should settle; the paper gives none
START = (
    f"The start is the paper's triskelion with every vector turned by {SCATTER} radians and its "
    "bonds 16% longer."
)


class Searches(Parameters):
    temperatures: Grid[Positive]  # in eps_tt
    repeats: Count
    steps: Annotated[Count, Field(multiple_of=20)]

    def run(self, temperature: float, repeat: int = 0, cage: str = "barrel") -> RunSpec:
        length = {"steps": self.steps, "cooling": self.steps // 2, "dump_every": self.steps // 2}
        return RunSpec(
            "design", {"cage": cage, "scatter": SCATTER, "cold": temperature} | length, repeat
        )

    def of_agreement(self, claims: Iterable[Claim]) -> list[Claim]:
        """Return claims that searches agree, limited as their length demands."""
        return at_smaller_scale(
            claims,
            f"the searches have under {LONG_SEARCH} sweeps" if self.steps < LONG_SEARCH else None,
            hit_stands="a shorter average only scatters more",
        )

    @property
    def runs(self) -> tuple[RunSpec, ...]:
        return tuple(self.run(t, k) for t in self.temperatures for k in range(self.repeats))

    @property
    def coldest(self) -> RunSpec:
        return self.runs[0]

    @property
    def icosahedron(self) -> RunSpec:
        return self.run(self.temperatures[0], cage="truncated-icosahedron")


def design_from(spec: RunSpec) -> Design:
    return _design(str(spec.folder))


@cache
def _design(folder: str) -> Design:
    return design_of(load(folder))
