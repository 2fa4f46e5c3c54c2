"""Why a claim is not reproduced, or which run would decide it."""

from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.io.yaml_file import read_yaml
from pyclathrin.pipeline.claims import Verdict
from tools.gallery.records import Row

OPEN = (Verdict.NOT_REPRODUCED, Verdict.UNDECIDED)


def numbered_notes(file: Path, claims: list[Row]) -> dict[str, list[str]]:
    """Return each item's notes, and give each claim the number of its own as `note`.

    A note names a verdict, and the claims that it is about by parts of their text. So a claim that
    has no note is an error, and so is a note that outlives the verdict which it explains.
    """
    texts: dict[str, list[str]] = {}
    for claim in claims:
        claim["note"] = ""
    for item, notes in read_yaml(file).items():
        texts[item] = [note["text"].strip() for note in notes]
        for number, note in enumerate(notes, start=1):
            for verdict in OPEN:
                for part in note.get(verdict, []):
                    for claim in _meant(file, claims, item, verdict, part):
                        claim["note"] = claim["note"] or str(number)
    if bare := [c for c in claims if c["verdict"] in OPEN and not c["note"]]:
        listed = "".join(f"\n  {c['item']}, {c['verdict']}: {c['claim']}" for c in bare)
        raise InputError(f"{file}: has no note on{listed}")
    return texts


def _meant(file: Path, claims: list[Row], item: str, verdict: str, part: str) -> list[Row]:
    own = (c for c in claims if (c["item"], c["verdict"]) == (item, verdict))
    if found := [claim for claim in own if part in claim["claim"]]:
        return found
    raise InputError(f"{file}, {item}: no claim with {part!r} is {verdict}.")
