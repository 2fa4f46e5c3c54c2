"""The curves in the table of a ladder, and the curvature at which they show assembly."""

import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.noguchi2016.plan import LONG_RUN, N_SMALL, Noguchi2016, Series
from analysis.tables import estimates, exact
from pyclathrin.measure.statistics import UNKNOWN, Estimate
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, Verdict, holds, margin
from pyclathrin.pipeline.counts import Share, occurs

ASSEMBLED = 3.0  # a density mode counts as assembly at this many times its value for random places
ABOVE, BELOW = "density mode − 3 × random > 0", "3 × random − density mode > 0"
HALFWAY = 0.5  # of a density mode, which is 1 if all rods line up


class Onset(NamedTuple):
    """A density mode is surely under halfway at the curvature `low`, and over it at `high`."""

    low: float
    high: float

    def before(self, other: "Onset") -> Verdict:
        if self.high <= other.low or other.high <= self.low:
            return holds(self.high <= other.low)
        return Verdict.UNDECIDED

    def __str__(self) -> str:
        if math.isinf(self.high):
            return "not found" if math.isinf(self.low) else f"above {self.low:g}"
        return f"below {self.high:g}" if math.isinf(self.low) else "{:g} to {:g}".format(*self)


class Curves:
    """One ladder's rows of a table."""

    def __init__(self, plan: Noguchi2016, series: Series, rows: pd.DataFrame) -> None:
        self.series, self.rows, self.cr = series, rows, rows["cr"].tolist()
        self.radius, self._dof = plan.bare_radius(series), plan.ladder_repeats - 1
        self.curve = cache(self._curve)
        self.threshold = exact(ASSEMBLED / math.sqrt(plan.guest_count(series)))

    @classmethod
    def by_k_r(cls, plan: Noguchi2016, like: Series, table: pd.DataFrame) -> dict[float, "Curves"]:
        groups = table.groupby("k_r")
        return {k_r: cls(plan, like._replace(k_r=k_r), rows) for k_r, rows in groups}

    def _curve(self, name: str) -> list[Estimate]:
        """A gap between the two starts does not shrink with repeats, so it bounds the error."""
        gaps = (self.rows[f"{name}_from_mixed"] - self.rows[f"{name}_from_assembled"]).abs() / 2
        return [
            Estimate(point.value, float(np.maximum(point.error, gap)), point.dof)
            for point, gap in zip(estimates(self.rows, name, self._dof), gaps, strict=True)
        ]

    def at(self, name: str, cr: float) -> Estimate:
        """Return the value at a point of the grid; elsewhere NaN, which decides nothing."""
        close = np.flatnonzero(np.isclose(self.cr, cr))
        return self.curve(name)[close[0]] if len(close) else UNKNOWN

    def between(self, name: str, low: float = 0, high: float = math.inf) -> list[Estimate]:
        pairs = zip(self.cr, self.curve(name), strict=True)
        return [point for cr, point in pairs if low <= cr <= high]

    def excess(self, name: str, low: float = 0, high: float = math.inf) -> list[Estimate]:
        """Return how far a density mode is above the threshold of assembly, over a range of CR."""
        return [point.minus(self.threshold) for point in self.between(name, low, high)]

    def lack(self, name: str, low: float = 0, high: float = math.inf) -> list[Estimate]:
        return [point.times(-1) for point in self.excess(name, low, high)]

    def onset(self, name: str) -> Onset:
        sides = {
            cr: np.sign(point.value - HALFWAY)
            for cr, point in zip(self.cr, self.curve(name), strict=True)
            if abs(point.value - HALFWAY) > margin(point, len(self.cr))
        }
        high = min((cr for cr, side in sides.items() if side > 0), default=math.inf)
        return Onset(max((cr for cr in sides if cr < high), default=-math.inf), high)


def earlier(claim: str, first: Onset, second: Onset) -> Claim:
    expected = f"ranges of CR, in which the density mode passes {HALFWAY:g}, in this order"
    return Claim(claim, expected, f"{first}; {second}", "", first.before(second))


def of_size(plan: Noguchi2016, claims: Iterable[Claim]) -> list[Claim]:
    smaller = f"the membrane has {plan.particles} particles, not the paper's {N_SMALL}"
    return at_smaller_scale(claims, smaller if plan.particles < N_SMALL else None)


def unprepared(plan: Noguchi2016, steps: int, claim: Claim) -> Claim:
    """For a structure from which no run starts, so that both starts can lack it and yet agree."""
    worth = plan.worth_in_tau(steps)
    return at_smaller_scale(
        [claim],
        f"the runs get only about as far as {worth:g} τ would" if worth < LONG_RUN else None,
        hit_stands="no run starts from this state, and a short one has less time to reach it",
    )[0]


def changes_topology(plan: Noguchi2016, series: Series, table: pd.DataFrame, claim: str) -> Claim:
    """Return the claim about the single runs whose outcomes are in the table's last columns."""
    row = table.iloc[0]
    found = Share(int(row.get("runs_changed", 0)), int(row.get("single_runs", 0)))
    return needing(
        table, "runs_changed", unprepared(plan, plan.steps(series), occurs(claim, found, 0.5))
    )
