"""What the paper says of the cooperative adsorption of AP2 and clathrin."""

import pandas as pd

from analysis.giani2017.claims.coverage import agreement
from analysis.giani2017.plan import ADAPTORS, STRONG, Giani2017
from analysis.tables import estimates, exact, where
from pyclathrin.models.segmented import theory
from pyclathrin.pipeline.claims import Claim, positive_in_all

HARDLY = 0.15  # the most coverage at which AP2 counts as hardly binding
GAIN = 1.5


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    totals = where(table, kind="total", eps_ca=STRONG)
    alone = theory.langmuir(totals["eps_am"], ADAPTORS)
    helped = positive_in_all(
        f"Where AP2 alone covers under {HARDLY:.0%}, clathrin holds more of it on the membrane",
        f"coverage over Langmuir's, less {GAIN:g}, > 0",
        (
            found.times(1 / without).minus(exact(GAIN))
            for found, without in zip(estimates(totals, "coverage"), alone, strict=True)
            if without < HARDLY
        ),
    )
    along_ca, along_am = (
        agreement(f"Occupancies follow the theory at {name} = {STRONG:g}", cut, cut["theory"])
        for name, cut in (
            ("ε_Am", where(table, eps_am=STRONG)),
            ("ε_CA", where(table, eps_ca=STRONG)),
        )
    )
    return [helped.part_of("G2", "more than alone"), along_ca, along_am.part_of("G2", "theory")]
