"""Three routes to an off-rate must agree, which checks our methods."""

import pandas as pd

from analysis.castle2013.claims.rates import near, value
from analysis.castle2013.plan import NEIGHBOURS, Castle2013
from analysis.tables import over
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim

AGREEMENT = 1.5  # in rates that span a factor of 2000


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    pairs = {
        f"k_on / k_off is the integrated constant with {n} neighbours": ("k_on/K", "k_off", n)
        for n in NEIGHBOURS
    } | {"Splitting gives the off-rate of plain runs": ("k_off", "k_off_plain", 0)}
    return checks(
        near(text, over(*(value(table, name, neighbours=n) for name in names)), 1, AGREEMENT)
        for text, (*names, n) in pairs.items()
    )
