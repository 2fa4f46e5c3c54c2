"""What a reader takes away from a paper, with a verdict from the claims that it needs."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from pyclathrin.core.errors import InputError
from pyclathrin.pipeline.claims import Claim, Kind, Verdict, all_of

COLUMNS = ("paper", "id", "finding", "items", "verdict")
VERDICTS = (Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.UNDECIDED)
STANDINGS = (*Verdict, "met at a smaller scale", "missed at a smaller scale")

ClaimsByItem = Mapping[str, Sequence[Claim]]


@dataclass(frozen=True)
class Finding:
    """One finding. analysis/PAPER/findings.py lists a paper's as FINDINGS.

    Parameters
    ----------
    id
        A short name, which `Claim.part_of` repeats.
    text
        The finding, as a sentence without its full stop.
    parts
        For each item, the names of the parts that its claims must test.
    quotes
        For the text of a claim whose measurement is to be shown with the finding, a clause with
        "{}" in its place. That claim has no say in the verdict.
    """

    id: str
    text: str
    parts: Mapping[str, Sequence[str]]
    quotes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """A finding with the claims on each of its parts, by item and part."""

    finding: Finding
    claims: Mapping[tuple[str, str], Sequence[Claim]]
    quoted: Sequence[Claim] = ()

    @property
    def verdict(self) -> Verdict:
        """Reproduced if every part is, and not if any fails. A part with no claim is undecided."""
        return all_of(all_of(claim.verdict for claim in own) for own in self.claims.values())

    @property
    def text(self) -> str:
        """The finding, what it quotes, and the calibrated values that it rests on."""
        values = sorted({claim.rests_on for own in self.claims.values() for claim in own} - {""})
        clauses = (self.finding.quotes[own.claim].format(_rounded(own)) for own in self.quoted)
        text = "; ".join([self.finding.text, *clauses])
        return text + f" (rests on {' and '.join(values)})" * bool(values)

    @property
    def summary(self) -> str:
        """How its claims stand, such as "2 reproduced, 1 missed at a smaller scale"."""
        counts = tally(claim for own in self.claims.values() for claim in own)
        counts["not tested"] = sum(not own for own in self.claims.values())
        return ", ".join(f"{count} {standing}" for standing, count in counts.items() if count)

    def row(self, paper: str) -> dict[str, str]:
        """Return its row of findings.csv, in which spaces part the items."""
        cells = (paper, self.finding.id, self.text, " ".join(self.finding.parts), self.verdict)
        return dict(zip(COLUMNS, cells, strict=True))


def outcomes(findings: Sequence[Finding], claims: ClaimsByItem) -> list[Outcome]:
    """Return each of a paper's `findings` with its claims, from those of all the paper's items."""
    parts: dict[str, dict[tuple[str, str], list[Claim]]] = {
        own.id: {(item, part): [] for item, names in own.parts.items() for part in names}
        for own in findings
    }
    for item, own in claims.items():
        for claim in (claim for claim in own if claim.finding):
            if (item, claim.part) not in parts.get(claim.finding, {}):
                raise InputError(
                    f"{item}: the claim {claim.claim!r} tests the part {claim.part!r} of "
                    f"{claim.finding}, which the paper's findings.py does not list for this item."
                )
            parts[claim.finding][item, claim.part].append(claim)
    measured = [c for own in claims.values() for c in own if c.error not in ("", "0", "nan", "inf")]
    return [
        Outcome(own, parts[own.id], [claim for claim in measured if claim.claim in own.quotes])
        for own in findings
    ]


def tally(claims: Iterable[Claim]) -> dict[str, int]:
    """Return how many of the paper's own statements among `claims` have each standing."""
    counts = Counter(claim.standing for claim in claims if claim.kind == Kind.PAPER)
    return {str(standing): counts[standing] for standing in STANDINGS}


def tally_of_findings(found: Iterable[Outcome]) -> dict[str, int]:
    """Return how many findings have each verdict."""
    counts = Counter(outcome.verdict for outcome in found)
    return {str(verdict): counts[verdict] for verdict in VERDICTS}


def _rounded(claim: Claim) -> str:
    """Return its measurement and error, to the error's first digit."""
    digits = max(-math.floor(math.log10(float(claim.error))), 0)
    return f"{float(claim.measured):.{digits}f} ± {float(claim.error):.{digits}f}"
