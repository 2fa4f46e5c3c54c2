import re
from pathlib import Path

import numpy as np
import pytest
from scipy import signal, stats

from pyclathrin.measure.statistics import Estimate, mean_of_runs, mean_of_series, mean_of_values
from pyclathrin.pipeline import caveats, claims, counts
from pyclathrin.pipeline.counts import Share

YES, NO, OPEN = claims.Verdict.REPRODUCED, claims.Verdict.NOT_REPRODUCED, claims.Verdict.UNDECIDED
HIT, MISS = (claims.Claim("", "", "", "", verdict) for verdict in (YES, NO))
MANUAL = (Path(__file__).parents[2] / "docs" / "pipeline.md").read_text()
STATED_RATE = float(re.search(r"false-hit rate is ([\d.]+)%", MANUAL)[1]) / 100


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
    cases = ([YES, YES], [YES, OPEN], [OPEN, NO], [NO, NO], [])
    assert list(map(claims.all_of, cases)) == [YES, OPEN, NO, NO, OPEN]
    assert list(map(claims.any_of, cases)) == [YES, YES, OPEN, NO, OPEN]
    assert [claims.at_least(n, [YES, OPEN, NO]) for n in (1, 2, 3)] == [YES, OPEN, NO]


def assert_decided_at(rate, verdicts, at_most=False):
    """On null data a hit and a miss are both false, and each should come at this rate."""
    false = len(verdicts) - verdicts.count(OPEN)
    fewest, most = stats.binom.interval(0.999, len(verdicts), 2 * rate)
    assert (0 if at_most else fewest) <= false <= most


@pytest.mark.parametrize("runs", [2, 3, 10])
def test_null_data_give_the_false_hit_rate_of_the_manual(runs):
    samples = np.random.default_rng(runs).normal(size=(15_000, runs))
    estimates = list(map(mean_of_values, samples))
    assert_decided_at(STATED_RATE, list(map(claims.positive, estimates)))

    # The manual also says how many errors that takes, and what three would give instead.
    errors, naive = re.search(rf"\| {runs} \| ([\d.]+) \| ([\d.]+)% \|", MANUAL).groups()
    assert claims.margin(Estimate(0, 1, runs - 1)) == pytest.approx(float(errors), rel=0.01)
    beyond_three = np.mean([abs(value) > 3 * error for value, error in estimates]) / 2
    assert beyond_three == pytest.approx(float(naive) / 100, abs=0.004, rel=0.05)


@pytest.mark.parametrize("own_error", [1.0, 0.5, 0.3, 0.0])
@pytest.mark.parametrize("runs", [2, 3, 10])
def test_runs_with_errors_of_their_own_give_no_more_false_hits(runs, own_error):
    samples = np.random.default_rng(runs).normal(size=(1500, runs)).tolist()
    means = (mean_of_runs([Estimate(value, own_error) for value in row]) for row in samples)
    assert_decided_at(STATED_RATE, list(map(claims.positive, means)), at_most=True)


def test_only_a_single_run_keeps_more_degrees_of_freedom_than_the_scatter_has():
    runs = [Estimate(0, 1, 40), Estimate(0.1, 1, 40), Estimate(0.2, 1, 40)]
    assert [mean_of_runs(runs[:n]).dof for n in (1, 2, 3)] == pytest.approx([40, 1, 2])


def test_short_correlated_series_give_no_more_false_hits():
    """Three errors would give eight times as many."""
    noise = np.random.default_rng(0).normal(size=(2500, 250))
    means = map(mean_of_series, signal.lfilter([1], [1, -0.8], noise)[:, 50:])
    assert_decided_at(STATED_RATE, list(map(claims.positive, means)), at_most=True)


def test_one_of_many_tries_needs_a_wider_margin():
    lucky, others = Estimate(3.2, 1), [Estimate(0, 1)] * 20
    assert [claims.some(own) for own in ([lucky], [lucky, *others])] == [YES, OPEN]
    assert [claims.every(own) for own in ([lucky.times(-1)], [lucky.times(-1), *others])] == [
        NO,
        OPEN,
    ]
    assert claims.every([lucky] * 20) == YES


@pytest.mark.parametrize("trials", [2, 3, 10, 25])
def test_a_fair_coin_is_rarely_taken_for_a_majority(trials):
    hits = [k for k in range(trials + 1) if counts.mostly("", Share(k, trials)).verdict == YES]
    assert stats.binom.pmf(hits, trials, 0.5).sum() <= STATED_RATE
    # No weaker count would have done.
    assert stats.binom.sf(min(hits, default=trials + 1) - 2, trials, 0.5) > STATED_RATE


def test_an_outcome_that_is_never_seen_fails_after_enough_trials():
    """0.9 to the power of 63 is the first below the false-hit rate."""
    shares = [Share(1, 2), Share(0, 62), Share(0, 63), Share(0, 0)]
    assert [counts.occurs("", own, 0.1).verdict for own in shares] == [YES, OPEN, NO, OPEN]
    assert "none in 63" in counts.occurs("", shares[0], 0.1).expected
    assert [counts.absent("", own, 0.1).verdict for own in shares] == [NO, OPEN, YES, OPEN]


def test_an_absence_needs_a_control():
    """Six against six split so cleanly once in 924 times, and five against five once in 252."""
    cases = [((0, 6), (6, 6)), ((0, 5), (5, 5)), ((0, 99), (0, 99)), ((1, 99), (99, 99))]
    verdicts = [counts.prevented("", Share(*a), Share(*b)).verdict for a, b in cases]
    assert verdicts == [YES, OPEN, OPEN, NO]
    assert [claims.given(control, HIT).verdict for control in (YES, OPEN, NO)] == [YES, OPEN, OPEN]
    assert claims.given(OPEN, MISS) == MISS


def test_a_smaller_scale_is_even_handed_unless_a_reason_is_given():
    def standings(because, **reasons):
        noisy = [claims.close_to("", Estimate(value, 9), 0, 1) for value in (0, 2)]
        return [
            c.standing for c in caveats.at_smaller_scale([HIT, MISS, *noisy], because, **reasons)
        ]

    met, missed = "met at a smaller scale", "missed at a smaller scale"
    assert standings(None) == [YES, NO, OPEN, OPEN]
    assert standings("small") == [met, missed, OPEN, missed]
    assert standings("small", hit_stands="why") == [YES, missed, OPEN, missed]
    assert standings("small", miss_stands="why") == [met, NO, OPEN, OPEN]
    (kept,) = caveats.at_smaller_scale([HIT], "it is small", hit_stands="that only hinders")
    assert kept.remark == "This counts although it is small: that only hinders."


def test_the_released_way_to_excuse_misses_still_works():
    assert [claim.verdict for claim in claims.inconclusive_misses([HIT, MISS], "small")] == [
        YES,
        OPEN,
    ]
    assert claims.inconclusive_misses([MISS], None) == [MISS]


@pytest.mark.parametrize(
    ("value", "verdict"), [(-3.5, claims.Verdict.CALIBRATED), (-4.52, OPEN), (-6, NO)]
)
def test_a_calibration_absorbs_no_miss(value, verdict):
    claim = caveats.calibrated(claims.close_to("", Estimate(value, 0.15), -3.4, 0.7))
    assert claim.verdict == verdict
    assert bool(claim.leaning) == (verdict == OPEN)
