"""Whether a coat, or rods at its neck, help a prepared bud to leave."""

import pandas as pd

from analysis.extensions.plan import Extensions
from pyclathrin.pipeline.claims import Claim, Kind
from pyclathrin.pipeline.counts import Share, more_often

COMPARISONS = {
    "A deep coat alone releases the bud more often than a bare bud leaves": (
        "rods == 0 and coat >= 42",
        "rods == 0 and coat == 0",
    ),
    "Rods at the neck make release more likely": (
        "coat > 0 and rods > 0",
        "coat > 0 and rods == 0",
    ),
}


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    def released(query: str) -> Share:
        return Share.of(table.query(query)["released"])

    return [
        more_often(text, released(helped), released(control)).counted_as(Kind.OURS)
        for text, (helped, control) in COMPARISONS.items()
    ]
