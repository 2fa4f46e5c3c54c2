import re

import numpy as np
import pandas as pd
import pytest
from support.command import output_of

import pyclathrin as pc
from pyclathrin.io.csv_table import write_table
from pyclathrin.pipeline.__main__ import simulate
from pyclathrin.sweep import measures
from pyclathrin.sweep.config import Sweep

GAS = """variable seed index 1
variable steps index 2000
variable kt index 1
include atoms.inc
fix move all nve
fix bath all langevin ${kt} ${kt} 0.05 ${seed}
dump all all custom 1000 gas.dump id x y z
thermo 10
run ${steps}
"""
ATOMS = (
    "region box block 0 9 0 9 0 9\ncreate_box 1 box\ncreate_atoms 1 random 200 7 box\nmass 1 1\n"
)
FUNCTIONS = 'def count(frame):\n    return {"=atoms": len(frame)}\n'


def sweep_of(folder, text, **files):
    for name, content in files.items():
        (folder / name.replace("_", ".")).write_text(content, encoding="utf-8")
    (folder / "scan.yaml").write_text(text)
    return Sweep.read(folder / "scan.yaml")


def test_a_sweep_of_ones_own_deck_repeats_nothing(tmp_path):
    home = tmp_path / "it's a $lab #1 <a>"
    home.mkdir()
    text = "deck: gas.in\ngrid: {kt: [0.5, 2]}\nmeasure: [temp, 'mine.py:count']\n"
    file = sweep_of(home, text, gas_in=GAS, atoms_inc=ATOMS, mine_py=FUNCTIONS).file
    forecast = output_of("sweep", file, "--dry-run", cwd=tmp_path)
    megabytes = float(re.search(r"2 of 2 .* core-hours and ([\d.]+) MB", forecast)[1])
    assert re.search(r"longest takes [\d.]+ seconds .* needs \d+ MB of memory", forecast)
    assert not (tmp_path / "results").exists()
    output_of("sweep", file, cwd=tmp_path)
    results = tmp_path / "results"
    used = sum(each.stat().st_size for each in results.glob("runs/*/*")) / 1e6
    assert megabytes == pytest.approx(used, abs=0.1)
    table = pd.read_csv(results / "sweeps/scan/table.csv").set_index("quantity")
    temp = table.loc["temp"]
    assert (np.abs(temp["value"] - temp["kt"]) < 4 * temp["error"]).all()
    assert (temp["error"] < 0.02 * temp["kt"]).all()
    assert table.loc["'=atoms", "value"].tolist() == [200, 200]
    assert (results / "sweeps/scan/plot.png").stat().st_size > 0

    file.write_text(text + "plot: {y: temp}\nrepeats: 3\n")
    planned = output_of("sweep", file, "--", "--dry-run", cwd=tmp_path)
    assert re.search(r"run_simulation +4\n", planned)
    assert re.search(r"measure_run +4\n", planned)


def folders(sweep):
    return {run.folder for _, run in sweep.runs}


def test_what_a_run_depends_on(tmp_path):
    files = {"gas_in": GAS, "atoms_inc": ATOMS, "mine_py": FUNCTIONS}
    text = "deck: gas.in\ngrid: {kt: [1, 2]}\nmeasure: mine.py:count\n"
    first = sweep_of(tmp_path, text, **files)
    before, measured = folders(first), first.measured(first.runs[0][1])
    assert before < folders(sweep_of(tmp_path, text.replace("1, 2", "2.0, 3, 1e0")))
    other = sweep_of(tmp_path, text, mine_py=FUNCTIONS.replace("len", "id"))
    assert folders(other) == before
    assert other.measured(other.runs[0][1]) != measured
    assert not before & folders(sweep_of(tmp_path, text, atoms_inc=ATOMS.replace("200", "100")))


@pytest.mark.parametrize(
    "points",
    [
        "eps_tt,cage\n4.5,barrel\n5,mini-coat\n",
        "\ufeffMy scan;;\r\n\r\neps_tt;cage;\r\n4,5;barrel;\r\n5e0;mini-coat;\r\n;;\r\n",
        'sep=,\n"eps_tt", "cage"\n"4.50", barrel\n5.0, mini-coat',
    ],
)
def test_points_as_spreadsheets_save_them(tmp_path, points):
    sweep = sweep_of(tmp_path, "example: cage\npoints: p.csv\ngrid: {steps: 100_000}", p_csv=points)
    assert sweep.points == [
        {"eps_tt": 4.5, "cage": "barrel", "steps": 100_000},
        {"eps_tt": 5, "cage": "mini-coat", "steps": 100_000},
    ]


def test_an_edited_run_folder_keeps_its_models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = pc.new("cage", "mine", cage="mini-coat", steps=40, dump_every=20, thermo_every=20)
    deck = folder / "in.lammps"
    deck.write_text(deck.read_text().replace("time pe", "time pe vol"))
    sweep = sweep_of(tmp_path, "deck: mine\ngrid: {damp: 2}\nmeasure: [vol, cages.census]")
    simulate((spec := sweep.runs[0][1]).to_json())
    found = measures.measure(pc.load(spec.folder), sweep.measures, 0)
    assert found["vol"][0] == pytest.approx(pc.load(folder).frame().box.prod())
    assert found["pentagons"][0] == 12


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("grid: {eps_tt: [1]}", "must name one of"),
        ("example: cage\ngrid: {epstt: [1]}", "Did you mean 'eps_tt'"),
        ("example: cage\ngrid: {eps_tt: [1, -1]}", "eps_tt cannot be -1"),
        ("example: cage\nrepeats: 2\nrepeats: 3", "line 3: .*repeats is given twice"),
        ("example: cage\ngrid: {seed: [1, 2]}", "Use `repeats`"),
        ("example: cage\nrepeats: 1e6", "the limit is 100000"),
        ("example: cage\nmeasure: cages.censsus", "Did you mean 'cages.census'"),
        ("example: cage\npoints: p.csv", r"p\.csv, line 3: eps_tt cannot be '#N/A'"),
        ("deck: gas.in\nset: {kt: 1; shell ls}", "kt cannot be"),
        ("example: cage\ngrid: {cage: [barrel, BARREL]}", "Did you mean 'barrel'"),
        ("deck: absent.in", "cannot be read"),
        ("paper: matthews2013\ngrid: {eps_tt: 1}", "takes only `scale` and `set`"),
    ],
)
def test_errors(tmp_path, text, message):
    with pytest.raises(pc.InputError, match=rf"scan\.yaml.*{message}"):
        sweep_of(tmp_path, text, p_csv="eps_tt\n4\n#N/A\n", gas_in=GAS)


def test_a_paper_takes_its_settings_the_same_way(tmp_path):
    file = sweep_of(tmp_path, "paper: extensions\nscale: test\nset: {vertices: 120}").file
    assert "simulations are to run: roughly" in output_of("sweep", file, "-n", cwd=tmp_path)


def test_text_is_never_a_formula(tmp_path):
    write_table(tmp_path / "a.csv", pd.DataFrame({"@a": ["=1+1", "b"], "c": [-1.5, 2]}))
    assert (tmp_path / "a.csv").read_text() == "'@a,c\n'=1+1,-1.5\nb,2\n"
