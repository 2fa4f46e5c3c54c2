"""Figures of our own, and the runs behind them."""

import math
from typing import Annotated, ClassVar

from pydantic import Field

from analysis import sheets
from analysis.extensions.coat_runs import CoatPlan
from analysis.extensions.protein_runs import ProteinPlan, run_length
from analysis.extensions.tethers import Tethers
from analysis.extensions.umbrella_runs import UmbrellaPlan
from pyclathrin.core.parameters import Count
from pyclathrin.pipeline.plan import Item, RunSpec

MODULI = {
    "dihedral": [k * math.sqrt(3) for k in (2, 4, 8, 16)],
    "laplacian": [5.0, 10.0, 20.0],
    "helfrich": [10.0, 20.0, 40.0],
}
TENSE_MODULUS, TENSION = 10.0, 1.0  # of a Helfrich sheet
PIT = {"start": "seed", "sampling": "equilibrium", "height": 14.0, "eps_am": 9, "eps_ca": 6}


class Extensions(CoatPlan, Tethers, ProteinPlan, UmbrellaPlan):
    title: ClassVar[str] = "Extensions: ours, and in none of the papers"
    cover: ClassVar[str] = "coats"

    vertices: sheets.Vertices  # of the dihedral and Helfrich sheets
    nodes: sheets.Vertices  # of the Laplacian sheets
    sheet_steps: sheets.Steps
    vesicle_vertices: Annotated[Count, Field(ge=400)]
    vesicle_steps: sheets.Steps
    pit_nodes: sheets.Vertices
    pit_steps: Count
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot

    def sheet_run(self, bending: str, modulus: float, **knobs: float) -> RunSpec:
        n = self.nodes if bending == "laplacian" else self.vertices
        return sheets.sheet_run(bending, modulus, n, self.sheet_steps, **knobs)

    def tense_run(self) -> RunSpec:
        return self.sheet_run("helfrich", TENSE_MODULUS, tension=TENSION)

    def vesicle_run(self) -> RunSpec:
        length = {"steps": self.vesicle_steps, "dump_every": self.vesicle_steps // 100}
        return RunSpec("vesicle", {"n": self.vesicle_vertices} | length)

    def pit_run(self) -> RunSpec:
        return RunSpec("coated-pit", PIT | {"nodes": self.pit_nodes} | run_length(self.pit_steps))

    def items(self) -> list[Item]:
        runs = [self.sheet_run(kind, value) for kind, moduli in MODULI.items() for value in moduli]
        return [
            Item(
                "rigidity",
                "Bending rigidity of each kind of mesh",
                (*runs, self.tense_run()),
                has_csv=True,
            ),
            Item(
                "discocyte", "A vesicle at reduced volume 0.62", (self.vesicle_run(),), has_csv=True
            ),
            *self.coat_items(),
            Item("pit", "A pit that goes on growing", (self.pit_run(),), has_csv=True),
            *self.tether_items(),
            *self.protein_items(),
            *self.umbrella_items(),
        ]


PLAN = Extensions
