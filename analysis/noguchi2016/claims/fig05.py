"""What the paper says of the two steps in which rods assemble."""

import pandas as pd

from analysis.noguchi2016.claims.curves import ABOVE, BELOW, Curves, earlier, of_size, unprepared
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, positive_in_all, positive_in_some

K_R, TOP_CR = 12.0, 3.5  # of the snapshots in Fig. 3
ELLIPTIC = 3.0  # times the amplitude at zero curvature


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ladders = list(Curves.by_k_r(plan, plan.rod_scans()["k_r"][0], table).values())
    stiffest = ladders[-1]
    mixed = positive_in_all(
        "Up to CR = 1 the rods do not assemble",
        BELOW,
        (gap for own in ladders for name in ("n_theta", "n_z") for gap in own.lack(name, 0, 1)),
    )
    round_tube = stiffest.at("r_theta", 0).times(ELLIPTIC)
    along = positive_in_some("They also gather along the tube", ABOVE, stiffest.excess("n_z"))
    steps = [
        positive_in_some(
            "The stiffest rods gather round the tube", ABOVE, stiffest.excess("n_theta")
        ).part_of("N2", "round"),
        positive_in_some(
            "The tube turns elliptic",
            f"r_qθ less {ELLIPTIC:g} times that at CR = 0 > 0 σ",
            (point.minus(round_tube) for point in stiffest.between("r_theta", 1)),
        ).part_of("N2", "elliptic"),
        unprepared(plan, plan.rod_steps, along).part_of("N2", "along"),
        earlier(
            "They assemble round the tube before they do along it",
            stiffest.onset("n_theta"),
            stiffest.onset("n_z"),
        ).part_of("N2", "order"),
    ]
    narrow = stiffest.series.k_r < K_R or stiffest.cr[-1] < TOP_CR
    steps = at_smaller_scale(
        steps,
        f"the grid ends below k_r = {K_R:g} or CR = {TOP_CR:g}" if narrow else None,
        hit_stands="stiffer and more curved rods only assemble more",
    )
    return of_size(plan, [mixed, *steps])
