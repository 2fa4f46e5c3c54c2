import json
import shutil

import numpy as np
import pytest
from PIL import Image
from support.command import output_of, pyclathrin

from pyclathrin import load
from pyclathrin.models import patchy
from pyclathrin.protocols.examples import all_examples


def test_examples_lists_every_knob():
    listing = output_of("examples")
    assert all(f"{name}: " in listing for name in ("cage", "assembly", "triskelion"))
    assert "eps_tt=5.0" in output_of("examples", "cage")
    assert all(k.description for found in all_examples().values() for k in found.knobs.values())


COSTLY_STEPS = {
    "flat-coat-ap2": 100,
    "assembly": 20,
    "design": 20,
    "coated-pit": 200,
    "solution": 100,
    "adsorption": 100,
}


@pytest.mark.parametrize("example", [k for k, v in all_examples().items() if "steps" in v.knobs])
def test_each_example_runs_and_moves(example, tmp_path):
    folder = tmp_path / "it's $HOME"
    half = COSTLY_STEPS.get(example, 1000)
    output_of("new", example, folder, "--set", "seed=3", "--set", f"dump_every={half:e}")
    assert f"finished at step {2 * half}" in output_of(
        "run", folder, "--set", f"steps={2 * half:_}"
    )
    first, _, last = load(folder).frames
    if len(last) == len(first):  # or else a reservoir has moved molecules in or out
        assert np.linalg.norm(last.unwrapped - first.unwrapped, axis=1).mean() > 0.1


def test_cages_reads_runs_data_files_and_xyz(finished_run, tmp_path):
    shutil.copy(finished_run / "system.data", tmp_path / "alone.data")
    system = load(finished_run).system()
    rows = [f"X {x} {y} {z}" for x, y, z in system.unwrapped[system.types == 0]]
    (tmp_path / "hubs.xyz").write_text("\n".join(["29", "", *rows, "X 900 0 0"]))
    for file in (finished_run, finished_run / "system.data", *tmp_path.iterdir()):
        [cage] = json.loads(output_of("cages", file, "--json"))
        assert (cage["name"], cage["closed"], cage["faces"]) == (
            "mini-coat",
            True,
            {"5": 12, "6": 4},
        )
    text = output_of("cages", tmp_path / "hubs.xyz")
    assert text.startswith("mini-coat: 28 hubs; 12 pentagons, 4 hexagons; symmetry order 24")
    assert text.endswith("unlinked hubs: 1\n")


def test_render_and_plot(finished_run, tmp_path):
    output_of("render", finished_run, "-o", tmp_path / "a.png", "--pixels", 64)
    picture = np.array(Image.open(tmp_path / "a.png"))
    assert picture[0, 0].tolist() == [255, 255, 255]
    assert 0.3 < np.mean(picture[..., 2] < 200) < 0.8  # the cage fills the frame
    output_of("render", finished_run, "-o", tmp_path / "a.gif", "--pixels", 32)
    with Image.open(tmp_path / "a.gif") as movie:
        assert movie.n_frames == 5
    output_of("plot", finished_run, "-o", tmp_path / "a.svg")
    assert "attraction (kT)" in (tmp_path / "a.svg").read_text()


def test_doctor():
    assert output_of("doctor").count("ok  ") == 7


def test_doctor_names_what_is_broken(monkeypatch):
    monkeypatch.setenv("PYCLATHRIN_SIMD", "sse9")
    done = pyclathrin("doctor")
    assert done.returncode == 1
    assert "PYCLATHRIN_SIMD is 'sse9'" in done.stdout


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("examples cgae", "Did you mean 'cage'"),
        ("new cage out --set eps=3", "Did you mean 'eps_tt'"),
        ("new cage out --set eps_tt", "NAME=VALUE"),
        ("new cage out --set steps=-1", "steps cannot be"),
        ("new assembly out --set n=-4", "n cannot be"),
        ("new assembly out --set box=8", "too small for 36 triskelia"),
        ("new cage taken", "already holds a run"),
        ("run out", "no such folder"),
        ("run taken --ranks 0", "ranks cannot be 0"),
        ("cages absent.xyz", "absent.xyz: cannot be read"),
        ("cages taken/in.lammps", "in.lammps: expected a header"),
        ("plot taken", "has not run yet"),
        ("render taken -o a.doc", "must end in"),
        ("reproduce --scale dmeo", "Did you mean 'demo'"),
        ("reproduce mathews2013", "Did you mean 'matthews2013'"),
        ("reproduce --set repeats=0", "repeats cannot be 0"),
    ],
)
def test_errors_are_one_plain_line(tmp_path, command, message):
    patchy.monomer().write(tmp_path / "taken")
    done = pyclathrin(*command.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert done.stderr.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_the_script_for_vmd_keeps_a_path_as_text(finished_run, tmp_path):
    output_of("render", finished_run, "-o", tmp_path / "view.vmd")
    script = (tmp_path / "view.vmd").read_text()
    assert r"a\u0020\u0024run\u0020\u00231/trajectory.lammpstrj" in script
    assert "setbonds {{1 5 9} {2 0} " in script or "setbonds {{1 5 9} {0 2} " in script
    assert script.count(" 0.5") == 28 * 13
