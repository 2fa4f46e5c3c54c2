"""What the figures share: the rates of a run by the knobs of its sites, and how to draw them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pyclathrin import InputError
from pyclathrin.measure import rates
from pyclathrin.measure.rates import Thermodynamics
from pyclathrin.measure.statistics import UNKNOWN, Estimate
from pyclathrin.models.subunit import Survey
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.run_folder.rates import read_rates

RECONSTRUCTED = (
    "Only the paper's supplement was available, so the subunit's shape, its zones and the lattice "
    "are a reconstruction."
)
BARS = "Bars are 95% intervals; a rate with no event is left out."
K_ON, K_OFF = "$k_{on}$ (µM⁻¹ s⁻¹)", "$k_{off}$ (s⁻¹)"


class Site:
    """The one site of `run` that has these knobs. What was not seen, or only bounded, is NaN."""

    def __init__(self, run: RunSpec, **knobs: Any) -> None:
        survey = Survey.parse({k: v for k, v in run.knobs.items() if k in Survey.model_fields})
        (self.name,) = (
            n for n, own in survey.combinations().items() if knobs.items() <= own.items()
        )
        self.table = read_rates(run.folder)

    def get(self, quantity: str, label: str = "") -> Estimate:
        return self._known(lambda: rates.estimate(self.table, self.name, quantity, label=label))

    @property
    def balanced_off_rate(self) -> Estimate:
        return self._known(lambda: rates.balanced_off_rate(self.table, self.name))

    @property
    def by_rates(self) -> Thermodynamics:
        return self._energies(rates.from_rates)

    @property
    def by_integral(self) -> Thermodynamics:
        return self._energies(rates.from_integral)

    def _energies(self, route: Callable[[pd.DataFrame, str], Thermodynamics]) -> Thermodynamics:
        def part(k: int) -> Estimate:
            return self._known(lambda: route(self.table, self.name)[k])

        return Thermodynamics(*map(part, range(3)))

    @staticmethod
    def _known(find: Callable[[], Estimate]) -> Estimate:
        try:
            found = find()
        except InputError:
            return UNKNOWN
        return found if math.isfinite(found.error) else UNKNOWN


def draw(axes: Axes, x: Sequence[float], points: Sequence[Estimate], **style: Any) -> None:
    values, errors = np.array(points).T
    axes.errorbar(x, values, 1.96 * errors, **{"marker": "o", **style})


def draw_rates(axes: Axes, x: Sequence[float], points: Sequence[Estimate], **style: Any) -> None:
    """For a logarithmic axis, with bars that are even on it."""
    values, errors = np.array(points).T
    bars = values * np.abs(np.expm1(np.outer([-1.96, 1.96], errors / values)))
    axes.errorbar(x, values, bars, **{"marker": "o", **style})


def log_scale(axes: Axes, points: Sequence[Estimate]) -> None:
    if values := [point.value for point in points if point.value > 0]:
        axes.set(ylim=(min(values) / 2.5, 2.5 * max(values)), yscale="log")


def rows(quantity: str, points: Sequence[Estimate], **columns: Any) -> pd.DataFrame:
    return pd.DataFrame(points).assign(quantity=quantity, **columns)


def text(found: Estimate) -> str:
    """Return value ± error, to the error's second digit."""
    if not found.error > 0:
        return "not seen"
    digits = 1 - math.floor(math.log10(found.error))
    value, error = (f"{round(number, digits):,.{max(digits, 0)}f}" for number in found)
    return f"{value} ± {error}".replace("-", "−")
