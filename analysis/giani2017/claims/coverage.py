"""The comparison of coverages with a theory, which Figs. 6 and 9 share."""

import pandas as pd
from numpy.typing import ArrayLike

from analysis.tables import estimates
from pyclathrin.pipeline.claims import Claim, all_close_to, untested

TOLERANCE = 0.04  # in coverage; the paper says "very good agreement"


def agreement(claim: str, table: pd.DataFrame, theory: ArrayLike) -> Claim:
    """Richer reservoirs and smaller sheets have the same equilibrium, so every scale counts."""
    table = table.assign(theory=theory)
    if not table["theory"].between(0.2, 0.8).any():
        return untested(claim, f"0 ± {TOLERANCE}", "no point lies on the rise of the curve")
    misses = estimates(table.assign(coverage=table["coverage"] - table["theory"]), "coverage")
    return all_close_to(claim, misses, 0, TOLERANCE)
