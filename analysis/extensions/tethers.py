"""The settings and runs of the figure on tethers."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

Steps = Annotated[Count, Field(ge=1000, multiple_of=1000)]

# From the undulations of a flat sheet (noguchi2016/properties), so it owes nothing to tubes.
RIGIDITY = Estimate(16.0, 0.3)

BARE_LAWS = {"force": "2π√(2κγ)", "radius": "√(κ/2γ)"}
BARE_TOLERANCE = 0.1  # relative
RELAXED = 60_000  # steps in which a bare tether forgets its start

# Each system is sized in expected radii, so that all have the same shape.
LENGTH = 12.0
PARTICLES = 153.0  # per square radius; that leaves a sheet about 11 radii wide
PREPARED_RADIUS = 1.2  # too wide on purpose: pulling leaves a tether too narrow
STEPS_PER_SIGMA = 2000  # at the deck's speed of pulling

SORTING_TENSION = 0.8
SORTING_POTENTIAL = -3.0  # dilute: it covers 5% of a flat sheet
# Rods diffuse slowly, so their tether is short, their sheet small and their time step doubled.
ROD_KNOBS = {"rods": 12, "n": 1120, "length": 28.0, "timestep": 0.01, "thermo_every": 250}
ISOTHERM_PARTICLES = 400
FRAMES = 200


def expected_radius(tension: float) -> float:
    return math.sqrt(RIGIDITY.value / (2 * tension))


class Tethers(Plan):
    tether_tensions: Grid[Annotated[Finite, Field(ge=0.01, le=0.8)]]  # pulling tears tenser ones
    tether_starts: Grid[Literal["pulled", "prepared"]]
    tether_steps: Steps  # for which each is held at its full length
    tether_c_iso: Grid[Finite]  # curvatures of the inclusions that bind
    tether_binding_steps: Steps  # of those runs; the isotherm's are a fifth as long
    tether_potentials: Grid[Finite]  # chemical potentials of the isotherm
    tether_c_rod: Grid[Finite]
    tether_rod_starts: Grid[Literal["prepared", "loaded"]]
    tether_rod_steps: Steps
    tether_rod_repeats: Count

    def bare_tethers(self) -> list[RunSpec]:
        return [
            RunSpec("tether", tether_knobs(tension, start, self.tether_steps))
            for tension in self.tether_tensions
            for start in self.tether_starts
        ]

    def inclusion_tethers(self) -> list[RunSpec]:
        knobs = tether_knobs(SORTING_TENSION, "prepared", self.tether_binding_steps)
        return [
            RunSpec("tether", knobs | _binding(SORTING_POTENTIAL, curvature))
            for curvature in self.tether_c_iso
        ]

    def rod_tethers(self) -> list[RunSpec]:
        return [
            RunSpec(
                "tether",
                tether_knobs(SORTING_TENSION, start, self.tether_rod_steps)
                | ROD_KNOBS
                | {"c_rod": curvature},
                repeat,
            )
            for curvature in self.tether_c_rod
            for start in self.tether_rod_starts
            for repeat in range(self.tether_rod_repeats)
        ]

    def isotherm_sheets(self) -> list[RunSpec]:
        steps = self.tether_binding_steps // 5
        flat = {"n": ISOTHERM_PARTICLES, "length": 0.0, "tension": SORTING_TENSION}
        output = {"steps": steps, "dump_every": steps, "binding_every": 10, "thermo_every": 10}
        return [
            RunSpec("tether", flat | output | _binding(mu, 0.0)) for mu in self.tether_potentials
        ]

    def tether_items(self) -> list[Item]:
        runs = (
            *self.bare_tethers(),
            *self.inclusion_tethers(),
            *self.rod_tethers(),
            *self.isotherm_sheets(),
        )
        return [Item("tether", "Tethers, and what sorts onto them", runs, has_csv=True)]


def pulling_steps(knobs: dict[str, Any]) -> int:
    return round(STEPS_PER_SIGMA * knobs["length"]) if knobs.get("start") == "pulled" else 0


def tether_knobs(tension: float, start: str, held_steps: int) -> dict[str, Any]:
    radius = expected_radius(tension)
    knobs: dict[str, Any] = {
        "tension": tension,
        "start": start,
        "n": round(PARTICLES * radius**2),
        "length": float(round(LENGTH * radius)),
        "radius": round(PREPARED_RADIUS * radius, 1),
        "dump_every": 250 * math.ceil(held_steps / FRAMES / 250),
    }
    return knobs | {"steps": pulling_steps(knobs) + held_steps}


def _binding(potential: float, curvature: float) -> dict[str, Any]:
    """Inclusions that are no stiffer than the membrane."""
    return {"binding": "yes", "chemical_potential": potential, "c_iso": curvature, "k_r": 1.0}
