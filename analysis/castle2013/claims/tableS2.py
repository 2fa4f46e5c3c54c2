"""The entries of Table S2, on lateral bonds alone."""

import pandas as pd

from analysis.castle2013.claims.entries import entry_claims
from analysis.castle2013.plan import Castle2013
from pyclathrin.pipeline.claims import Claim, Kind

VARIANT = " (variant)"
FITTED = {("k_off", "one neighbour"), ("ΔG_B", "one neighbour"), ("ΔG_B", "two neighbours")}


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    is_variant = table["case"].str.endswith(VARIANT)
    others = entry_claims(table[is_variant & table["quantity"].str.startswith("k_")], ())
    return [*entry_claims(table[~is_variant], FITTED), *(c.counted_as(Kind.OURS) for c in others)]
