"""What the supplement says of leading and lagging protofilaments."""

import pandas as pd

from analysis.castle2013.claims.rates import ON_FACTOR, exceeds, near, reconstructed, value
from analysis.castle2013.plan import Castle2013
from analysis.tables import over
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.caveats import calibrated
from pyclathrin.pipeline.claims import Claim, Kind, positive_in_all

EFFICIENT = "A lagging protofilament binds {} more efficiently than a leading one"
SAME_K_ON = "k_on of a lagging protofilament is that of a leading one"


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    def both(quantity: str, **knobs: int) -> list[Estimate]:
        return [value(table, quantity, tip=tip, **knobs) for tip in ("lagging", "leading")]

    def escape(radius: int) -> Estimate:
        return Estimate(1, 0).minus(value(table, "p_return", tip="leading", radius=radius))

    uniform = exceeds(EFFICIENT.format("subunits from anywhere"), *both("p_contacts", contacts=3))
    arrivals = exceeds(
        EFFICIENT.format("diffusive arrivals"), *both("p_contacts_on_arrival", contacts=3)
    )
    first = value(table, "p_contacts_on_arrival", tip="leading", contacts=1)
    return reconstructed(
        [
            uniform.part_of("C2", "uniform starts"),
            arrivals.part_of("C2", "diffusive arrivals"),
            near(SAME_K_ON, over(*both("k_on")), 1, ON_FACTOR).counted_as(Kind.OURS),
            calibrated(
                near("The chance that an arrival touches a leading site", first, 0.025, ON_FACTOR)
            ),
            positive_in_all(
                "The chance of escape makes over half of its rise to 100 nm within 25 nm",
                "an excess above 0",
                [escape(25).minus(escape(100).times(0.5))],
            ),
        ]
    )
