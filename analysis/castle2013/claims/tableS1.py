"""The entries of Table S1, on actin."""

import pandas as pd

from analysis.castle2013.claims.entries import entry_claims
from analysis.castle2013.plan import Castle2013
from pyclathrin.pipeline.claims import Claim

# The first on-rate was in view when the viscosity was chosen; the rest of its column follows.
FITTED = {("ΔG_B", "half a neighbour"), ("ΔG_B", "one neighbour")} | {
    (name, "no neighbour") for name in ("k_on", "k_off", "ΔG_B", "ΔG⁰", "ΔG_S")
}


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    return entry_claims(table, FITTED)
