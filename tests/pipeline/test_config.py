import pytest

from pyclathrin import InputError
from pyclathrin.models import patchy
from pyclathrin.pipeline.config import load_config
from pyclathrin.pipeline.plan import RunSpec


def run_folders(**values):
    items = load_config(values).plans()["matthews2013"]
    return {run.folder for item in items for run in item.runs}


@pytest.mark.parametrize("scale", ["test", "demo", "overnight", "paper"])
def test_every_scale_has_the_same_items(scale):
    names = [item.name for item in load_config({"scale": scale}).plans()["matthews2013"]]
    assert names == [
        *(f"fig{number:02}" for number in range(1, 15)),
        "viscosity",
        "table1",
        "table2",
    ]


def test_more_repeats_or_grid_points_keep_the_old_runs():
    few = run_folders(scale="test")
    assert few < run_folders(scale="test", repeats=3)
    assert few < run_folders(scale="test", eps_tt="[19.91, 7, 4.91]", leg_stiffness=["rigid", 8e2])


def test_seeds_differ_and_new_physics_makes_a_new_run(monkeypatch):
    specs = [RunSpec("cage", {"eps_tt": eps}, repeat) for eps in (5.0, 6.0) for repeat in (0, 1)]
    assert len({spec.seed for spec in specs}) == len({spec.folder for spec in specs}) == 4
    monkeypatch.setattr(patchy.Triskelia, "physics_version", 99)
    assert RunSpec("cage", {"eps_tt": 5.0}).folder != specs[0].folder


@pytest.mark.parametrize(
    "values",
    [
        {"cage_steps": "1e4"},
        {"matthews2013.cage_steps": 10000},
        {"matthews2013": {"cage_steps": "10_000"}},
    ],
)
def test_ways_to_override(values):
    config = load_config(values)
    assert config.papers["matthews2013"].cage_steps == 10000
    assert load_config(config.to_mapping()).papers == config.papers


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"scael": "demo"}, "Did you mean 'scale'"),
        ({"matthews2013": {"repeat": 2}}, "Did you mean 'matthews2013.repeats'"),
        ({"matthews2013": 3}, "must be a mapping"),
        ({"eps_tt": [5, -1]}, r"matthews2013 at scale demo: eps_tt\.1 cannot be -1"),
        ({"eps_tt": []}, "eps_tt cannot be"),
        ({"eps_tt": "[5,"}, "eps_tt: is not valid YAML"),
    ],
)
def test_errors(values, message):
    with pytest.raises(InputError, match=message):
        load_config(values)
