import io

import numpy as np
import pandas as pd
import pytest
from support.command import pyclathrin
from typer.testing import CliRunner

import pyclathrin as pc
from pyclathrin.cli import app
from pyclathrin.measure import coat
from pyclathrin.protocols.examples import all_examples
from pyclathrin.view import series


def invoke(*words):
    result = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def test_a_measure_in_laboratory_units(finished_run, tmp_path):
    plain = pc.load(finished_run).measure(coat.shape)
    result = invoke("measure", finished_run, "coat.shape", "--units", "lab")
    lab = pd.read_csv(io.StringIO(result.stdout))
    np.testing.assert_allclose(lab["radius (nm)"], 6.5 * plain["radius"], rtol=1e-6)
    np.testing.assert_allclose(lab["area (nm^2)"], 42.25 * plain["area"], rtol=1e-6)
    np.testing.assert_allclose(lab["curvature (1/nm)"], plain["curvature"] / 6.5, rtol=1e-6)
    assert lab["closing_angle (degrees)"].tolist() == [180] * 5
    assert lab["size"].tolist() == [28] * 5
    # 1000 steps of 0.005, with damp = 0.2
    assert lab["time (s, mapped)"].iloc[-1] == pytest.approx(5 * 0.2 * 50.39e-9, rel=1e-3)
    assert "mapped so that a lone triskelion" in result.stderr

    invoke("measure", finished_run, "thermo", "--units", "lab", "-o", tmp_path / "out.csv")
    assert {"attraction (kT)", "links"} < set(pd.read_csv(tmp_path / "out.csv"))


def test_a_function_without_units_is_not_passed_off_as_converted(finished_run):
    with pytest.warns(UserWarning, match="declares no units"):
        table = pc.load(finished_run).measure(lambda frame: frame.box[0], units="lab")
    assert list(table) == ["frame", "step", "time (s, mapped)", "value"]


def test_thermo_variables_have_the_units_of_their_comments(tmp_path):
    knobs = {"n": 100, "steps": 100, "thermo_every": 50}
    folder = pc.new("membrane-sheet", tmp_path / "a", **knobs)
    deck = folder / "in.lammps"
    own = "variable half equal lx/2 # in sigma\nthermo_style custom v_half"
    deck.write_text(deck.read_text().replace("thermo_style custom", own))
    run = pc.simulate(folder)
    np.testing.assert_allclose(run.lab_thermo["half (nm)"], 2 * run.thermo["half"])
    tension = run.lab_thermo["measured_tension (pN/nm)"]
    np.testing.assert_allclose(tension, 4.1143 / 4 * run.thermo["measured_tension"], rtol=1e-4)


def test_steps_that_are_no_time_get_no_seconds(tmp_path):
    knobs = {"n": 200, "inclusions": 5, "steps": 10, "thermo_every": 10}
    run = pc.simulate(pc.new("inclusion-vesicle", tmp_path / "a", sampling="equilibrium", **knobs))
    assert not any("time" in name for name in run.lab_thermo)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["measure", "radius"], "names no measure"),
        (["measure", "coat.shap"], "Did you mean 'coat.shape'"),
        (["measure", "coat.fit_cap"], "no function of one frame"),
        (["plot", "-y", "link"], "Did you mean 'links'"),
    ],
)
def test_what_cannot_be_measured_is_refused(finished_run, words, message):
    with pytest.raises(pc.InputError, match=message):
        invoke(words[0], finished_run, *words[1:])


def test_plots_leave_out_constants_and_overlay_runs(finished_run, tmp_path, monkeypatch):
    figures, draw = [], series.plot_series
    monkeypatch.setattr(series, "plot_series", lambda *a: figures.append(draw(*a)) or figures[-1])
    invoke("plot", finished_run, "-o", tmp_path / "a.png")
    labels = [axes.get_ylabel() for axes in figures[0].axes]
    assert "attraction (kT)" in labels
    assert "largest_cluster" not in labels
    assert figures[0].axes[0].get_xlabel() == "time (t₀)"

    other = pc.simulate(pc.branch(finished_run, tmp_path / "_other", steps=250)).path
    picked = ["--measure", "coat.shape", "-y", "area,size", "--units", "lab"]
    invoke("plot", finished_run, other, *picked, "-o", tmp_path / "b.png")
    assert [axes.get_ylabel() for axes in figures[1].axes] == ["area (nm²)", "size"]
    assert [len(line.get_xdata()) for line in figures[1].axes[0].lines] == [5, 2]
    assert len(figures[1].legends[0].texts) == 2


def test_examples_take_a_line_each():
    assert len(invoke("examples").stdout.splitlines()) == len(all_examples())


def test_a_sweep_in_laboratory_units_keeps_series(tmp_path):
    (tmp_path / "scan.yaml").write_text(
        "example: membrane-sheet\n"
        "set: {n: 300, steps: 9000, thermo_every: 1500, dump_every: 9000}\n"
        "grid: {tension: {from: 1 mN/m, to: 16 mN/m, step: 15 mN/m}}\n"
        "repeats: 2\nseries: area\nunits: lab\nplot: {y: area, labels: {area: Projected area}}\n"
    )
    done = pyclathrin("sweep", "scan.yaml", cwd=tmp_path)
    shown = done.stdout + done.stderr
    assert done.returncode == 0, shown
    assert "4 of 4 runs have finished" in shown
    assert shown.count("the sheet has torn") == 2
    assert len(shown.splitlines()) < 10
    folder = tmp_path / "results/sweeps/scan"
    runs, found = pd.read_csv(folder / "runs.csv"), pd.read_csv(folder / "series.csv")
    assert runs["tension (pN/nm)"].tolist() == [1, 1, 16, 16]
    areas = np.array([4 * pc.load(tmp_path / run).thermo["area"] for run in runs["run"][:2]])
    low = found[found["tension (pN/nm)"] == 1]
    assert set(low["quantity"]) == {"area (nm^2)"}
    np.testing.assert_allclose(low["time (s, mapped)"], np.arange(7) * 7.5e-7)
    np.testing.assert_allclose(low["value"], areas.mean(axis=0), rtol=1e-6)
    np.testing.assert_allclose(low["error"], abs(areas[0] - areas[1]) / 2, rtol=1e-5)
    assert (folder / "series.png").stat().st_size > 0


def test_a_quiet_sweep_says_why_it_failed(tmp_path):
    (tmp_path / "scan.yaml").write_text("example: triskelion\nset: {steps: 0}\nseries: link\n")
    done = pyclathrin("sweep", "scan.yaml", cwd=tmp_path)
    assert done.returncode == 1
    assert "Unknown thermo column 'link'. Did you mean 'links'?" in done.stderr
