import re

import numpy as np
import pandas as pd
import pytest
from support.command import output_of

import pyclathrin as pc
from pyclathrin.io.csv_table import write_table
from pyclathrin.pipeline import plan
from pyclathrin.pipeline.__main__ import simulate
from pyclathrin.run_folder.folder import plain_deck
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


def test_a_run_depends_on_the_file_that_a_knob_names(tmp_path, monkeypatch):
    text = "example: on-rate\nset: {file: own.yaml}"
    before = folders(sweep_of(tmp_path, text, own_yaml="a: 1"))
    assert folders(sweep_of(tmp_path, text, own_yaml="a: 1")) == before
    assert folders(sweep_of(tmp_path, text, own_yaml="a: 22")) != before
    monkeypatch.chdir(tmp_path)
    plain = folders(sweep_of(tmp_path, "example: cage\nset: {cage: barrel}"))
    assert folders(sweep_of(tmp_path, "example: cage\nset: {cage: barrel}", barrel="")) == plain


def test_each_run_gets_the_files_that_its_knobs_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    deck = "variable k index a\n" + GAS.replace("atoms.inc", "${k}.inc")
    text = "deck: gas.in\nset: {steps: 0}\ngrid: {k: [yes, no]}"
    sweep = sweep_of(tmp_path, text, gas_in=deck, yes_inc=ATOMS, no_inc=ATOMS.replace("200", "9"))
    for (_, run), count in zip(sweep.runs, (200, 9), strict=True):
        simulate(run.to_json())
        assert len(pc.load(run.folder).frame()) == count
    changed = sweep_of(tmp_path, text, no_inc=ATOMS)
    assert folders(changed) & folders(sweep) == {sweep.runs[0][1].folder}


BUILDER = """
from pathlib import Path
import numpy as np
from pyclathrin.core.parameters import Parameters as Knobs
from pyclathrin.models import stock

def build(knobs):
    np.savetxt(Path(__file__).parent / "note.txt", [1])
    return stock.spheres(np.loadtxt(Path(__file__).parent / "places.txt", ndmin=2), 9)
"""


def test_the_files_beside_ones_own_builder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    deck = plain_deck().replace("include output", "include more.inc\ninclude output")
    files = {"in_lammps": deck, "more_inc": "timestep 0.25\n", "places_txt": "1 2 3"}

    def only_run(**changed):
        plan._example.cache_clear()  # as in a new process
        return sweep_of(tmp_path, "example: own.py\nset: {steps: 2}", **changed).runs[0][1]

    simulate((first := only_run(own_py=BUILDER, **files)).to_json())
    assert pc.load(first.folder).thermo["time"].iloc[-1] == 0.5
    assert only_run().folder == first.folder  # though it has written note.txt
    later = only_run(places_txt="1 2 4.5").folder, only_run(more_inc="timestep 0.1\n").folder
    assert len({first.folder, *later}) == 3


@pytest.mark.parametrize(
    ("grid", "values"),
    [
        ("eps: {from: 4, to: 10, step: 4}", [4, 8]),
        ("eps: {from: 0.1, to: 0.3, step: 0.1}", [0.1, 0.2, 0.3]),
        ("eps: {from: 8, to: 2.5, step: -2}", [8, 6, 4]),
        ("eps: {from: 1e-13, to: 2e-13, step: 1e-13}", [1e-13, 2e-13]),
        ("reservoir: [yes, Off]", [True, False]),
    ],
)
def test_the_values_of_a_grid(tmp_path, grid, values):
    points = sweep_of(tmp_path, f"example: coated-pit\ngrid: {{{grid}}}").points
    assert [value for point in points for value in point.values()] == values


def test_words_reach_a_deck_as_they_were_typed(tmp_path):
    words = ["no", "on", "true", "2024-02-30", "2024-01-02", "007"]
    text = f"deck: a.in\ngrid: {{k: [{', '.join(words[:-1])}, '007']}}"
    sweep = sweep_of(tmp_path, text, a_in="variable k index a\n")
    decks = [plan.source_of(run.example).resolve(run.knobs)[1] for _, run in sweep.runs]
    assert decks == [f"variable k index {word}\n" for word in words]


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
        ("example: cage\ngrid: {eps_tt: {from: , to: 3, step: 1}}", "a number for each"),
        ("example: cage\ngrid: {eps_tt: {from: 1, to: 3}}", "a range has `from`, `to` and `step`"),
        ("example: cage\ngrid: {eps_tt: {from: 1, to: 3, step: -1}}", "must lead from"),
        ("example: cage\nset: {eps_tt: 2024-01-02}", "eps_tt cannot be '2024-01-02'"),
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
