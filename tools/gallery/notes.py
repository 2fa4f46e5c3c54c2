"""Why a claim is not reproduced, and which run would decide a finding."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pyclathrin.core.errors import InputError
from pyclathrin.io.yaml_file import read_yaml
from pyclathrin.pipeline.claims import Claim, Verdict
from pyclathrin.pipeline.report import Paper

OPEN = (Verdict.NOT_REPRODUCED, Verdict.UNDECIDED)


class Notes(NamedTuple):
    of_findings: dict[str, str]  # by id
    of_items: dict[str, list[str]]
    numbers: dict[tuple[str, Claim], int]  # of the note on each claim, among those of its item


def read_notes(file: Path, paper: Paper) -> Notes:
    """Return a paper's notes. Each names the verdict that it explains, and must not outlive it.

    A finding needs a note unless it is reproduced, and a claim needs one if it is not reproduced.
    """
    entries = read_yaml(file)
    notes = Notes(_of_findings(file, paper, entries.pop("findings", {})), {}, {})
    for item, own in entries.items():
        notes.of_items[item] = [note["text"].strip() for note in own]
        for number, note in enumerate(own, start=1):
            for verdict in OPEN:
                for part in note.get(verdict, []):
                    for claim in _meant(file, paper, item, verdict, part):
                        notes.numbers.setdefault((item, claim), number)
    bare = [
        f"\n  {item}, {claim.verdict}: {claim.claim}"
        for item, claims in paper.claims.items()
        for claim in claims
        if claim.verdict == Verdict.NOT_REPRODUCED and (item, claim) not in notes.numbers
    ]
    if bare:
        raise InputError(f"{file}: has no note on{''.join(bare)}")
    return notes


def _of_findings(file: Path, paper: Paper, entries: Mapping[str, Any]) -> dict[str, str]:
    needed = {(own.finding.id, str(own.verdict)) for own in paper.outcomes if own.verdict in OPEN}
    given = {
        (name, verdict): text for name, own in entries.items() for verdict, text in own.items()
    }
    if stale := sorted(given.keys() - needed):
        raise InputError("{}, findings: {} is not {}.".format(file, *stale[0]))
    if bare := sorted(needed - given.keys()):
        raise InputError("{}, findings: has no note on {}, which is {}.".format(file, *bare[0]))
    return {name: text.strip() for (name, _), text in given.items()}


def _meant(file: Path, paper: Paper, item: str, verdict: str, part: str) -> list[Claim]:
    own = (claim for claim in paper.claims.get(item, []) if claim.verdict == verdict)
    if found := [claim for claim in own if part in claim.claim]:
        return found
    raise InputError(f"{file}, {item}: no claim with {part!r} is {verdict}.")
