"""findings.csv, claims.csv and the HTML page of one scale."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path

import jinja2

from pyclathrin.pipeline import findings
from pyclathrin.pipeline.claims import FALSE_HIT_RATE, Claim
from pyclathrin.pipeline.config import Config
from pyclathrin.pipeline.findings import ClaimsByItem, Outcome
from pyclathrin.pipeline.judging import findings_of
from pyclathrin.pipeline.plan import Item, Plan
from pyclathrin.run_folder.folder import installed_versions

COLUMNS = ("paper", "item", *(field.name for field in fields(Claim)))


@dataclass(frozen=True)
class Paper:
    """What a page shows of one paper: its items by name, their claims, and its findings."""

    name: str
    plan: Plan
    items: Mapping[str, Item]
    claims: ClaimsByItem
    outcomes: Sequence[Outcome]

    @classmethod
    def of(cls, name: str, plan: Plan, claims: ClaimsByItem) -> "Paper":
        """Return the paper in analysis/NAME, with its findings judged by these `claims`."""
        items = {item.name: item for item in plan.items()}
        return cls(name, plan, items, claims, findings.outcomes(findings_of(name), claims))

    @property
    def authors(self) -> str:
        """Its title up to the colon."""
        return self.plan.title.partition(":")[0]

    @property
    def cover(self) -> Item:
        """The item whose picture stands for it."""
        return self.items[self.plan.cover or next(iter(self.items))]

    @property
    def tally(self) -> dict[str, int]:
        """How many of its findings have each verdict."""
        return findings.tally_of_findings(self.outcomes)

    @property
    def tally_of_claims(self) -> dict[str, int]:
        """How many of the paper's statements have each standing; checks are left out."""
        return findings.tally(claim for own in self.claims.values() for claim in own)


def in_order(config: Config) -> list[str]:
    """Return the names of the papers, in the order in which pages show them."""
    return sorted(config.papers, key=lambda name: config.papers[name].order)


def findings_table(papers: Iterable[Paper]) -> str:
    """Return the text of findings.csv, with a row for each finding of these papers."""
    rows = (outcome.row(paper.name) for paper in papers for outcome in paper.outcomes)
    return _as_csv(findings.COLUMNS, rows)


def claims_table(claims: Mapping[str, ClaimsByItem]) -> str:
    """Return the text of claims.csv, from the claims by paper and item."""
    rows = (
        {"paper": paper, "item": item, **asdict(claim)}
        for paper, items in claims.items()
        for item, own in items.items()
        for claim in own
    )
    return _as_csv(COLUMNS, rows)


def write_report(config: Config) -> None:
    """Write the tables and index.html of a scale, from the .claims.json file of each item."""
    papers, notes = [], {}
    for name in in_order(config):
        claims = {}
        for item in config.papers[name].items():
            record = json.loads((config.folder / name / f"{item.name}.claims.json").read_text())
            claims[item.name] = list(map(Claim.from_row, record["claims"]))
            notes[name, item.name] = record["note"]
        papers.append(Paper.of(name, config.papers[name], claims))
    tables = {
        "findings.csv": findings_table(papers),
        "claims.csv": claims_table({paper.name: paper.claims for paper in papers}),
    }
    for name, text in tables.items():
        (config.folder / name).write_text(text, encoding="utf-8")

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    page = templates.get_template("report.html").render(
        config=config,
        papers=papers,
        notes=notes,
        tally=findings.tally_of_findings(own for paper in papers for own in paper.outcomes),
        false_hit_rate=f"{FALSE_HIT_RATE:.3%}",
        versions=installed_versions(),
    )
    config.report.write_text(page, encoding="utf-8")


def _as_csv(columns: Sequence[str], rows: Iterable[Mapping[str, str]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
