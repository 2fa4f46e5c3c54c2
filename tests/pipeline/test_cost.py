import json
import re
from pathlib import Path

import pytest

from pyclathrin.pipeline import cost
from pyclathrin.pipeline.config import load_config
from pyclathrin.pipeline.plan import FINISHED, RunSpec

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "pipeline.md").read_text()


@pytest.mark.parametrize("scale", ["demo", "overnight", "paper"])
def test_the_manual_has_the_figures_of_the_model(scale):
    plans = load_config({"scale": scale}).plans()
    by_paper = {
        paper: {run.to_json(): run for item in items for run in item.runs}
        for paper, items in plans.items()
    }
    runs = {key: run for own in by_paper.values() for key, run in own.items()}
    assert all(map(cost.is_modelled, runs.values()))
    costs = {key: cost.modelled(run) for key, run in runs.items()}
    rows = re.findall(rf"^\| `{scale}` \| `(\w+)` \| (.*) \|$", MANUAL, re.MULTILINE)
    assert "all" in dict(rows)
    for target, figures in rows:
        chosen = [costs[key] for key in by_paper.get(target, runs)]
        assert " | ".join(cost.totals(chosen)) == figures, target


def test_the_model_is_as_near_to_real_runs_as_the_manual_says():
    """The file has what runs of the demo scale took. The coefficients were fitted to other runs."""
    count, factor = re.search(
        r"For (\d+) other runs.*?a factor of ([\d.]+\d)", MANUAL, re.S
    ).groups()
    lines = (ROOT / "tests" / "data" / "measured_costs.jsonl").read_text().splitlines()
    assert len(lines) == int(count)
    misses = []
    for real in map(json.loads, lines):
        for name, value in cost.modelled(RunSpec(*real["run"]))._asdict().items():
            if not 1 / float(factor) < value / real[name] < float(factor):
                misses.append((real["run"][0], name, round(value / real[name])))
    assert misses == [("solution", "seconds", 3)]


def test_a_forecast_leaves_out_finished_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = [RunSpec("cage", {}, repeat) for repeat in range(3)]
    runs[0].folder.mkdir(parents=True)
    (runs[0].folder / FINISHED).touch()
    assert cost.forecast(runs, lambda run: cost.Cost(5400 * run.repeat, 800, 150 * run.repeat)) == (
        "2 of 3 simulations are to run: roughly 4.5 core-hours and 1.6 GB of disk. The longest "
        "takes 3 hours on one core, and the largest needs 300 MB of memory."
    )
    assert cost.forecast(runs[:1], cost.modelled) == "0 of 1 simulations are to run."


@pytest.mark.parametrize(
    "run", [RunSpec("flat-coat", {}), RunSpec("design", {"cage": "mini-coat"})]
)
def test_a_run_that_the_model_does_not_cover_gets_its_examples_time(run):
    assert cost.core_seconds(run) == cost.source_of(run.example).seconds
