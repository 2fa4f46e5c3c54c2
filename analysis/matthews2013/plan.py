"""The figures and tables of Matthews and Likos (2013), and the runs behind them."""

import math
from itertools import cycle, product
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from analysis import sheets
from analysis.matthews2013 import assemblies, buds
from analysis.matthews2013.assemblies import Stiffness
from analysis.matthews2013.searches import Searches
from pyclathrin.core.parameters import Count, Finite, Positive
from pyclathrin.models.patchy.triskelia import LegStiffness
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec
from pyclathrin.view import style

CAGES = ("mini-coat", "barrel", "tennis-ball", "truncated-icosahedron")
COLOURS = (
    style.RED,
    style.GREEN,
    style.BLUE,
    style.PURPLE,
    style.ORANGE,
    style.SKY,
)  # the paper's order

SOFTEST = 800.0
WEAKEST, STRONGEST = 4.91, 19.91  # the paper's range of eps_tt for prepared cages
LAMBDA_B = {f"{k}√3": k * math.sqrt(3) for k in (2, 4, 8)}
FRAMES_PER_RUN, MOST_ROWS = 5, 100_000
STRESS_MEMORY = 20  # steps in which a sheet's stress is half forgotten
WARM_UP = 0.1  # the share of each run that averages leave out


def stiffness_label(stiffness: Stiffness) -> str:
    return "rigid" if stiffness == "rigid" else f"κ = {stiffness:g} kT"


