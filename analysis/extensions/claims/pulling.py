"""Whether a tether's free energy rises with Helfrich's force."""

import pandas as pd

from analysis.extensions.claims.scission import DOF
from analysis.extensions.plan import Extensions
from analysis.extensions.tethers import BARE_TOLERANCE, RELAXED, RIGIDITY
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, Kind, close_to


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    first, last = table.iloc[0], table.iloc[-1]
    rise = Estimate(last["free_energy"] - first["free_energy"], first["error"] + last["error"], DOF)
    ratio = rise.times(1 / (last["theory"] - first["theory"]))
    # The force goes as the root of κ, which has an error of its own.
    ratio = ratio.minus(Estimate(0, RIGIDITY.error / RIGIDITY.value / 2))
    claim = close_to("The slope over 2π√(2κγ)", ratio, 1, BARE_TOLERANCE).counted_as(Kind.OURS)
    return at_smaller_scale([claim], "the run is short" if plan.pulling_steps < RELAXED else None)
