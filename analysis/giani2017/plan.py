"""The figures of Giani, den Otter and Briels (2017), and the runs behind them."""

from typing import Annotated, ClassVar

from pydantic import Field

from analysis import sheets
from pyclathrin.parameters import Count, Finite
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

K_KAPPA = 10.0
SPECTRA = {10.0: 11.0, 20.0: 18.0}  # k_kappa -> the paper's rigidity
LATTICE_AREA = 3**0.5 / 2 * 0.5**2  # of a node, with every tether at rest
# Tethers for 250 mJ/m^2, where 1 mJ/m^2 has the default k_m.
STIFF_TETHERS = {"k_m": 250 * 100.0, "timestep": 0.001}


class Giani2017(Plan):
    title: ClassVar[str] = (
        "Giani, den Otter and Briels (2017): Early stages of clathrin aggregation at a membrane in "
        "coarse-grained simulations"
    )

    nodes: sheets.Vertices
    sheet_steps: sheets.Steps  # of each sheet under the barostat
    stretch_steps: sheets.Steps  # of each sheet at a fixed area
    strains: Grid[Finite]  # of the area, from that of the lattice at rest
    dome_steps: sheets.Steps
    pixels: Annotated[Count, Field(ge=16, le=8000)]  # across each snapshot

    def tensionless_run(self, k_kappa: float = K_KAPPA) -> RunSpec:
        return sheets.sheet_run("laplacian", k_kappa, self.nodes, self.sheet_steps)

    def stretched_run(self, strain: float) -> RunSpec:
        area = round(self.nodes * LATTICE_AREA * (1 + strain), 6)
        return sheets.sheet_run("laplacian", K_KAPPA, self.nodes, self.stretch_steps, area=area)

    def fluidity_runs(self) -> dict[str, RunSpec]:
        dome = {"dome": round(0.08 * self.nodes**0.5, 2), "dump_every": self.dome_steps // 40}
        variants = {"dome": dome, "dome without flips": dome | {"flip_every": 0}}
        runs = {
            name: sheets.sheet_run("laplacian", K_KAPPA, self.nodes, self.dome_steps, **knobs)
            for name, knobs in variants.items()
        }
        area = {"area": self.nodes * LATTICE_AREA}
        stiff = sheets.sheet_run(
            "laplacian", K_KAPPA, self.nodes, self.stretch_steps, **area, **STIFF_TETHERS
        )
        return runs | {"stiff": stiff}

    def items(self) -> list[Item]:
        stretched = (self.tensionless_run(), *map(self.stretched_run, self.strains))
        return [
            Item(
                "fig03",
                "Bond flips",
                (*self.fluidity_runs().values(), self.tensionless_run()),
                has_csv=True,
            ),
            Item("fig04", "Tension against area", stretched, has_csv=True),
            Item("fig05", "Undulations", tuple(map(self.tensionless_run, SPECTRA)), has_csv=True),
        ]


PLAN = Giani2017
