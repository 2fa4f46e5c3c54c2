"""Runs of periodic triangulated sheets, and their spectra, which several papers share."""

from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from pydantic import Field

from pyclathrin import load
from pyclathrin.core.parameters import Count
from pyclathrin.measure import elasticity
from pyclathrin.measure.statistics import Estimate, mean_of_series
from pyclathrin.models.triangulated.kinds import KINDS
from pyclathrin.pipeline.plan import RunSpec

Vertices = Annotated[Count, Field(ge=100)]
Steps = Annotated[Count, Field(ge=1000, multiple_of=200)]

WARM_UP = 0.1  # the share of each run that averages leave out
LARGEST_Q = 0.7  # over the length of an edge: wavelengths down to nine edges
DAMPING_TIME = 5.0
MOST_FRAMES = 2000


def length(steps: int) -> dict[str, Any]:
    """Return the knobs of a run of this length, whose frames are about a damping time apart."""
    return {
        "steps": steps,
        "dump_every": max(min(1000, steps // 5), steps // MOST_FRAMES),
        "damp": DAMPING_TIME,
    }


def sheet_run(bending: str, modulus: float, n: int, steps: int, **knobs: Any) -> RunSpec:
    own = {"bending": bending, "bending_modulus": float(modulus), "n": n}
    return RunSpec("mesh-sheet", own | length(steps) | knobs)


def warm(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["step"] > WARM_UP * table["step"].max()]


def mean_of(spec: RunSpec, column: str) -> Estimate:
    return mean_of_series(warm(load(spec.folder).thermo)[column])


class Spectrum(NamedTuple):
    table: pd.DataFrame  # q, power, error
    rigidity: Estimate
    tension: Estimate
    edge: float  # that the fit allows for

    @classmethod
    def of(cls, spec: RunSpec, long_wave_limit: bool = True) -> "Spectrum":
        edge = KINDS[spec.knobs["bending"]].network.edge
        modes = load(spec.folder).measure(lambda frame: elasticity.undulations(frame, 1 / edge))
        table = elasticity.spectrum(warm(modes))
        allowed = edge * long_wave_limit
        return cls(
            table, *elasticity.rigidity_and_tension(table, LARGEST_Q / edge, allowed), allowed
        )

    def draw(self, axes: Axes, colour: str, label: str, marker: str = "o") -> None:
        """As 1 / (S A q²) against q², a line of slope κ that starts at the tension."""
        q, power, error = self.table[["q", "power", "error"]].to_numpy().T
        values = 1 / (power * q**2)
        axes.errorbar(
            q**2, values, values * error / power, fmt=marker, ms=3, color=colour, label=label
        )
        squares = np.linspace(0, q.max() ** 2)
        felt = 1 - squares * self.edge**2 / 16
        fitted = felt * (self.tension.value + self.rigidity.value * felt * squares)
        axes.plot(squares, fitted, color=colour, lw=0.8)
        axes.set(xlabel=r"$q^2$ ($\sigma^{-2}$)", ylabel=r"$k_BT / (S A q^2)$ ($k_BT/\sigma^2$)")
