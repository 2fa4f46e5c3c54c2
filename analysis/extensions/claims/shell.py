"""Whether twelve subunits with five patches find the icosahedron."""

import pandas as pd

from analysis.extensions.plan import Extensions
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, Kind
from pyclathrin.pipeline.counts import Share, mostly

DEFAULT_STEPS = 3_000_000  # of the example, which takes well under two minutes


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    closed = Share.of(table.groupby("repeat")["icosahedron"].any())
    claim = mostly("Twelve subunits assemble an icosahedron from a gas", closed)
    short = "the runs are shorter than the example's" if plan.shell_steps < DEFAULT_STEPS else None
    stands = "a short run has less time to assemble"
    return at_smaller_scale([claim.counted_as(Kind.OURS)], short, hit_stands=stands)
