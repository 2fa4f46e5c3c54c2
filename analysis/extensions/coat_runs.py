"""The runs behind the figures of coats on either kind of membrane."""

from itertools import product
from typing import Annotated, Any

from pydantic import Field

from analysis import sheets
from pyclathrin.parameters import Count, Natural, NonNegative, Positive
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

KINDS = ("triangulated", "meshless")
RIGIDITY, SHEET_TENSION = 16.0, 0.5
SMALLEST_AREA = 450.0  # that holds the flat lattice
ATTRACTIONS, CALIBRATED_AT = (1.0, 2.0, 3.0), 2.0
RODS = 3
FRAMES = 100

Steps = Annotated[Count, Field(ge=2 * FRAMES, multiple_of=FRAMES)]


class CoatPlan(Plan):
    matching_steps: sheets.Steps  # of the bare sheets
    lattice_steps: Steps  # of the flat lattice alone
    coat_area: Annotated[float, Field(ge=SMALLEST_AREA)]  # of the membrane, in sigma^2
    coat_free: Natural  # triskelia in solution round the flat lattice
    coat_steps: Steps
    coat_repeats: Count  # on each kind of membrane
    curling_tensions: Grid[NonNegative]
    curling_rigidities: Grid[Positive]
    curling_repeats: Count
    scission_coats: Grid[Annotated[Natural, Field(le=48)]]  # triskelia round the bud
    scission_steps: Steps
    scission_repeats: Count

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

    def coat_runs(
        self, kind: str, repeats: int, tension: float = 0.0, rigidity: float = RIGIDITY
    ) -> tuple[RunSpec, ...]:
        own = {"membrane": kind, "area": self.coat_area, "free": self.coat_free}
        elastic = {"tension": tension, "bending_rigidity": rigidity}
        knobs = own | elastic | _length(self.coat_steps)
        return tuple(RunSpec("coated-membrane", knobs, repeat) for repeat in range(repeats))

    def curling_runs(self) -> dict[tuple[float, float], tuple[RunSpec, ...]]:
        """By rigidity and tension: the lattice alone, then the repeats in which it can grow."""
        return {
            (rigidity, tension): (
                self.lattice_run(KINDS[0], tension=tension, rigidity=rigidity),
                *self.coat_runs(KINDS[0], self.curling_repeats, tension, rigidity),
            )
            for rigidity, tension in product(self.curling_rigidities, self.curling_tensions)
        }

    def scission_runs(self) -> dict[tuple[int, int], tuple[RunSpec, ...]]:
        """By the numbers of rods and of triskelia."""
        # Strong friction takes up the heat of the prepared start, which could tear the neck.
        shared = _length(self.scission_steps) | {"damp": 2.0}
        return {
            (rods, coat): tuple(
                RunSpec("scission", {"rods": rods, "coat": coat} | shared, repeat)
                for repeat in range(self.scission_repeats)
            )
            for rods, coat in product((0, RODS), self.scission_coats)
        }

    def coat_items(self) -> list[Item]:
        adhesion = (self.lattice_run(*own) for own in product(KINDS, ATTRACTIONS))
        runs = {
            ("matching", "The two kinds of membrane, matched"): (
                *map(self.bare_run, KINDS),
                *adhesion,
            ),
            ("coats", "The same coat on both membranes"): sum(
                (self.coat_runs(kind, self.coat_repeats) for kind in KINDS), ()
            ),
            ("scission", "Whether a coat releases a vesicle, alone or with rods"): sum(
                self.scission_runs().values(), ()
            ),
            ("curling", "A flat coat curls, against tension and rigidity"): sum(
                self.curling_runs().values(), ()
            ),
        }
        return [Item(*names, own, has_csv=True) for names, own in runs.items()]


def _length(steps: int) -> dict[str, Any]:
    return {"steps": steps, "dump_every": steps // FRAMES, "thermo_every": steps // FRAMES}
