"""The runs behind the figures of coats on either kind of membrane."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, product
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from analysis import sheets
from pyclathrin.core.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

KINDS = ("triangulated", "meshless")
RIGIDITY, SHEET_TENSION = 16.0, 0.5
SMALLEST_AREA = 450.0  # that holds the flat lattice
ATTRACTIONS, CALIBRATED_AT = (1.0, 2.0, 3.0), 2.0
FRAMES, SHORTEST_INTERVAL = 100, 200

Steps = Annotated[Count, Field(multiple_of=SHORTEST_INTERVAL)]


class CurlingRuns(NamedTuple):
    alone: tuple[RunSpec, ...]
    growing: tuple[RunSpec, ...]


class CoatPlan(Plan):
    matching_steps: sheets.Steps  # of the bare sheets
    lattice_steps: Steps  # of the flat lattice alone
    lattice_repeats: (
        Count  # for its curvature, which changes too slowly for one run to give an error
    )
    coat_area: Annotated[float, Field(ge=SMALLEST_AREA)]  # of the membrane, in sigma^2
    coat_free: Natural  # triskelia in solution round the flat lattice
    coat_steps: Steps
    coat_repeats: Count  # on each kind of membrane
    curling_tensions: Grid[NonNegative]
    curling_rigidities: Grid[Positive]
    curling_repeats: Count

    def bare_run(self, kind: str) -> RunSpec:
        own = {"area": self.coat_area, "coat": 0, "free": 0, "tension": SHEET_TENSION}
        length = sheets.length(self.matching_steps) | {"thermo_every": 50}
        return RunSpec("coated-membrane", {"membrane": kind} | own | length)

    def lattice_run(
        self,
        kind: str,
        eps_mt: float = CALIBRATED_AT,
        tension: float = 0.0,
        rigidity: float = RIGIDITY,
    ) -> RunSpec:
        """The flat lattice with nothing to grow from."""
        own = {"membrane": kind, "area": SMALLEST_AREA, "free": 0, "eps_mt": eps_mt, "damp": 3.0}
        elastic = {"tension": tension, "bending_rigidity": rigidity}
        return RunSpec("coated-membrane", own | elastic | _length(self.lattice_steps))

    def lattice_runs(self, kind: str, **elastic: float) -> tuple[RunSpec, ...]:
        first = self.lattice_run(kind, **elastic)
        return tuple(replace(first, repeat=repeat) for repeat in range(self.lattice_repeats))

    def coat_runs(
        self, kind: str, repeats: int, tension: float = 0.0, rigidity: float = RIGIDITY
    ) -> tuple[RunSpec, ...]:
        own = {"membrane": kind, "area": self.coat_area, "free": self.coat_free}
        elastic = {"tension": tension, "bending_rigidity": rigidity}
        knobs = own | elastic | _length(self.coat_steps)
        return tuple(RunSpec("coated-membrane", knobs, repeat) for repeat in range(repeats))

    def curling_runs(self) -> dict[tuple[float, float], CurlingRuns]:
        """By rigidity and tension."""
        return {
            (rigidity, tension): CurlingRuns(
                self.lattice_runs(KINDS[0], tension=tension, rigidity=rigidity),
                self.coat_runs(KINDS[0], self.curling_repeats, tension, rigidity),
            )
            for rigidity, tension in product(self.curling_rigidities, self.curling_tensions)
        }

    def coat_items(self) -> list[Item]:
        adhesion = [(self.lattice_run(*own),) for own in product(KINDS, ATTRACTIONS)]
        coats = [(*self.lattice_runs(k), *self.coat_runs(k, self.coat_repeats)) for k in KINDS]
        items: dict[str, tuple[str, Iterable[Iterable[RunSpec]]]] = {
            "matching": (
                "The two kinds of membrane, matched",
                [map(self.bare_run, KINDS), *adhesion],
            ),
            "coats": ("The same coat on both membranes", coats),
            "curling": ("A flat coat curls", chain(*self.curling_runs().values())),
        }
        return [
            Item(name, title, tuple(chain(*runs)), has_csv=True)
            for name, (title, runs) in items.items()
        ]


def _length(steps: int) -> dict[str, Any]:
    every = max(steps // FRAMES, SHORTEST_INTERVAL)
    return {"steps": steps, "dump_every": every, "thermo_every": every}
