"""What the supplement says of the penalties of lateral neighbours."""

import math

import numpy as np
import pandas as pd

from analysis.castle2013.claims import rates
from analysis.castle2013.plan import NEIGHBOURS, Castle2013
from analysis.tables import over, where
from pyclathrin.measure.statistics import Estimate, mean_of_points
from pyclathrin.pipeline.claims import Claim, positive_in_all

SAME = 1.5  # a factor that is small beside the penalties themselves, of about 2 and 10


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    swept = table["stiffness"].notna()
    harmonic, soft = (
        [rates.value(table, "k_on", potential=name, neighbours=n) for n in NEIGHBOURS]
        for name in ("harmonic", "Lennard-Jones")
    )
    gaps = [
        rates.logarithm(a).minus(rates.logarithm(b)) for a, b in zip(harmonic, soft, strict=True)
    ]
    claims = [
        rates.exceeds("One neighbour slows binding", *harmonic[:2]).part_of("C1", "one neighbour"),
        rates.exceeds("Two neighbours slow it further", *harmonic[1:]).part_of("C1", "two"),
        positive_in_all(
            "Lennard-Jones zones bind more slowly", "a mean log ratio > 0", [mean_of_points(gaps)]
        ),
    ]
    for n in NEIGHBOURS[1:]:
        across = over(*rates.values(table[~swept], "penalty", neighbours=n))
        sweep = where(table[swept], neighbours=n)
        logs = list(map(rates.logarithm, rates.values(sweep, "penalty")))
        change = rates.fitted_change(np.log(sweep["stiffness"]).tolist(), [logs])
        factor = Estimate(1, change.error, change.dof).times(math.exp(change.value))
        penalty = f"The penalty for {n}"
        claims += [
            rates.near(f"{penalty} is the same for both potentials", across, 1, SAME).part_of(
                "C3", "form"
            ),
            rates.near(f"{penalty} does not depend on stiffness", factor, 1, SAME).part_of(
                "C3", "stiffness"
            ),
        ]
    return rates.reconstructed(claims)
