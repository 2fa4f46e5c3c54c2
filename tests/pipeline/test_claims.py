from itertools import product

import numpy as np
import pytest

from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline import claims
from pyclathrin.pipeline.config import analysis_module, load_config

YES, NO, OPEN = claims.Verdict.REPRODUCED, claims.Verdict.NOT_REPRODUCED, claims.Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("value", "error", "verdict"),
    [
        (3.1, 0.1, YES),
        (3.4, 0.1, OPEN),
        (3.6, 0.1, OPEN),
        (2.1, 0.1, NO),
        (3, 1, OPEN),
        (3, np.nan, OPEN),
    ],
)
def test_within(value, error, verdict):
    assert claims.within(Estimate(value, error), 3, 0.5) == verdict


def test_three_valued_logic():
    assert [claims.all_of(v) for v in ([YES, YES], [YES, OPEN], [OPEN, NO], [])] == [
        YES,
        OPEN,
        NO,
        OPEN,
    ]
    assert [claims.any_of(v) for v in ([NO, YES], [NO, OPEN], [NO, NO], [])] == [
        YES,
        OPEN,
        NO,
        OPEN,
    ]
    assert [claims.at_least(n, [YES, OPEN, NO]) for n in (1, 2, 3)] == [YES, OPEN, NO]


def test_verdicts_that_the_runs_could_not_have_earned():
    hit, miss = (claims.Claim("", "", "", "", verdict) for verdict in (YES, NO))
    assert [claims.given(control, hit).verdict for control in (YES, OPEN, NO)] == [YES, OPEN, OPEN]
    assert claims.given(OPEN, miss) == miss
    assert [claim.verdict for claim in claims.inconclusive_misses([hit, miss], "small")] == [
        YES,
        OPEN,
    ]
    assert claims.inconclusive_misses([miss], None) == [miss]


def fig05_verdicts(excess_of, error, fragile_breaks, others_break):
    plan = load_config({}).papers["matthews2013"]
    module = analysis_module("matthews2013", "fig05_claims")
    points = list(product(module.OTHERS, plan.leg_stiffness, plan.eps_tt))
    excess = {
        (cage, k, eps): Estimate(
            excess_of(module.OTHERS.index(cage), plan.leg_stiffness.index(k), eps), error
        )
        for cage, k, eps in points
    }
    broken = {p: fragile_breaks if p == module.FRAGILE else others_break for p in points}
    return [claim.verdict for claim in module.claims_about(plan, excess, broken, 100.0)]


def like_the_paper(cage, stiffness, eps):
    return [0.05, -0.06, 0.5][cage] + 0.01 * stiffness + (0.15 if stiffness == 3 else 0.7 / eps)


def unlike_the_paper(cage, stiffness, eps):
    return [-0.5, 0.5, 0.1][cage] - 0.05 * stiffness + eps * (0.002 if stiffness == 3 else 0.001)


def test_every_claim_of_fig05_can_go_each_way():
    assert set(fig05_verdicts(like_the_paper, 1e-4, 1, 0)) == {YES}
    *decidable, fragile = fig05_verdicts(unlike_the_paper, 1e-4, 0, 1)
    assert (set(decidable), fragile) == ({NO}, OPEN)
    assert set(fig05_verdicts(like_the_paper, 1.0, 1, 0)[:-2]) == {OPEN}
