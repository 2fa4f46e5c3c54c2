"""The run that we add to Fig. 3. What the paper's snapshots show is tested in Figs. 4 and 5."""

import math

import pandas as pd

from analysis.noguchi2016.claims.curves import ABOVE, ASSEMBLED
from analysis.noguchi2016.plan import Noguchi2016
from analysis.tables import exact, first
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import Claim, Kind, positive_in_all


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    threshold = ASSEMBLED / math.sqrt(plan.guest_count(plan.rod_scans()["k_r"][-1]))
    text = f"At CR = {plan.rod_cr[-1]:g} a prepared gathering persists"
    claim = positive_in_all(text, ABOVE, [first(table, "n_z").minus(exact(threshold))])
    return [needing(table, "n_z", claim).counted_as(Kind.OURS)]
