"""The runs of the figure on tethers, each boiled down to its estimates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.extensions.tethers import pulling_steps
from pyclathrin import load
from pyclathrin.measure import tethers
from pyclathrin.measure.statistics import Estimate, mean_of_series, mean_of_values
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.system import Frame

SETTLING = 1 / 3  # the share of the time at full length that averages leave out


class Bare(NamedTuple):
    force: Estimate
    radius: Estimate

    @classmethod
    def of(cls, spec: RunSpec) -> "Bare":
        force = tethers.force(_settled(spec, load(spec.folder).thermo))
        radius = mean_of_series(_shapes(spec)["radius"])
        # The force follows the radius, so its error can be no surer.
        return cls(Estimate(*force, radius.dof), radius)


class Inclusions(NamedTuple):
    enrichment: Estimate
    gain: Estimate  # in the logarithm of the odds that a site is taken
    sheet_coverage: float
    curvature: float  # c1 + c2 of the tether, less that of the sheet

    @classmethod
    def of(cls, spec: RunSpec) -> "Inclusions":
        shapes = _shapes(spec)
        coverages = shapes[["inclusions_on_tether", "inclusions_on_sheet"]].to_numpy()
        on_tether, on_sheet = means = coverages.mean(axis=0)
        linearised = (coverages / (means * (1 - means))) @ [1, -1]
        spread = mean_of_series(linearised)
        gain = np.log(on_tether / (1 - on_tether) * (1 - on_sheet) / on_sheet)
        return cls(
            Estimate(*tethers.enrichment(shapes, "inclusions"), spread.dof),
            Estimate(float(gain), spread.error, spread.dof),
            float(on_sheet),
            float((1 / shapes["radius"] - shapes["sheet_curvature"]).mean()),
        )


class Rods(NamedTuple):
    """Rods move too slowly for errors from a series in time. These come from their scatter."""

    enrichment: Estimate
    on_tether: Estimate
    excess: Estimate  # the coverage of the tether less that of the sheet
    radius: float
    history: pd.Series  # the coverage of the tether, by time

    @classmethod
    def of(cls, repeats: Sequence[RunSpec]) -> "Rods":
        runs = [load(spec.folder).measure(_shares_of_rods) for spec in repeats]
        table = pd.concat(runs, keys=range(len(runs)), names=["repeat"]).reset_index()
        rods = _settled(repeats[0], table).groupby(["repeat", "rod"]).mean()
        on_tether, on_sheet = (rods[["tether", "sheet"]] * len(rods) / len(runs)).to_numpy().T
        enrichment = Estimate(np.inf, np.nan)
        if on_sheet.any():
            ratio = on_tether.mean() / on_sheet.mean()
            residuals = (on_tether - ratio * on_sheet) / on_sheet.mean()
            enrichment = Estimate(float(ratio), mean_of_values(residuals).error, len(rods) - 1)
        return cls(
            enrichment,
            mean_of_values(on_tether),
            mean_of_values(on_tether - on_sheet),
            float(rods["radius"].mean()),
            table.groupby("time")["tether"].mean() * len(rods) / len(runs),
        )


def coverage(spec: RunSpec) -> Estimate:
    return mean_of_series(_settled(spec, load(spec.folder).thermo)["coverage"])


def _first_step(spec: RunSpec) -> float:
    pulling = pulling_steps(spec.knobs)
    return float(pulling + SETTLING * (spec.knobs["steps"] - pulling))


def _settled(spec: RunSpec, table: pd.DataFrame) -> pd.DataFrame:
    return table[table["step"] >= _first_step(spec)]


def _shapes(spec: RunSpec) -> pd.DataFrame:
    first = int(np.ceil(_first_step(spec) / spec.knobs["dump_every"]))
    return load(spec.folder).measure(tethers.tether, start=first)


def _shares_of_rods(frame: Frame) -> list[dict[str, float]]:
    """Return what each rod adds to the coverages of the tether and of the sheet."""
    shaft, sheet, _, radius = tethers.parts(frame)
    rows = []
    for rod in np.unique(frame.molecules[frame.bonds]) if shaft.any() else []:
        beads = frame.molecules == rod
        shares = {"tether": beads[shaft].mean(), "sheet": beads[sheet].mean()}
        rows.append({"rod": rod, "radius": radius, **shares})
    return rows
