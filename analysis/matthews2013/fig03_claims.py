"""What the paper says of Fig. 3."""

from itertools import pairwise

import pandas as pd

from analysis.matthews2013.assemblies import FROM_BARREL, PLAIN, Protocol, Stiffness, closures
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.measure.statistics import Estimate, mean_of_points
from pyclathrin.pipeline.claims import (
    Claim,
    Verdict,
    given,
    holds,
    inconclusive_misses,
    positive_in_all,
    untested,
)

NEXT_SMALLER_CAGE = 32  # that the paper saw
NEARLY = 0.1  # how close to 0 or 1 an asphericity must be to count as "about" that
UNLIKE = "the paper gives neither its box nor the length of its runs"


def claims_about(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    def curve(name: str, stiffness: Stiffness, protocol: Protocol) -> list[Estimate]:
        own = table[(table["leg_stiffness"] == stiffness) & (table["protocol"] == protocol.label)]
        return list(map(Estimate, own[name], own[f"{name}_error"]))

    def weak_half(stiffness: Stiffness) -> Estimate:
        points = curve("u_tt", stiffness, PLAIN)
        return mean_of_points(points[: len(points) // 2])

    stiffnesses, nearly = plan.leg_stiffness, Estimate(NEARLY, 0.0)
    trends = [
        positive_in_all(
            "Softer legs need a larger ε_tt to assemble",
            "over the lower half of the ladder, U_tt of each stiffness less that of the next > 0",
            (weak_half(soft).minus(weak_half(stiff)) for soft, stiff in pairwise(stiffnesses)),
        ),
        positive_in_all(
            "At the lowest ε_tt there is little assembly",
            f"Δ − {1 - NEARLY:g} > 0, from a random start",
            (curve("asphericity", k, PLAIN)[0].minus(Estimate(1 - NEARLY, 0)) for k in stiffnesses),
        ),
        positive_in_all(
            "At the highest ε_tt the largest cluster is nearly spherical",
            f"{NEARLY:g} − Δ > 0, from a random start",
            (nearly.minus(curve("asphericity", k, PLAIN)[-1]) for k in stiffnesses),
        ),
        positive_in_all(
            "At the highest ε_tt a barrel start ends lower than a random one",
            "U_tt from a random start less that from a barrel > 0",
            (
                curve("u_tt", k, PLAIN)[-1].minus(curve("u_tt", k, FROM_BARREL)[-1])
                for k in stiffnesses
            ),
        ),
    ]
    from_barrel = [
        found for k in stiffnesses for found in closures(plan.ladders.run(k, FROM_BARREL))
    ]
    others = sorted({found.label for found in from_barrel} - {"barrel"})
    # Another cage can only form where a barrel has first come apart.
    came_apart = any(
        state.thermo["largest_cluster"].min() <= NEXT_SMALLER_CAGE
        for k in stiffnesses
        for state in load(plan.ladders.run(k, FROM_BARREL).folder).exchange.runs
    )
    from_gas = table[table["protocol"] != FROM_BARREL.label]
    any_closed = from_gas[["mini-coat", "barrel", "tennis-ball", "other"]].to_numpy().any()
    only_barrels = Claim(
        "From a barrel, no other closed cage forms",
        "none",
        ", ".join(others) or "none",
        "",
        holds(not others),
    )
    if not came_apart:
        only_barrels = untested(only_barrels.claim, "none", "no barrel came apart")
    control = Verdict.REPRODUCED if any_closed else Verdict.UNDECIDED
    return inconclusive_misses([*trends, given(control, only_barrels)], UNLIKE)
