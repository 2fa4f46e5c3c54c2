"""A paper's statements, and the tests that turn measurements with errors into verdicts."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from itertools import pairwise

from scipy.special import ndtr, stdtrit

from pyclathrin.measure.statistics import Estimate, mean_of_points

# A difference counts when chance would give it as rarely as this many exactly known errors.
SIGNIFICANCE = 3.0
FALSE_HIT_RATE = float(ndtr(-SIGNIFICANCE))


class Verdict(StrEnum):
    """What the runs say of a statement."""

    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    UNDECIDED = "undecided"  # too few statistics, or runs too unlike the paper's
    CALIBRATED = "calibrated"  # it holds, but the value was an input


class Kind(StrEnum):
    """Whose statement a claim is. Only the paper's are counted."""

    PAPER = "paper"
    DERIVED = "derived"  # the paper's too, but it follows from other claims or repeats their data
    CHECK = "check"  # of our own code and inputs
    OURS = "ours"  # a question that the paper does not ask


@dataclass(frozen=True)
class Claim:
    """One statement with its test and verdict. The fields are the columns of claims.csv."""

    claim: str
    expected: str
    measured: str
    error: str
    verdict: Verdict
    dof: str = ""  # of the error, where they are few
    kind: Kind = Kind.PAPER
    finding: str = ""  # the id of the finding that needs this claim
    part: str = ""  # which part of that finding it tests
    leaning: str = ""  # "against", if it is undecided but the measured value itself misses
    smaller_scale: str = ""  # "met" or "missed", in runs too unlike the paper's to count
    rests_on: str = ""  # a calibrated value
    remark: str = ""

    @classmethod
    def of(cls, claim: str, expected: str, found: Estimate, verdict: Verdict) -> "Claim":
        """Return a claim that shows the estimate `found` as its measurement."""
        dof = f"{found.dof:.3g}" if found.dof < 100 and found.error > 0 else ""
        return cls(claim, expected, f"{found.value:.6g}", f"{found.error:.2g}", verdict, dof)

    @classmethod
    def from_row(cls, row: Mapping[str, str]) -> "Claim":
        """Return the claim in a row of claims.csv or a record of .claims.json, of any release."""
        known = {field.name: row[field.name] for field in fields(cls) if field.name in row}
        verdict, kind = Verdict(known.pop("verdict")), Kind(known.pop("kind", Kind.PAPER))
        return cls(**known, verdict=verdict, kind=kind)

    @property
    def standing(self) -> str:
        """The verdict in the words that the pages show."""
        if self.smaller_scale:
            return f"{self.smaller_scale} at a smaller scale"
        outcomes = {Verdict.REPRODUCED: "passed", Verdict.NOT_REPRODUCED: "failed"}
        return outcomes.get(self.verdict, self.verdict) if self.kind == Kind.CHECK else self.verdict

    def part_of(self, finding: str, part: str) -> "Claim":
        """Return it as a test of the named `part` of the finding with this id."""
        return replace(self, finding=finding, part=part)

    def counted_as(self, kind: Kind) -> "Claim":
        """Return it as a claim of another kind."""
        return replace(self, kind=kind)

    def leaning_against(self, misses: bool) -> "Claim":
        """Return it marked as leaning against the statement, if it is undecided and `misses`."""
        leans = misses and self.verdict == Verdict.UNDECIDED
        return replace(self, leaning="against") if leans else self

    def noting(self, sentence: str) -> "Claim":
        """Return it with one more sentence in its remark."""
        return replace(self, remark=f"{self.remark} {sentence}".strip())


def margin(estimate: Estimate, among: int = 1) -> float:
    """Return the distance that chance exceeds at the false-hit rate, in one of `among` tries."""
    return -float(stdtrit(estimate.dof, FALSE_HIT_RATE / among)) * estimate.error


def positive(estimate: Estimate) -> Verdict:
    """Return the verdict on "it is above zero", by Student's t. An error of NaN decides nothing."""
    return every([estimate])


def every(estimates: Iterable[Estimate]) -> Verdict:
    """Return the verdict on "all are above zero". One of many must fail by a wider margin."""
    found = list(estimates)
    if any(own.value <= -margin(own, len(found)) for own in found):
        return Verdict.NOT_REPRODUCED
    shown = found and all(own.value > margin(own) for own in found)
    return Verdict.REPRODUCED if shown else Verdict.UNDECIDED


def some(estimates: Iterable[Estimate]) -> Verdict:
    """Return the verdict on "at least one is above zero". One of many needs a wider margin."""
    found = list(estimates)
    if any(own.value > margin(own, len(found)) for own in found):
        return Verdict.REPRODUCED
    refuted = found and all(own.value <= -margin(own) for own in found)
    return Verdict.NOT_REPRODUCED if refuted else Verdict.UNDECIDED


def slack(estimate: Estimate, expected: float, tolerance: float) -> Estimate:
    """Return how far an estimate lies inside `expected` ± `tolerance`; negative if outside."""
    return Estimate(tolerance - abs(estimate.value - expected), estimate.error, estimate.dof)


