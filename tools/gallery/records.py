"""The tables that stand beside a paper's pictures."""

import csv
from collections.abc import Iterable
from pathlib import Path

from pyclathrin.pipeline.claims import Claim

ROOT = Path(__file__).parents[2]
GALLERY = ROOT / "docs" / "gallery"
SCALE = "overnight"
FINDINGS, CLAIMS, SOURCES, NOTES = "findings.csv", "claims.csv", "sources.csv", "notes.yaml"
CAPTIONS = "captions.csv"

Row = dict[str, str]


def picture_of(item: str) -> str:
    return f"{item}.gif" if item.startswith("movie") else f"{item}.png"


def read_rows(file: Path) -> list[Row]:
    if not file.exists():
        return []
    with file.open(newline="", encoding="utf-8") as opened:
        return list(csv.DictReader(opened))


def read_claims(file: Path, items: Iterable[str]) -> dict[str, list[Claim]]:
    """Return the claims of each of these items, in their order."""
    rows = read_rows(file)
    return {item: [Claim.from_row(row) for row in rows if row["item"] == item] for item in items}


def replace_rows(file: Path, new: list[Row], order: list[str]) -> None:
    """Put `new` in place of the rows of the same items, and sort the items by `order`."""
    rows = {row["item"]: row for row in read_rows(file) + new}
    with file.open("w", newline="", encoding="utf-8") as opened:
        writer = csv.DictWriter(opened, list(new[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[item] for item in order if item in rows)
