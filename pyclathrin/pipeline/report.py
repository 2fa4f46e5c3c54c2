"""claims.csv and the HTML page of one scale."""

import csv
import json
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from pyclathrin.pipeline.claims import Verdict
from pyclathrin.pipeline.config import Config
from pyclathrin.run_folder.folder import installed_versions

COLUMNS = ("paper", "item", "claim", "expected", "measured", "error", "verdict")


def write_report(config: Config) -> None:
    papers: list[dict[str, Any]] = []
    rows = []
    for paper, items in config.plans().items():
        entries = []
        for item in items:
            record = json.loads((config.folder / paper / f"{item.name}.claims.json").read_text())
            entries.append({"item": item, **record})
            rows += [{"paper": paper, "item": item.name, **claim} for claim in record["claims"]]
        papers.append({"name": paper, "plan": config.papers[paper], "entries": entries})

    with (config.folder / "claims.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows(rows)

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    counts = Counter(row["verdict"] for row in rows)
    page = templates.get_template("report.html").render(
        config=config,
        papers=papers,
        tally={verdict.value: counts[verdict] for verdict in Verdict},
        versions=installed_versions(),
    )
    config.report.write_text(page, encoding="utf-8")