class Matthews2013(Plan):
    title: ClassVar[str] = (
        "Matthews and Likos (2013): Structures and pathways for clathrin self-assembly in the "
        "bulk and on membranes"
    )
    order: ClassVar[int] = 1
    cover: ClassVar[str] = "fig06"

    eps_tt: Grid[Positive]  # of the prepared cages, in kT
    leg_stiffness: Grid[LegStiffness]
    cage_steps: Annotated[Count, Field(ge=1000)]  # of each run of a prepared cage
    close_steps: Annotated[Count, Field(ge=1000)] | None = None  # instead, where cages are close
    monomer_steps: Annotated[Count, Field(ge=1000)]  # of the run of a free triskelion
    repeats: Count  # independent runs of each cage
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot
    vertices: sheets.Vertices
    sheet_steps: sheets.Steps  # of each tensionless sheet
    frame_steps: sheets.Steps  # of each framed sheet
    e_frame: Grid[Finite]  # in kT
    flow_steps: sheets.Steps  # of each Poiseuille flow
    flow_force: Grid[Positive]  # on each vertex, in kT/sigma
    bud_size: buds.Size  # of the runs of Figs. 6 and 9
    trend_size: buds.Size  # of the runs of Figs. 7, 8 and 10
    trend_grid: Literal["essential", "complete"]
    ladders: assemblies.Ladders  # of Fig. 3
    growth: list[assemblies.Growth]  # single runs from a gas, for Fig. 4
    searches: Searches  # of Fig. 12

    @property
    def stiffness_looks(self) -> dict[Stiffness, dict[str, Any]]:
        """Return Matplotlib's colour and marker for each stiffness of the legs."""
        looks = zip(self.leg_stiffness, cycle(COLOURS), cycle("os^D"))
        return {k: {"color": colour, "marker": marker, "ms": 3.5} for k, colour, marker in looks}

    def ladder_runs(self, *protocols: assemblies.Protocol) -> tuple[RunSpec, ...]:
        return tuple(
            self.ladders.run(stiffness, protocol, repeat)
            for stiffness, protocol in product(self.leg_stiffness, protocols)
            for repeat in self.ladders.repeats_of(protocol)
        )

    @property
    def growth_runs(self) -> list[RunSpec]:
        return [run for kind in self.growth for run in kind.runs()]

    @property
    def runs_from_gas(self) -> tuple[RunSpec, ...]:
        return (*self.growth_runs, *self.ladder_runs(assemblies.WEIGHTED, assemblies.PLAIN))

    @property
    def trend_runs(self) -> dict[buds.Conditions, tuple[RunSpec, ...]]:
        grid = buds.COMPLETE if self.trend_grid == "complete" else buds.ESSENTIAL
        return {conditions: self.trend_size.runs(conditions) for conditions in sorted(grid)}

    @property
    def bud_runs(self) -> tuple[RunSpec, ...]:
        return self.bud_size.runs(buds.FIG6)

    def cage_runs(self, cage: str, leg_stiffness: Stiffness, eps_tt: float) -> list[RunSpec]:
        knobs = {"cage": cage, "leg_stiffness": leg_stiffness, "eps_tt": eps_tt}
        # The barrel's lead is smallest over the small cages with stiff but flexible legs.
        is_close = cage in CAGES[:3] and leg_stiffness not in ("rigid", SOFTEST)
        steps = (is_close and self.close_steps) or self.cage_steps
        length = {"steps": steps, "dump_every": steps // FRAMES_PER_RUN}
        if leg_stiffness != "rigid":
            # Fig. 5 follows the kinetic energy, which needs dense rows and a weak friction.
            length |= {"thermo_every": max(10, steps // MOST_ROWS), "damp": 1}
        return [RunSpec("cage", knobs | length, repeat) for repeat in range(self.repeats)]

    def snapshot_run(self, cage: str) -> RunSpec:
        return self.cage_runs(cage, self.leg_stiffness[0], self.eps_tt[0])[0]

    def monomer_run(self) -> RunSpec:
        length = {"steps": self.monomer_steps, "dump_every": self.monomer_steps // 200}
        return RunSpec("triskelion", {"leg_stiffness": SOFTEST} | length)

    def tensionless_run(self, lambda_b: float) -> RunSpec:
        return sheets.sheet_run("dihedral", lambda_b, self.vertices, self.sheet_steps)

    def framed_run(self, lambda_b: float, e_frame: float) -> RunSpec:
        knobs = {"n": self.vertices, "bending_modulus": lambda_b, "e_frame": e_frame}
        often = {"thermo_every": STRESS_MEMORY}
        return RunSpec("framed-sheet", knobs | sheets.length(self.frame_steps) | often)

    def sketched_run(self) -> RunSpec:
        return self.framed_run(LAMBDA_B["4√3"], self.e_frame[len(self.e_frame) // 2])

    def flow_run(self, force: float) -> RunSpec:
        knobs = {"n": self.vertices, "force": force, "steps": self.flow_steps}
        return RunSpec("poiseuille", knobs | {"dump_every": self.flow_steps // 200})

    def items(self) -> list[Item]:
        grid = product(CAGES, self.leg_stiffness, self.eps_tt)
        cage_runs = tuple(run for point in grid for run in self.cage_runs(*point))
        frame_runs = (
            *map(self.tensionless_run, LAMBDA_B.values()),
            *(self.framed_run(*point) for point in product(LAMBDA_B.values(), self.e_frame)),
        )
        flow_runs = tuple(map(self.flow_run, self.flow_force))
        coldest = (self.searches.coldest,)
        trends = self.trend_runs
        trend_runs = sum(trends.values(), ())
        face_runs = tuple(run for conditions in buds.FIG10 for run in trends[conditions])
        return [
            Item("fig01", "Schlegel diagrams of three cages"),
            Item("fig02", "The triskelion and its patches"),
            Item(
                "fig03",
                "Free assembly against ε_tt",
                self.ladder_runs(*assemblies.PROTOCOLS),
                has_csv=True,
            ),
            Item(
                "fig04",
                "Four cages, and those that assembled",
                (*map(self.snapshot_run, CAGES), *self.runs_from_gas),
                has_csv=True,
            ),
            Item("fig05", "Energy of each cage beside the barrel's", cage_runs, has_csv=True),
            Item("fig06", "A coated bud grows from free triskelia", self.bud_runs, has_csv=True),
            Item(
                "fig07", "Buds with a gap or two heads", (*self.bud_runs, *trend_runs), has_csv=True
            ),
            Item("fig08", "The frame's inset against time", trend_runs, has_csv=True),
            Item("fig09", "The largest cluster and the frame", self.bud_runs, has_csv=True),
            Item("fig10", "Faces of the coats", face_runs, has_csv=True),
            Item("fig11", "The angles of a bond", (self.monomer_run(),)),
            Item(
                "fig12",
                "The search for the parameters",
                (*self.searches.runs, self.searches.icosahedron),
                has_csv=True,
            ),
            Item("fig13", "The frame", (self.sketched_run(),)),
            Item("fig14", "Moves of the frame and border, and E_frame", frame_runs, has_csv=True),
            Item("viscosity", "The membrane's viscosity", flow_runs, has_csv=True),
            Item("table1", "The vectors that give a triskelion its shape", coldest, has_csv=True),
            Item("table2", "The vectors of the patches", coldest, has_csv=True),
        ]


PLAN = Matthews2013
