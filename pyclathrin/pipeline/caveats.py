"""What limits a verdict: runs unlike the paper's, calibrated values, and tables that lack data."""

import re
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from pyclathrin.pipeline.claims import Claim, Kind, Verdict

LACKING = "not measured: the table has no "
_OUTCOMES = {Verdict.REPRODUCED: "met", Verdict.CALIBRATED: "met", Verdict.NOT_REPRODUCED: "missed"}


def at_smaller_scale(
    claims: Iterable[Claim], because: str | None, *, hit_stands: str = "", miss_stands: str = ""
) -> list[Claim]:
    """Return the claims with hits and misses alike undecided, if the runs are unlike the paper's.

    They are marked as met or missed at a smaller scale. A value that misses is marked so even if
    its error leaves room for doubt.

    Parameters
    ----------
    claims
        With the verdicts that they would have at the paper's scale.
    because
        How the runs fall short, as a clause; None if they do not, which changes nothing.
    hit_stands, miss_stands
        The reason, as a clause, why the shortfall cannot cause a hit, or a miss. That verdict is
        then kept, and its remark gives the reason.
    """

    def limited(claim: Claim) -> Claim:
        outcome = _OUTCOMES.get(claim.verdict, "missed" if claim.leaning else "")
        if not (because and outcome) or claim.smaller_scale:
            return claim
        if reason := hit_stands if outcome == "met" else miss_stands:
            if claim.verdict == Verdict.UNDECIDED:
                return claim
            return claim.noting(f"This counts although {because}: {reason}.")
        undecided = replace(claim, verdict=Verdict.UNDECIDED, smaller_scale=outcome)
        return undecided.noting(f"This does not count, since {because}.")

    return list(map(limited, claims))


def departures(claims: Iterable[Claim]) -> list[str]:
    """Return each clause that `at_smaller_scale` has given the `claims` as its reason."""
    pattern = r"This does not count, since (.*?)\.(?: [A-Z]|$)|This counts although (.*?): "
    return list(
        dict.fromkeys("".join(found) for c in claims for found in re.findall(pattern, c.remark))
    )


def calibrated(claim: Claim) -> Claim:
    """Return a claim about a value that was fitted. Only a hit becomes `calibrated`."""
    if claim.verdict == Verdict.REPRODUCED:
        return replace(claim, verdict=Verdict.CALIBRATED)
    return claim.noting("This value was a target of our calibration.")


def resting_on(value: str, claims: Iterable[Claim]) -> list[Claim]:
    """Return the claims, marked as depending on a calibrated `value`, which is a noun phrase."""
    return [replace(claim, rests_on=value) for claim in claims]


def checks(claims: Iterable[Claim]) -> list[Claim]:
    """Return the claims as checks of our own code and inputs, which no tally counts."""
    return [claim.counted_as(Kind.CHECK) for claim in claims]


def needing(table: pd.DataFrame, column: str, claim: Claim) -> Claim:
    """Return the claim, or an undecided one if `table`, from an older release, lacks `column`."""
    return claim if column in table else lacking(f"column {column}", claim)


def lacking(what: str, claim: Claim) -> Claim:
    """Return the claim as undecided, since its table has no `what`."""
    undecided = replace(claim, verdict=Verdict.UNDECIDED, leaning="", smaller_scale="")
    return replace(undecided, measured=LACKING + what, error="", dof="")
