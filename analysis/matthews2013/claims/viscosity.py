"""The membrane's viscosity, which the paper quotes in Appendix A.4."""

import pandas as pd

from analysis.matthews2013.plan import Matthews2013
from analysis.tables import first
from pyclathrin.pipeline.claims import Claim, close_to

QUOTED = 35.1
TOLERANCE = 0.1 * QUOTED  # the paper does not give its force, channel or thermostat


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    text = "The membrane's viscosity, at the weakest force"
    return [close_to(text, first(table, "viscosity"), QUOTED, TOLERANCE, "m/t₀")]
