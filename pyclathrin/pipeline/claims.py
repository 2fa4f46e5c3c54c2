"""A paper's statements, and the tests that turn measurements into verdicts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from pyclathrin.measure.statistics import Estimate

# A difference counts when it is this many standard errors from zero. An error of NaN never does.
SIGNIFICANCE = 3.0


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    UNDECIDED = "undecided"  # too few statistics, or the run could not have shown otherwise
    CALIBRATED = "calibrated"  # the value was an input


@dataclass(frozen=True)
class Claim:
    claim: str
    expected: str
    measured: str
    error: str
    verdict: Verdict

    @classmethod
    def of(cls, claim: str, expected: str, found: Estimate, verdict: Verdict) -> "Claim":
        return cls(claim, expected, f"{found.value:.6g}", f"{found.error:.2g}", verdict)


def positive(estimate: Estimate) -> Verdict:
    margin = SIGNIFICANCE * estimate.error
    if estimate.value > margin:
        return Verdict.REPRODUCED
    return Verdict.NOT_REPRODUCED if estimate.value <= -margin else Verdict.UNDECIDED


def within(estimate: Estimate, expected: float, tolerance: float) -> Verdict:
    """Reproduced if all of the confidence interval is within `tolerance`; not, if none is."""
    return positive(Estimate(tolerance - abs(estimate.value - expected), estimate.error))


def at_least(count: int, verdicts: Iterable[Verdict]) -> Verdict:
    """Return the verdict on "at least `count` of these hold"."""
    found = list(verdicts)
    if found.count(Verdict.REPRODUCED) >= count:
        return Verdict.REPRODUCED
    possible = len(found) - found.count(Verdict.NOT_REPRODUCED)
    return Verdict.NOT_REPRODUCED if possible < count else Verdict.UNDECIDED


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    found = list(verdicts)
    return at_least(len(found), found) if found else Verdict.UNDECIDED


def any_of(verdicts: Iterable[Verdict]) -> Verdict:
    found = list(verdicts)
    return at_least(1, found) if found else Verdict.UNDECIDED


def holds(condition: bool) -> Verdict:
    """For a result with no statistical error."""
    return Verdict.REPRODUCED if condition else Verdict.NOT_REPRODUCED


def close_to(
    claim: str, found: Estimate, expected: float, tolerance: float, unit: str = ""
) -> Claim:
    target = f"{expected:g} ± {tolerance:g} {unit}".strip()
    return Claim.of(claim, target, found, within(found, expected, tolerance))


def positive_in_all(claim: str, expected: str, estimates: Iterable[Estimate]) -> Claim:
    """Return the claim that every estimate is positive, showing the one that is least so."""
    found = list(estimates)
    if not found:
        return untested(claim, expected, "this grid is too small")
    return Claim.of(claim, expected, min(found), all_of(map(positive, found)))


def untested(claim: str, expected: str, reason: str) -> Claim:
    return Claim(claim, expected, f"not measured: {reason}", "", Verdict.UNDECIDED)


def inconclusive_misses(claims: Iterable[Claim], because: str | None) -> list[Claim]:
    """Leave misses undecided where the runs were too unlike the paper's to contradict it."""
    return [
        replace(
            claim, measured=f"{claim.measured} (a miss, but {because})", verdict=Verdict.UNDECIDED
        )
        if because and claim.verdict == Verdict.NOT_REPRODUCED
        else claim
        for claim in claims
    ]


def given(control: Verdict, claim: Claim) -> Claim:
    """An absence counts only if the `control` shows that these runs can produce the thing."""
    if control == Verdict.REPRODUCED or claim.verdict != Verdict.REPRODUCED:
        return claim
    measured = f"{claim.measured} (but these runs show it nowhere else either)"
    return replace(claim, measured=measured, verdict=Verdict.UNDECIDED)
