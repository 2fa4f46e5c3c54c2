import json
import re
import shutil
from pathlib import Path

import pytest
from PIL import Image

from pyclathrin import InputError
from pyclathrin.pipeline.claims import Claim, Verdict
from pyclathrin.pipeline.config import load_config
from pyclathrin.pipeline.findings import Finding, outcomes
from pyclathrin.pipeline.report import Paper
from tools.gallery import adopt
from tools.gallery.notes import read_notes
from tools.gallery.pages import pages
from tools.gallery.records import GALLERY, ROOT, SCALE, read_rows
from tools.gallery.verdicts import judged


@pytest.fixture(scope="module")
def config():
    return load_config({"scale": SCALE})


def test_the_verdicts_and_pages_are_what_the_code_makes_of_the_tables(config):
    files = pages(config, GALLERY)
    for file, text in files.items():
        assert file.read_text() == text, "run: python -m tools.gallery"
    assert "| **All** | **29** |" in files[ROOT / "README.md"]
    assert files[GALLERY / "findings.csv"].startswith("paper,id,finding,items,verdict\n")


def test_a_changed_table_changes_the_verdict_and_an_edited_verdict_does_not_last(config, tmp_path):
    folder = tmp_path / "castle2013"
    shutil.copytree(GALLERY / folder.name, folder, ignore=shutil.ignore_patterns("*.png", "*.gif"))
    for name, old, new in (
        ("figS6.csv", "7.6670833,", "30,"),
        ("claims.csv", ",not reproduced,", ",reproduced,"),
    ):
        (folder / name).write_text((folder / name).read_text().replace(old, new))
    paper = judged(config, folder)
    assert paper.outcomes[0].verdict == "not reproduced"
    (edited,) = (own for own in paper.claims["figS2"] if "arrival touches" in own.claim)
    assert edited.verdict == "not reproduced"


def test_every_hit_in_the_papers_tally_has_an_error_or_an_interval():
    for file in GALLERY.glob("*/claims.csv"):
        for row in read_rows(file):
            if (row["kind"], row["verdict"]) == ("paper", "reproduced"):
                assert float(row["error"] or 0) > 0 or re.search(
                    r"\d (of|to) \d", row["measured"]
                ), row


def test_the_lagging_protofilaments_finding_shows_their_k_on():
    for file in (ROOT / "README.md", GALLERY / "README.md"):
        assert re.search(r"C2.*their k_on is [\d.]+ ± [\d.]+ times", file.read_text())


def test_the_gallery_is_under_25_megabytes():
    assert sum(file.stat().st_size for file in GALLERY.rglob("*")) < 25e6


@pytest.mark.parametrize(
    ("notes", "message"),
    [
        ("fig01: []", "findings: has no note on X1, which is not reproduced"),
        ("findings: {X1: {undecided: x}}", "X1 is not undecided"),
        ("findings: {X1: {not reproduced: x}}", "no note on\n  fig01, not reproduced: It bends"),
        (
            "findings: {X1: {not reproduced: x}}\nfig01: [{undecided: [bends], text: x}]",
            "no claim with 'bends' is undecided",
        ),
    ],
)
def test_a_miss_needs_a_note_on_its_present_verdict(tmp_path, notes, message):
    (file := tmp_path / "notes.yaml").write_text(notes)
    claims = {
        "fig01": [Claim("It bends", "", "", "", Verdict.NOT_REPRODUCED).part_of("X1", "bends")]
    }
    found = outcomes([Finding("X1", "It bends", {"fig01": ["bends"]})], claims)
    with pytest.raises(InputError, match=message):
        read_notes(file, Paper("x", None, {}, claims, found))


def test_adopting_an_item_replaces_its_rows_only(config, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(adopt, "_commit", lambda: "abc1234")
    results = Path("results", SCALE, "matthews2013")
    results.mkdir(parents=True)

    released = {"expected": "1", "measured": "1", "error": "", "verdict": "reproduced"}

    def finish_and_adopt(item, claim):
        Image.new("RGB", (4, 4)).save(results / f"{item}.png")
        (results / f"{item}.pdf").touch()
        (results / f"{item}.claims.json").write_text(
            json.dumps({"note": claim, "claims": [released | {"claim": claim}]})
        )
        adopt.adopt(config, "matthews2013", [item], tmp_path)

    for item, claim in (("fig02", "kept"), ("fig01", "old"), ("fig01", "new")):
        finish_and_adopt(item, claim)
    assert [row["claim"] for row in read_rows(Path("matthews2013/claims.csv"))] == ["new", "kept"]
    assert [row["caption"] for row in read_rows(Path("matthews2013/captions.csv"))] == [
        "new",
        "kept",
    ]
    assert [row["commit"] for row in read_rows(Path("matthews2013/sources.csv"))] == 2 * ["abc1234"]
    with pytest.raises(InputError, match=r"fig03\.png: is missing"):
        adopt.adopt(config, "matthews2013", ["fig03"], tmp_path)
