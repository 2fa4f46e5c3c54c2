"""The umbrella windows behind the free energies of necks and of a tether."""

import math
from itertools import chain, product
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from analysis.extensions import tether_theory, tethers
from pyclathrin.core.parameters import Count, Natural
from pyclathrin.pipeline.plan import Grid, Item, Plan, RunSpec

ROUNDS, SETTLING_ROUNDS, FRAMES = 200, 80, 20
PINCHED = 0.3  # a radius that severs any neck, in sigma
HELIX_RADIUS = 3.0  # at rest; a filament of 2.3 sigma already opens pores
PULLING_TENSION, PULLING_SPRING, PULLING_SPACING = 0.7, 10.0, 0.5
PULLING_FORCE = float(tether_theory.force(tethers.RIGIDITY.value, np.array(PULLING_TENSION)))
Start = Literal["wide", "narrow", "severed"]


class Neck(NamedTuple):
    """A system with its windows. `narrow` is the first stop of the narrow start, in σ."""

    example: str
    knobs: dict[str, Any]
    coordinate: str
    spring: float
    lowest: float
    narrow: float
    highest: float


BARE = Neck("rod-tube", {"n": 986, "length": 50.0, "rods": 0}, "radius()", 150, 1.6, 2.2, 3.85)
HELIX = Neck("constriction", {"final_radius": HELIX_RADIUS}, "radius(helix)", 800, 1.2, 1.7, 2.25)


def coated(triskelia: int) -> Neck:
    """The neck lies 5.8 sigma below the middle of a coat of 48; a smaller coat's is higher up."""
    offset = -5.8 - 5.5 * (48 - triskelia) / 60
    # Strong friction takes up the heat of the prepared start, which could tear the neck.
    knobs = {"coat": triskelia, "damp": 2.0}
    return Neck("scission", knobs, f"radius(triskelia, {offset:.1f}, 5)", 400, 2.3, 2.9, 3.5)


class UmbrellaPlan(Plan):
    scission_necks: Grid[Literal["bare", "coat", "helix"]]
    scission_coats: Grid[Annotated[Natural, Field(le=48)]]  # triskelia round the bud
    scission_starts: Grid[Start]
    scission_windows: Annotated[Count, Field(ge=2)]
    scission_steps: Count  # of each window; from the severed start, a third of that
    scission_repeats: Count
    pulling_windows: Annotated[Count, Field(ge=2)]
    pulling_steps: Count

    def necks(self) -> dict[str, Neck]:
        coats = {f"coat of {n}": coated(n) for n in self.scission_coats if n}
        kinds = {"bare": {"bare tube": BARE}, "coat": coats, "helix": {"tube in a helix": HELIX}}
        return {name: neck for kind in self.scission_necks for name, neck in kinds[kind].items()}

    def scission_runs(self) -> dict[tuple[str, Start], list[RunSpec]]:
        """By the name of the neck, and by the side from which the windows are reached."""
        return {
            (name, start): [self._neck_run(neck, start, k) for k in range(self.scission_repeats)]
            for (name, neck), start in product(self.necks().items(), self.scission_starts)
        }

    def pulling_run(self) -> RunSpec:
        length, rounds = _rounds(self.pulling_steps)
        knobs = tethers.tether_knobs(PULLING_TENSION, "prepared", 1) | length | {"grip": 0.0}
        # The springs start stretched, so that the tether keeps about the length it was built with.
        first = knobs["length"] + round(PULLING_FORCE / PULLING_SPRING) - 2
        values = [first + PULLING_SPACING * k for k in range(self.pulling_windows)]
        windows = {"coordinate": "height(handle, frame)", "spring": PULLING_SPRING}
        return RunSpec("tether", knobs, ladder=windows | {"values": values} | rounds)

    def umbrella_items(self) -> list[Item]:
        necks = tuple(chain(*self.scission_runs().values()))
        return [
            Item("scission", "The free energy of a neck", necks, has_csv=True),
            Item("pulling", "The free energy of a tether", (self.pulling_run(),), has_csv=True),
        ]

    def _neck_run(self, neck: Neck, start: Start, repeat: int) -> RunSpec:
        length, rounds = _rounds(self.scission_steps // (3 if start == "severed" else 1))
        # The helix tightens while the springs make for their first stop.
        ramp = {"ramp_steps": rounds["settle_steps"] // 4} if neck is HELIX else {}
        windows = {
            "coordinate": neck.coordinate,
            "values": np.linspace(neck.lowest, neck.highest, self.scission_windows)
            .round(3)
            .tolist(),
            "spring": neck.spring,
            "via": {"wide": neck.highest, "narrow": neck.narrow, "severed": PINCHED}[start],
        }
        return RunSpec(neck.example, neck.knobs | length | ramp, repeat, windows | rounds)


def _rounds(steps: int) -> tuple[dict[str, int], dict[str, int]]:
    """Return the knobs and the arguments of `add_umbrella` that cut `steps` into rounds."""
    one = max(math.ceil(steps / ROUNDS), 1)
    every = {"thermo_every": math.ceil(one / 6), "dump_every": one * ROUNDS // FRAMES}
    return {"steps": ROUNDS * one} | every, {
        "swap_every": one,
        "settle_steps": SETTLING_ROUNDS * one,
    }
