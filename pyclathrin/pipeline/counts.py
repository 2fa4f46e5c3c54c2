"""Claims about how often independent runs have an outcome, by exact binomial tests."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from scipy.stats import beta, fisher_exact

from pyclathrin.pipeline.claims import (
    FALSE_HIT_RATE,
    Claim,
    Verdict,
    unless_refuted,
)

NEARLY_ALWAYS = 0.9
_NO_TRIAL = "not measured: no run puts it to the test"


class Share(NamedTuple):
    """How many of some independent trials had an outcome."""

    events: int
    trials: int

    @classmethod
    def of(cls, outcomes: Iterable[object]) -> "Share":
        """Return the share of `outcomes` that are true."""
        found = list(map(bool, outcomes))
        return cls(sum(found), len(found))

    def interval(self, among: int = 1) -> tuple[float, float]:
        """Return Clopper and Pearson's bounds, each at the false-hit rate of `among` tries."""
        rate, others = FALSE_HIT_RATE / among, self.trials - self.events
        low = float(beta.ppf(rate, self.events, others + 1)) if self.events else 0.0
        return low, float(beta.isf(rate, self.events + 1, others)) if others else 1.0

    def above(self, share: float, among: int = 1) -> Verdict:
        """Return the verdict on "the true share exceeds `share`", one of `among` that must hold."""
        if self.interval()[0] > share:
            return Verdict.REPRODUCED
        return Verdict.NOT_REPRODUCED if self.interval(among)[1] < share else Verdict.UNDECIDED

    def exceeds(self, other: "Share") -> Verdict:
        """Return the verdict on "its true share exceeds the other's", by Fisher's exact test."""
        table = [[own.events, own.trials - own.events] for own in (self, other)]
        for side, verdict in (("greater", Verdict.REPRODUCED), ("less", Verdict.NOT_REPRODUCED)):
            if fisher_exact(table, alternative=side).pvalue < FALSE_HIT_RATE:
                return verdict
        return Verdict.UNDECIDED

    def __str__(self) -> str:
        if not self.trials:
            return _NO_TRIAL
        return "{} of {} (a share of {:.2g} to {:.2g})".format(*self, *self.interval())


def occurs(claim: str, found: Share, least: float) -> Claim:
    """Return the claim that an outcome occurs. It fails once none bounds the share by `least`."""
    refuted = found.above(least) == Verdict.NOT_REPRODUCED
    verdict = Verdict.NOT_REPRODUCED if refuted else Verdict.UNDECIDED
    expected = f"at least one; none in {_enough(least)} would refute it"
    if found.events:
        return Claim(claim, expected, str(found), "", Verdict.REPRODUCED)
    return Claim(claim, expected, str(found), "", verdict).leaning_against(found.trials > 0)


def absent(claim: str, found: Share, most: float) -> Claim:
    """Return the claim that an outcome never occurs, in enough trials to bound it by `most`."""
    opposite = {
        Verdict.REPRODUCED: Verdict.NOT_REPRODUCED,
        Verdict.NOT_REPRODUCED: Verdict.REPRODUCED,
    }
    verdict = opposite.get(occurs(claim, found, most).verdict, Verdict.UNDECIDED)
    return Claim(claim, f"none, in {_enough(most)} or more", str(found), "", verdict)


def often(claim: str, found: Share, least: float) -> Claim:
    """Return the claim that the share of an outcome is above `least`."""
    own = Claim(claim, f"a share above {least:g}", str(found), "", found.above(least))
    return own.leaning_against(found.events < least * found.trials)


def mostly(claim: str, found: Share) -> Claim:
    """Return the claim that an outcome occurs more often than not."""
    return often(claim, found, 0.5)


def always(claim: str, found: Share) -> Claim:
    """Return the claim that an outcome is the rule, and may be as common as nine in ten."""
    verdict = unless_refuted(found.above(0.5), found.above(NEARLY_ALWAYS))
    expected = f"a share above 0.5, and not below {NEARLY_ALWAYS:g}"
    own = Claim(claim, expected, str(found), "", verdict)
    return own.leaning_against(found.events < NEARLY_ALWAYS * found.trials)


def prevented(claim: str, found: Share, control: Share) -> Claim:
    """Return the claim that an outcome never occurs here, though it does in the `control` runs."""
    shown = found.exceeds(control) == Verdict.NOT_REPRODUCED
    verdict = Verdict.REPRODUCED if shown else Verdict.UNDECIDED
    return Claim(
        claim,
        "none, and fewer than in the control by Fisher's test",
        _against(found, control),
        "",
        Verdict.NOT_REPRODUCED if found.events else verdict,
    )


def more_often(claim: str, found: Share, control: Share) -> Claim:
    """Return the claim that an outcome is more common here than in the `control` runs."""
    expected = "more often than in the control, by Fisher's test"
    return Claim(claim, expected, _against(found, control), "", found.exceeds(control))


def _enough(share: float) -> int:
    """Return how many trials without an outcome put its true share below this one."""
    return math.ceil(math.log(FALSE_HIT_RATE) / math.log1p(-share))


def _against(found: Share, control: Share) -> str:
    return "{} of {}, against {} of {}".format(*found, *control) if found.trials else _NO_TRIAL
