"""The gallery's verdicts and Markdown pages, and the tally in the project's README."""

import re
from pathlib import Path

import jinja2

from pyclathrin.pipeline import findings
from pyclathrin.pipeline.config import Config
from pyclathrin.pipeline.plan import Item
from pyclathrin.pipeline.report import Paper, claims_table, findings_table, in_order
from tools.gallery.notes import read_notes
from tools.gallery.records import (
    CAPTIONS,
    CLAIMS,
    FINDINGS,
    NOTES,
    ROOT,
    SOURCES,
    picture_of,
    read_rows,
)
from tools.gallery.verdicts import judged

TALLY = re.compile(r"<!-- Written by `python -m tools\.gallery`\. -->\n.*?<!-- End\. -->\n", re.S)


def pages(config: Config, gallery: Path) -> dict[Path, str]:
    """Return the text of each file that follows from the gallery's tables and notes."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "text": _as_text,
        "number": _rounded,
        "picture": picture_of,
        "anchor": _anchor,
    }
    papers = [judged(config, gallery / name) for name in in_order(config)]
    outcomes = [outcome for paper in papers for outcome in paper.outcomes]
    totals = {"papers": papers, "total": findings.tally_of_findings(outcomes)}
    tally, readme = templates.get_template("tally.md.jinja").render(totals), ROOT / "README.md"
    files = {
        gallery / FINDINGS: findings_table(papers),
        gallery / "README.md": templates.get_template("index.md.jinja").render(totals),
        readme: TALLY.sub(lambda _: tally, readme.read_text(encoding="utf-8")),
    }
    for paper in papers:
        folder = gallery / paper.name
        files[folder / CLAIMS] = claims_table({paper.name: paper.claims})
        files[folder / "README.md"] = templates.get_template("paper.md.jinja").render(
            paper=paper,
            notes=read_notes(folder / NOTES, paper),
            captions={row["item"]: row["caption"] for row in read_rows(folder / CAPTIONS)},
            origins=_origins(folder, paper),
            tables={file.stem for file in folder.glob("*.csv")},
        )
    return files


def _origins(folder: Path, paper: Paper) -> dict[tuple[str, ...], list[str]]:
    origins: dict[tuple[str, ...], list[str]] = {}
    for row in read_rows(folder / SOURCES):
        label = paper.items[row.pop("item")].label
        origins.setdefault(tuple(row.values()), []).append(label)
    return origins


def _anchor(item: Item) -> str:
    return item.label.lower().replace(".", "").replace(" ", "-")


def _as_text(cell: str) -> str:
    return re.sub(r"([|*\[`])", r"\\\1", cell)


def _rounded(cell: str) -> str:
    """A bare number gets four digits, and a missing one stays empty."""
    if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell):
        return f"{float(f'{float(cell):.4g}'):g}"
    return "" if cell == "nan" else _as_text(cell)