def within(estimate: Estimate, expected: float, tolerance: float) -> Verdict:
    """Reproduced if all of the confidence interval is within `tolerance`; not, if none is."""
    return positive(slack(estimate, expected, tolerance))


def at_least(count: int, verdicts: Iterable[Verdict]) -> Verdict:
    """Return the verdict on "at least `count` of these hold"."""
    found = list(verdicts)
    if found.count(Verdict.REPRODUCED) >= count:
        return Verdict.REPRODUCED
    possible = len(found) - found.count(Verdict.NOT_REPRODUCED)
    return Verdict.NOT_REPRODUCED if possible < count else Verdict.UNDECIDED


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    """Return the verdict on "all of these hold"; undecided if there is none."""
    found = list(verdicts)
    return at_least(len(found), found) if found else Verdict.UNDECIDED


def any_of(verdicts: Iterable[Verdict]) -> Verdict:
    """Return the verdict on "one of these holds"; undecided if there is none."""
    found = list(verdicts)
    return at_least(1, found) if found else Verdict.UNDECIDED


def holds(condition: bool) -> Verdict:
    """For a result with no statistical error."""
    return Verdict.REPRODUCED if condition else Verdict.NOT_REPRODUCED


def unless_refuted(verdict: Verdict, by: Verdict) -> Verdict:
    """Return `verdict`, unless a second test, which need not be decided, fails."""
    return by if by == Verdict.NOT_REPRODUCED else verdict


def close_to(
    claim: str, found: Estimate, expected: float, tolerance: float, unit: str = ""
) -> Claim:
    """Return the claim that `found` is `expected` ± `tolerance`."""
    return all_close_to(claim, [found], expected, tolerance, unit)


def all_close_to(
    claim: str, estimates: Iterable[Estimate], expected: float, tolerance: float, unit: str = ""
) -> Claim:
    """Return the claim that each estimate is `expected` ± `tolerance`, showing the worst."""
    found, target = list(estimates), f"{expected:g} ± {tolerance:g} {unit}".strip()
    if not found:
        return untested(claim, target, "this grid is too small")
    slacks = [slack(own, expected, tolerance) for own in found]
    worst = _weakest(slacks)
    return Claim.of(claim, target, found[worst], every(slacks)).leaning_against(
        slacks[worst].value < 0
    )


def on_average_close_to(
    claim: str, estimates: Iterable[Estimate], expected: float, tolerance: float, unit: str = ""
) -> Claim:
    """Return the claim that their mean is `expected` ± `tolerance`, and no single one is not."""
    found = list(estimates)
    each = all_close_to(claim, found, expected, tolerance, unit)
    if not found or each.verdict == Verdict.NOT_REPRODUCED:
        return each
    return close_to(claim, mean_of_points(found), expected, tolerance, unit)


def positive_in_all(claim: str, expected: str, estimates: Iterable[Estimate]) -> Claim:
    """Return the claim that every estimate is positive, showing the one that is least surely so."""
    found = list(estimates)
    if not found:
        return untested(claim, expected, "this grid is too small")
    worst = found[_weakest(found)]
    return Claim.of(claim, expected, worst, every(found)).leaning_against(worst.value < 0)


def positive_in_some(claim: str, expected: str, estimates: Iterable[Estimate]) -> Claim:
    """Return the claim that an estimate is positive, showing the one that is most surely so."""
    found = list(estimates)
    if not found:
        return untested(claim, expected, "this grid is too small")
    best = found[_weakest([own.times(-1) for own in found])]
    return Claim.of(claim, expected, best, some(found)).leaning_against(best.value < 0)


def rising(claim: str, curve: Sequence[Estimate], unit: str = "") -> Claim:
    """Return the claim that a curve ends above its start, and falls at no step."""
    expected = f"last − first > 0 {unit}".strip() + ", and no step down"
    if len(curve) < 2:
        return untested(claim, expected, "this grid is too small")
    rise, steps = curve[-1].minus(curve[0]), every(b.minus(a) for a, b in pairwise(curve))
    verdict = unless_refuted(positive(rise), steps)
    return Claim.of(claim, expected, rise, verdict).leaning_against(rise.value < 0)


def untested(claim: str, expected: str, reason: str) -> Claim:
    """Return an undecided claim that says why nothing was measured."""
    return Claim(claim, expected, f"not measured: {reason}", "", Verdict.UNDECIDED)


def _weakest(estimates: Sequence[Estimate]) -> int:
    """Return the index of the estimate that does most to keep "all are positive" from holding."""

    def rank(estimate: Estimate) -> tuple[float, float]:
        if math.isnan(estimate.value):
            return 0.0, 0.0
        if estimate.error == 0:
            return math.copysign(math.inf, estimate.value), estimate.value
        return estimate.value / margin(estimate) if estimate.error > 0 else 0.0, estimate.value

    return min(range(len(estimates)), key=lambda index: rank(estimates[index]))


def inconclusive_misses(claims: Iterable[Claim], because: str | None) -> list[Claim]:
    """Leave misses undecided, and hits as they are. `caveats.at_smaller_scale` treats both."""
    return [
        replace(
            claim,
            measured=f"{claim.measured} (a miss, but {because})",
            verdict=Verdict.UNDECIDED,
            smaller_scale="missed",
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
