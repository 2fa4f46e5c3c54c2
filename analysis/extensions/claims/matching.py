"""Checks that the two kinds of membrane have the rigidity, tension and adhesion that we set."""

import pandas as pd

from analysis.extensions.coat_runs import ATTRACTIONS, CALIBRATED_AT, KINDS, RIGIDITY, SHEET_TENSION
from analysis.extensions.plan import Extensions
from analysis.tables import first, over, where
from pyclathrin.pipeline.caveats import calibrated, checks
from pyclathrin.pipeline.claims import Claim, close_to

TOLERANCE = 0.15
SET = (("rigidity", RIGIDITY, "kT"), ("tension", SHEET_TENSION, "kT/σ²"))


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    claims = [
        close_to(
            f"The {kind} sheet has its set {name}",
            first(where(table, membrane=kind, quantity=name), "value"),
            wanted,
            TOLERANCE * wanted,
            unit,
        )
        for kind in KINDS
        for name, wanted, unit in SET
    ]
    for eps_mt in ATTRACTIONS:
        mesh, meshless = (first(where(table, membrane=k, eps_mt=eps_mt), "value") for k in KINDS)
        title = f"Adhesion per area at ε_mt = {eps_mt:g}, meshless over triangulated"
        claim = close_to(title, over(meshless, mesh), 1, TOLERANCE)
        claims.append(calibrated(claim) if eps_mt == CALIBRATED_AT else claim)
    return checks(claims)
