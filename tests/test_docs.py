import re
import shlex
from pathlib import Path

import pytest
from support.command import output_of
from support.lammps import run_deck, set_up

from pyclathrin.io.thermo import read_thermo
from pyclathrin.models import meshless, patchy, segmented, triangulated

DOCS = Path(__file__).parents[1] / "docs"


def snippets(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def system_for(style):
    if "segmented" in style:
        return segmented.membrane(240)
    if "meshless_contact" in style:
        return patchy.lattice(6, on=meshless.sheet(260))
    if "meshless" in style:
        return meshless.sheet(200, rods=2)
    if "contact" in style:
        return patchy.around(triangulated.framed_sheet(100, box=18), 3)
    if "mesh" in style:
        return triangulated.framed_sheet(100) if "fix" in style else triangulated.vesicle(162)
    return patchy.gas(3, 15)


def test_the_python_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in snippets(DOCS / "python.md"):
        if language == "python":
            exec(code, names)
        else:
            output_of(*shlex.split(code)[1:])
    assert len(names["hubs"]) == 36
    assert names["run"].thermo["step"].max() == 10_000


@pytest.mark.parametrize("page", sorted(DOCS.glob("styles/*.md")), ids=lambda page: page.stem)
def test_each_style_example_runs(page, tmp_path):
    groups = "group flexible molecule 1\ngroup stiff molecule 2\ncomm_modify cutoff 4.5\n"
    examples = "".join(code for _, code in snippets(page))
    assert examples
    ending = "compute spin all temp/asphere\nthermo_style custom step c_spin\nrun 10\n"
    system = system_for(page.stem)
    run_deck(set_up(system, tmp_path) + groups + examples + ending, tmp_path)
    assert read_thermo(tmp_path / "log.lammps")["step"].max() >= 10
