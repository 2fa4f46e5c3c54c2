"""Writes the tables of docs/editing-decks.md from the edits that the tests try."""

import runpy
import sys
from pathlib import Path

TESTS = Path(__file__).parents[1]
PAGE = TESTS.parent / "docs" / "editing-decks.md"
MARK = "<!-- The rest is written by tests/support/edits_page.py. -->\n"
SECTIONS = {
    "resuming": "Resuming",
    "stock_pins": "Holding atoms still",
    "stock_forces": "Stock forces beside our moves",
    "stock_commands": "Other stock commands",
    "additions": "Adding, removing and renumbering",
    "output_settings": "Other output",
    "ladders": "In a replica exchange",
}


def edits_by_file():
    files = sorted(TESTS.glob("edits/test_*.py"))
    found = {file.stem.removeprefix("test_"): runpy.run_path(file).get("EDITS") for file in files}
    return {name: edits for name, edits in found.items() if edits}


def page_text(edits):
    from support.edits import ALL

    lines = []
    for name in sorted(edits, key=list(SECTIONS).index):
        lines += [
            "",
            f"## {SECTIONS[name]}",
            "",
            "| Edit | What happens | Tried on |",
            "|---|---|---|",
        ]
        for edit in edits[name]:
            models = "all models" if set(edit.models) == set(ALL) else ", ".join(edit.models)
            lines.append(f"| {edit.command} | {edit.outcome} | {models} |")
    return PAGE.read_text().partition(MARK)[0] + MARK + "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.path[0] = str(TESTS)
    PAGE.write_text(page_text(edits_by_file()))
