"""The figures and tables of Matthews and Likos (2013), and the runs behind them."""

from itertools import product
from typing import Annotated, ClassVar

from pydantic import Field

from pyclathrin.models.patchy.triskelia import LegStiffness
from pyclathrin.parameters import Count, Positive
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

CAGES = ("mini-coat", "barrel", "tennis-ball", "truncated-icosahedron")
Stiffness = float | str

SOFTEST = 800.0
WEAKEST, STRONGEST = 4.91, 19.91  # the paper's range of eps_tt for prepared cages
FRAMES_PER_RUN = 5
WARM_UP = 0.1  # the share of each run that averages leave out


def stiffness_label(stiffness: Stiffness) -> str:
    return "rigid" if stiffness == "rigid" else f"κ = {stiffness:g} kT"


class Matthews2013(Plan):
    title: ClassVar[str] = (
        "Matthews and Likos (2013): Structures and pathways for clathrin self-assembly in the "
        "bulk and on membranes"
    )

    eps_tt: Grid[Positive]  # of the prepared cages, in kT
    leg_stiffness: Grid[LegStiffness]
    cage_steps: Annotated[Count, Field(ge=1000)]  # of each run of a prepared cage
    monomer_steps: Annotated[Count, Field(ge=1000)]  # of the run of a free triskelion
    repeats: Count  # independent runs of each cage
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot

    def cage_runs(self, cage: str, leg_stiffness: Stiffness, eps_tt: float) -> list[RunSpec]:
        knobs = {"cage": cage, "leg_stiffness": leg_stiffness, "eps_tt": eps_tt}
        length = {"steps": self.cage_steps, "dump_every": self.cage_steps // FRAMES_PER_RUN}
        return [RunSpec("cage", knobs | length, repeat) for repeat in range(self.repeats)]

    def snapshot_run(self, cage: str) -> RunSpec:
        return self.cage_runs(cage, self.leg_stiffness[0], self.eps_tt[0])[0]

    def monomer_run(self) -> RunSpec:
        length = {"steps": self.monomer_steps, "dump_every": self.monomer_steps // 200}
        return RunSpec("triskelion", {"leg_stiffness": SOFTEST} | length)

    def items(self) -> list[Item]:
        grid = product(CAGES, self.leg_stiffness, self.eps_tt)
        cage_runs = tuple(run for point in grid for run in self.cage_runs(*point))
        return [
            Item("fig01", "Schlegel diagrams of three cages"),
            Item("fig02", "The triskelion and its patches"),
            Item("fig04", "Four cages", tuple(map(self.snapshot_run, CAGES))),
            Item("fig05", "Energy of each cage beside the barrel's", cage_runs, has_csv=True),
            Item("fig11", "The angles of a bond", (self.monomer_run(),)),
            Item("table1", "The vectors that give a triskelion its shape", has_csv=True),
            Item("table2", "The vectors of the patches", has_csv=True),
        ]


PLAN = Matthews2013
