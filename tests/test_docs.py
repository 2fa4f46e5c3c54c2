import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import yaml
from support.lammps import run_deck, set_up
from support.manual import DOCS, PAGES, ROOT, run_page, snippets
from support.manual_results import CHECKS

import pyclathrin
from pyclathrin.models import meshless, patchy, segmented, triangulated
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.sweep.config import Sweep

TESTED_APART = {"docs/python.md", "docs/coats.md", "docs/combining.md", "docs/own-models.md"}
NEEDS_LAMMPS_SOURCE = {"docs/installation.md"}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def system_for(style):
    if "segmented" in style:
        return segmented.membrane(240)
    if "meshless_contact" in style:
        return patchy.lattice(6, on=meshless.sheet(260))
    if "meshless" in style or "cuda" in style:
        return meshless.sheet(200, rods=2)
    if "contact" in style:
        return patchy.around(triangulated.framed_sheet(100, box=18), 3)
    if "mesh" in style:
        return triangulated.framed_sheet(100) if "fix" in style else triangulated.vesicle(162)
    return patchy.gas(3, 15)


def test_the_python_page_runs():
    run_page("docs/python.md", names := {})
    assert len(names["hubs"]) == 36
    assert names["run"].thermo["step"].max() == 10_000


def test_the_pages_on_coats_run():
    names = {}
    for page in ("docs/coats.md", "docs/combining.md"):
        run_page(page, names)
    assert len(names["system"].coats()[0][0]) == 24 + 5


def test_the_page_on_own_models_runs():
    run_page("docs/own-models.md", names := {"__name__": "__main__"})
    frame = names["run"].frame()
    lengths = np.linalg.norm(np.diff(frame.unwrapped[frame.bonds], axis=1), axis=2)
    stretch = names["run"].thermo["stretch"].iloc[-1]
    assert stretch == pytest.approx(np.sum(50 * (lengths - 1.5) ** 2), rel=1e-4)
    assert pyclathrin.load("stiff").frame().components[0].model.stiffness == 200
    assert pyclathrin.load("my-ladder").exchange.acceptance.min() > 0.3
    assert [point["stiffness"] for point in Sweep.read(Path("scan.yaml")).points] == [20, 50, 200]


@pytest.mark.parametrize("name", CHECKS)
def test_every_other_page_gives_its_result(name):
    printed = run_page(name, names := {})
    CHECKS[name](printed, SimpleNamespace(**names))


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([^)#]+)", PAGES["docs/README.md"].read_text()))
    pages = {name[5:] for name in PAGES if not re.search(r"styles/|gallery/|README|CHANGE", name)}
    assert pages - listed == set()


def test_no_page_with_snippets_is_left_out():
    found = {name for name, page in PAGES.items() if snippets(page) and "styles/" not in name}
    assert found == {*CHECKS, *TESTED_APART, *NEEDS_LAMMPS_SOURCE}


def test_the_citation_has_this_version_and_the_four_papers():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == pyclathrin.__version__
    cited = {(own["authors"][0]["family-names"], own["year"]) for own in citation["references"]}
    assert {("Matthews", 2013), ("Noguchi", 2016), ("Giani", 2017), ("Castle", 2013)} <= cited


def test_no_command_escapes_by_being_indented():
    command = re.compile(r"\n\n    (pyclathrin|snakemake|make|lmp) ")
    assert [name for name, page in PAGES.items() if command.search(page.read_text())] == []


def test_every_link_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    broken = []
    for name, page in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{name}: {file}#{anchor}")
    assert broken == []


@pytest.mark.parametrize("page", sorted(DOCS.glob("styles/[a-z]*.md")), ids=lambda page: page.stem)
def test_each_style_example_runs(page, tmp_path, monkeypatch):
    monkeypatch.setenv("PYCLATHRIN_EMULATED_THREADS", "1")
    groups = "group flexible molecule 1\ngroup stiff molecule 2\ncomm_modify cutoff 4.5\n"
    examples = "".join(code for _, code in snippets(page))
    assert examples
    ending = "compute spin all temp/asphere\nthermo_style custom step c_spin\nrun 10\n"
    system = system_for(page.stem)
    run_deck(set_up(system, tmp_path) + groups + examples + ending, tmp_path)
    assert read_thermo(tmp_path / "log.lammps")["step"].max() >= 10
