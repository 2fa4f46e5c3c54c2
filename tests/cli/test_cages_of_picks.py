import json
import re
from pathlib import Path

import pandas as pd
import pytest
from typer.testing import CliRunner

from pyclathrin import InputError
from pyclathrin.cli import app
from pyclathrin.measure import cages
from pyclathrin.measure.cages.graphs import CURVATURE
from pyclathrin.models import patchy


def command(*arguments):
    return CliRunner().invoke(app, ["cages", *map(str, arguments)], catch_exceptions=False).stdout


@pytest.fixture
def picks(tmp_path, monkeypatch):
    """A whole barrel and one that lacks a hub, in pixels of 5 Å."""
    monkeypatch.chdir(tmp_path)
    table = cages.synthetic_picks(["barrel"] * 2, seed=112, noise=1.3, per_tomogram=1)[:-1]
    table = table.replace("synthetic-1", "=synthetic").set_index("tomogram")
    table = (2 * table[["x_nm", "y_nm", "z_nm"]]).set_axis(list("xyz"), axis=1)
    table.to_csv("picks.csv")
    return table


def test_picks_and_a_simulation_give_the_same_table(picks):
    text = command("picks.csv", "--pixel-size", 5, "--table", "seen.csv", "--census", "kinds.csv")
    assert text.startswith("=synthetic: barrel: 36 hubs")
    assert "synthetic-2: open patch: 35 hubs" in text
    assert "could be barrel" in text
    patchy.cage("barrel").write("run")
    command("run/system.data", "--table", "model.csv")
    seen, model, kinds = (pd.read_csv(f"{name}.csv") for name in ("seen", "model", "kinds"))
    assert list(seen) == list(model)
    assert (seen["tomogram"][0], seen["unit"][0], model["unit"][0]) == (
        "'=synthetic",
        "nm",
        "model",
    )
    assert seen["key"][0] == model["key"][0]
    assert seen["edge_length"][0] == pytest.approx(18.5, abs=0.5)
    assert seen["pucker"][0] == pytest.approx(model["pucker"][0], abs=1)
    assert kinds.iloc[:, :2].to_numpy().tolist() == [["barrel", 1], ["open", 1]]
    assert kinds["open_candidates"].tolist() == [1, 0]


@pytest.mark.parametrize(
    ("options", "message", "unit"),
    [
        ((), r"unit is unknown.* [45]\.\d+ would make", "unknown"),
        (("--pixel-size", 10), r"unit is doubtful: hubs are 37\.\d nm apart", "doubtful"),
    ],
)
def test_a_doubtful_unit_is_said_and_recorded(picks, options, message, unit):
    with pytest.warns(match=message):
        found = json.loads(command("picks.csv", "--json", *options))
    assert (found[0]["name"], found[0]["unit"]) == ("barrel", unit)


def test_noisy_xyz_is_inferred_too(picks):
    hubs = cages.synthetic_picks(["barrel"], seed=113)[["x_nm", "y_nm", "z_nm"]]
    hubs.to_csv("hubs.xyz", sep=" ", header=False, index=False)
    assert "1 × barrel" in command("hubs.xyz")


def test_the_input_is_not_overwritten(picks):
    with pytest.raises(InputError, match="must be different files"):
        command("picks.csv", "--table", "./picks.csv")


@pytest.mark.filterwarnings("ignore:.*unit is unknown")
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("barrel_hubs.pdb", "^barrel: "),
        ("dynamo_barrel.tbl", "^1: barrel: "),
        ("imod_object_contour.txt", "^barrel: "),
        ("header_and_spaces.txt", "^barrel: "),
        ("integer_xyz_class.txt --columns 0,1,2", "^barrel: "),
        ("warp_normalised.star --volume 350,470,200", "barrel: .*links of 18.5 nm"),
        ("two_tomograms_ts_id.csv", "^1: barrel: .*\n2: mini-coat: "),
        ("cap_of_80_hubs.csv", r"radius 5\d.\d nm, as in a cage of 7\d hubs \(.*°\nunlinked"),
        ("dilute_dimers.xyz", "^(open patch: 2 hubs[^\n]*\n){8}unlinked hubs: 60\n$"),
    ],
)
def test_the_files_of_other_programs(monkeypatch, arguments, expected):
    monkeypatch.chdir(Path(__file__).parents[1] / "data" / "picks")
    assert re.search(expected, command(*arguments.split()), re.DOTALL)


def test_a_table_of_version_1_is_still_tallied(picks):
    command("picks.csv", "--pixel-size", 5, "--table", "seen.csv")
    new = pd.read_csv("seen.csv")
    old = new.drop(columns=list(CURVATURE)).assign(format_version=1)
    pd.testing.assert_frame_equal(cages.tally(old), cages.tally(new))
