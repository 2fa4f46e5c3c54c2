import re

import pandas as pd
from support.command import output_of, pyclathrin

from pyclathrin.core import resources
from pyclathrin.pipeline.caveats import LACKING
from pyclathrin.pipeline.claims import Verdict

NUMBERED = {
    "matthews2013": [*(f"fig{n:02}" for n in range(1, 15)), "table1", "table2"],
    "noguchi2016": [f"fig{n:02}" for n in range(1, 10)],
    "giani2017": [*(f"fig{n:02}" for n in range(1, 14)), "table1", "table2", "table3"],
    "castle2013": [*(f"figS{n}" for n in range(1, 7)), "tableS1", "tableS2"],
}


def test_every_rule_runs_and_nothing_runs_twice(tmp_path):
    folder = tmp_path / "a lab's $folder"
    folder.mkdir()
    reproduce = ("reproduce", "--scale", "test", "--set", "matthews2013.eps_tt=[4.91]")
    output_of(*reproduce, cwd=folder)
    results = folder / "results" / "test"

    claims = pd.read_csv(results / "claims.csv")
    meshless_items = set(claims.query("paper == 'noguchi2016'")["item"])
    assert meshless_items == {"properties", *(f"fig0{number}" for number in range(1, 10))}
    assert set(claims.query("paper == 'extensions'")["item"]) == {
        "rigidity",
        "discocyte",
        "matching",
        "coats",
        "scission",
        "curling",
        "tether",
        "pit",
        "shell",
        "wrapping",
        "constriction",
        "pulling",
    }
    assert not claims["measured"].str.contains(LACKING, na=False).any()
    findings = pd.read_csv(results / "findings.csv")
    assert list(findings.columns) == ["paper", "id", "finding", "items", "verdict"]
    assert len(findings) == 29
    assert set(claims["finding"].dropna()) >= set(findings["id"]) - {"N4"}  # its grid is too small
    claims = claims.query("paper == 'matthews2013'")
    released = ["paper", "item", "claim", "expected", "measured", "error", "verdict"]
    assert list(claims.columns[:7]) == released
    assert set(claims["verdict"]) <= set(Verdict)
    assert set(claims["item"]) == {
        *(f"fig{number:02}" for number in range(1, 15)),
        "viscosity",
        "table1",
        "table2",
    }
    exact = claims[claims["item"].isin(["fig01", "fig02", "table1", "table2"])]
    exact = exact[~exact["claim"].str.startswith("A search")]
    assert set(exact["verdict"]) == {"reproduced"}

    page = (results / "index.html").read_text()
    links = set(re.findall(r'(?:href|src)="([^"#]+)"', page))
    for paper, items in NUMBERED.items():
        assert {f"{paper}/{item}.{kind}" for item in items for kind in ("png", "pdf")} <= links
    assert {"findings.csv", "claims.csv", "giani2017/fig11.gif", "castle2013/figS6.csv"} <= links
    assert all((results / link).stat().st_size > 0 for link in links)
    assert "−Δ &gt; 0" in page
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))
    assert page.index('id="C6"') < page.index('id="matthews2013-fig01"')
    assert "eps_tt=[4.91]" in page

    energies = pd.read_csv(results / "matthews2013" / "fig05.csv").set_index(
        ["leg_stiffness", "cage"]
    )
    assert energies.loc["rigid", "energy"].between(-8.7, -7.4).all()

    def planned(*more):
        done = pyclathrin(*reproduce, *more, "--", "--dry-run", cwd=folder)
        assert done.returncode == 0
        return done.stdout + done.stderr

    assert "Nothing to be done" in planned()
    redrawn = planned("--set", "matthews2013.repeats=2", "--set", "giani2017.pixels=50")
    assert re.search(r"run_simulation +8\n", redrawn)  # for the repeats, and none for the pixels
    assert "draw_giani2017_fig04" in redrawn
    assert "analysis/sheets.py" in redrawn  # an input, so an edit to it draws the figure again


def test_an_edit_to_the_package_changes_the_digest_that_figures_depend_on(tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "__file__", str(tmp_path / "core" / "resources.py"))
    seen = [resources.package_digest()]
    for name in ("measure/coat.py", "pipeline/report.html", "workflow/analysis/plan.py"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("edited")
        seen.append(resources.package_digest())
    assert seen[0] != seen[1] != seen[2] == seen[3]
