"""Checks that each kind of mesh has the bending rigidity and the tension that we set."""

import math
from collections.abc import Iterator

import pandas as pd

from analysis.extensions.plan import TENSION, Extensions
from analysis.tables import estimate, first, where
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models.triangulated.kinds import KINDS
from pyclathrin.pipeline.caveats import calibrated, checks, needing
from pyclathrin.pipeline.claims import Claim, close_to, on_average_close_to

TOLERANCE = 0.1
FITTED = math.inf  # the degrees of freedom of a fit to many modes


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    claims = [
        close_to(
            f"Helfrich spectrum at κ = {row['modulus']:g}, tension {row['set_tension']:g}: κ",
            estimate(row, "rigidity", FITTED),
            row["modulus"],
            TOLERANCE * row["modulus"],
            "kT",
        )
        for row in where(table, bending="helfrich").to_dict("records")
    ]
    tense = where(table, set_tension=TENSION)
    for method, name in (("spectrum", "tension"), ("virial", "virial_tension")):
        found, text = first(tense, name, FITTED), f"Set tension, by the {method}"
        claims.append(
            needing(table, name, close_to(text, found, TENSION, TOLERANCE * TENSION, "kT/σ²"))
        )
    return checks([*claims, *_calibrations(table)])


def _calibrations(table: pd.DataFrame) -> Iterator[Claim]:
    for kind in ("dihedral", "laplacian"):
        moduli, values, errors = (
            where(table, bending=kind)[["modulus", "rigidity", "error"]].to_numpy().T
        )
        line = KINDS[kind].slope * moduli + KINDS[kind].offset
        ratios = map(Estimate, values / line, errors / line)
        text = f"κ of the {kind} mesh, over the line that bending_rigidity uses"
        yield calibrated(on_average_close_to(text, ratios, 1, TOLERANCE))
