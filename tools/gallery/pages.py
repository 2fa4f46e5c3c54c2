"""The gallery's Markdown pages."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from pyclathrin.core.errors import InputError
from pyclathrin.pipeline.claims import Verdict
from pyclathrin.pipeline.config import Config
from pyclathrin.pipeline.plan import Plan
from tools.gallery.notes import numbered_notes
from tools.gallery.records import CLAIMS, NOTES, SOURCES, picture_of, read_rows

OWN = "extensions"


def pages(config: Config, gallery: Path) -> dict[Path, str]:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"text": _as_text, "number": _rounded, "picture": picture_of}
    names = sorted(config.papers, key=lambda name: name == OWN)
    papers = [_paper(gallery / name, config.papers[name]) for name in names]
    paper_page, index = (templates.get_template(f"{n}.md.jinja") for n in ("paper", "index"))
    total = sum((paper["tally"] for paper in papers if paper["name"] != OWN), Counter[str]())
    return {
        gallery / "README.md": index.render(papers=papers, total=total, verdicts=list(Verdict)),
        **{gallery / p["name"] / "README.md": paper_page.render(p) for p in papers},
    }


def _paper(folder: Path, plan: Plan) -> dict[str, Any]:
    claims = read_rows(folder / CLAIMS)
    notes = numbered_notes(folder / NOTES, claims)
    sources = {row.pop("item"): row for row in read_rows(folder / SOURCES)}
    entries, origins = [], dict[tuple[str, ...], list[str]]()
    for item in plan.items():
        if item.name not in sources:
            raise InputError(f"{folder / SOURCES}: has no row for {item.name}.")
        origins.setdefault(tuple(sources[item.name].values()), []).append(item.label)
        own = [claim for claim in claims if claim["item"] == item.name]
        entries.append({"item": item, "claims": own, "notes": notes.get(item.name, [])})
    return {
        "name": folder.name,
        "title": plan.title,
        "entries": entries,
        "origins": origins,
        "tally": Counter(claim["verdict"] for claim in claims),
    }


def _as_text(cell: str) -> str:
    return re.sub(r"([|*\[`])", r"\\\1", cell)


def _rounded(cell: str) -> str:
    """A bare number gets four digits, and a missing error stays empty."""
    if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell):
        return f"{float(f'{float(cell):.4g}'):g}"
    return "" if cell == "nan" else _as_text(cell)
