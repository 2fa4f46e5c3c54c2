"""Whether a flat lattice curls, with nothing to grow from."""

import pandas as pd

from analysis.extensions.coat_views import settled_curvature
from analysis.extensions.plan import Extensions
from pyclathrin.pipeline.claims import Claim, Kind, positive_in_all


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    sets = table[table["free"] == 0].groupby(["bending_rigidity", "tension"])
    alone = {key: settled_curvature(rows) for key, rows in sets}
    rigidities, tensions = (sorted({key[place] for key in alone}) for place in (0, 1))
    claims = [
        positive_in_all("A flat lattice curls without growing", "curvature > 0", alone.values()),
        positive_in_all(
            "Tension flattens it",
            "less curvature at the highest tension than at the lowest",
            (
                alone[k, tensions[0]].minus(alone[k, t])
                for k in rigidities
                for t in tensions[1:][-1:]
            ),
        ),
        positive_in_all(
            "A stiffer membrane flattens it",
            "less curvature at the highest rigidity than at the lowest",
            (
                alone[rigidities[0], t].minus(alone[k, t])
                for t in tensions
                for k in rigidities[1:][-1:]
            ),
        ),
    ]
    return [claim.counted_as(Kind.OURS) for claim in claims]
