"""A claim for each entry of a table that has the paper's rates and energies beside ours."""

import math
from collections.abc import Collection

import pandas as pd

from analysis.castle2013.claims import rates
from analysis.tables import estimate, exact
from pyclathrin.pipeline.caveats import calibrated
from pyclathrin.pipeline.claims import Claim, Kind, close_to, positive

DERIVED = ("ΔG⁰", "ΔG_S")  # the paper computes these from the other three


def entry_claims(table: pd.DataFrame, fitted: Collection[tuple[str, str]]) -> list[Claim]:
    """`fitted` holds the entries, by quantity and case, that were inputs of our calibration."""
    claims = []
    for _, row in table.iterrows():
        claim = _claim(row).counted_as(Kind.DERIVED if row["quantity"] in DERIVED else Kind.PAPER)
        claims.append(calibrated(claim) if (row["quantity"], row["case"]) in fitted else claim)
    return rates.reconstructed(claims)


def _claim(row: pd.Series) -> Claim:
    text, quoted, unit = f"{row['quantity']} with {row['case']}", row["paper"], row["unit"]
    found = estimate(row, "value", math.inf)
    if unit == "kT" and row["paper_is_bound"]:
        return Claim.of(text, f"below {quoted:g} kT", found, positive(exact(quoted).minus(found)))
    if unit == "kT":
        return close_to(text, found, quoted, rates.ENERGY_TOLERANCE, unit)
    if row["paper_is_bound"]:
        return rates.below(text, found, quoted, unit)
    factor = rates.ON_FACTOR if row["quantity"] == "k_on" else rates.OFF_FACTOR
    return rates.near(text, found, quoted, factor, unit)
