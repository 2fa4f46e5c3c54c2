"""What the paper says of the rate of budding, which is taken as the mean rise of r_frame."""

import math
from collections.abc import Iterable
from itertools import starmap

import pandas as pd

from analysis.matthews2013.buds import FIG6, Conditions
from analysis.matthews2013.claims.budding import MOST_RUNS, SOME_RUNS, of_size
from analysis.matthews2013.plan import Matthews2013
from analysis.tables import estimate, padded
from pyclathrin.measure.statistics import Estimate, mean_of_points
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import (
    Claim,
    Verdict,
    given,
    holds,
    on_average_close_to,
    positive_in_all,
)
from pyclathrin.pipeline.counts import Share, absent, mostly, occurs, prevented

SIMILAR = 0.5  # of the rate of Fig. 6; the paper gives no number
CONDITIONS = ["leg_stiffness", "lambda_b_over_root3", "eps_tt", "eps_mt"]


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    firsts = padded(table, "runs", "buds", "sheets", fill=0).drop_duplicates(CONDITIONS)
    keys = starmap(Conditions, firsts[CONDITIONS].to_numpy().tolist())
    sets = dict(zip(keys, firsts.to_dict("records"), strict=True))
    rates = {conditions: estimate(row, "rise") for conditions, row in sets.items()}

    def share(outcome: str, among: Iterable[Conditions]) -> Share:
        rows = [sets[conditions] for conditions in among]
        return Share(sum(row[outcome] for row in rows), sum(row["runs"] for row in rows))

    def differences(among: Iterable[Conditions], **other: float) -> list[Estimate]:
        pairs = [(conditions, conditions._replace(**other)) for conditions in among]
        return [rates[b].minus(rates[a]) for a, b in pairs if a != b and b in rates]

    def similar(claim: str, found: list[Estimate]) -> Claim:
        unit = "of the rise in Fig. 6"
        relative = (own.times(1 / (rates[FIG6].value or math.nan)) for own in found)
        return given(control, on_average_close_to(claim, relative, 0, SIMILAR, unit))

    def weak(*lambda_b: float) -> list[Conditions]:
        return [c for c in sets if c.eps_mt == 1 and c.lambda_b in lambda_b]

    control: Verdict = holds(share("buds", [FIG6]).events > 0)
    strong = [c for c in sets if c.eps_mt == 2]
    budding = {
        "Buds form with the parameters of Fig. 6": [FIG6],
        "At ε_mt = 1 buds form for λ_b up to 4√3": weak(2, 4),
    }
    claims = [
        *(
            occurs(text, share("buds", among), MOST_RUNS).part_of("M6", "buds")
            for text, among in budding.items()
        ),
        mostly("Most sets of parameters give a bud", Share.of(r["buds"] for r in sets.values())),
        similar("The rate hardly depends on κ", differences(sets, leg_stiffness=800.0)).part_of(
            "M6", "κ"
        ),
        similar("The rate hardly depends on ε_tt", differences(sets, eps_tt=5.0)).part_of(
            "M6", "ε_tt"
        ),
        similar("At ε_mt = 2 the rate is similar for all λ_b", differences(strong, lambda_b=8.0)),
        similar("At λ_b = 2√3 it is similar for ε_mt = 1", differences(weak(2), eps_mt=2.0)),
        positive_in_all(
            "At ε_mt = 1 budding is slower for λ_b = 4√3 than for 2√3",
            "the mean rise of r_frame is less, by > 0 σ",
            [mean_of_points(differences(weak(4), lambda_b=2.0))],
        ).part_of("M6", "slows"),
        prevented(
            "At ε_mt = 1 and λ_b = 8√3 no bud forms",
            share("buds", weak(8)),
            share("buds", weak(2, 4)),
        ).part_of("M6", "stops"),
        given(control, absent("No flat sheets form", share("sheets", sets), SOME_RUNS)),
    ]
    return of_size(plan.trend_size, (needing(table, "rise", claim) for claim in claims))
