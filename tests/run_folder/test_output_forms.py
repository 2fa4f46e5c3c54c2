"""Logs and dumps in the forms that LAMMPS's options give them."""

import bz2
import gzip
import lzma
import pickle
import subprocess
import sys

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def frame(columns, *rows, step=0, boundary="pp", low=0, high=10):
    box = f"ITEM: BOX BOUNDS {boundary} pp pp\n{low} {high}\n0 10\n0 10\n"
    atoms = "".join(f"{k} {row}\n" for k, row in enumerate(rows, 1))
    header = f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n{len(rows)}\n"
    return f"{header}{box}ITEM: ATOMS id {columns}\n{atoms}"


def load(folder, text, name="a.dump"):
    (folder / name).write_text(text)
    return pc.load(folder / name)


@pytest.mark.parametrize("boundary", ["ss", "ff", "fm"])
@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("x y z ix iy iz", ["0.1 1 1 0 0 0", "10.02 1 11 3 0 0"]),
        ("xs ys zs", [".01 .1 .1", "1.002 .1 1.1"]),
    ],
)
def test_nothing_wraps_or_meets_along_an_open_axis(tmp_path, boundary, columns, rows):
    found = load(tmp_path, frame(columns, *rows, boundary=boundary)).frame()
    np.testing.assert_allclose(found.positions, [[0.1, 1, 1], [10.02, 1, 1]])
    assert found.images.tolist() == [[0, 0, 0], [0, 0, 1]]
    assert found.box[0] > 2 * 10.02
    assert found.box[1:].tolist() == [10, 10]


def test_a_shrinking_box_does_not_move_the_particles(tmp_path):
    text = "".join(
        frame("x y z", f"{x} 1 1", "4 1 1", step=k, boundary="ss", low=x + 0.01, high=4)
        for k, x in enumerate([2, -3, -7])
    )
    x = np.array([each.positions[:, 0] for each in load(tmp_path, text).frames])
    np.testing.assert_allclose(x - x[0, 1], [[-2, 0], [-7, 0], [-11, 0]], atol=1e-12)


def test_labels_are_numbered_alike_whichever_frame_is_read_first(tmp_path):
    rows = [["leg C 5 5 5"], ["hub N 5 5 5"], ["tip O 5 5 5", "hub N 1 2 3"]]
    run = load(tmp_path, "".join(frame("type element x y z", *own) for own in rows))
    assert run.frames[2].types.tolist() == [2, 1]
    assert run.frames[2].positions.tolist() == [[5, 5, 5], [1, 2, 3]]
    with pytest.raises(pc.InputError, match="frame 0: has the type label 'leg'"):
        Trajectory(tmp_path / "a.dump", ["hub", "tip"])[0]


@pytest.mark.parametrize(
    ("columns", "values", "deck", "warning", "expected"),
    [
        ("c_q[1] c_q[2] c_q[3] c_q[4]", ".6 .8 0 0", "", "are taken as", [0.6, 0.8, 0, 0]),
        (
            "c_o[1] c_o[2] c_o[3] c_o[4]",
            ".8 0 0 .6",
            "quati quatj quatk quatw",
            "",
            [0.6, 0.8, 0, 0],
        ),
        ("qx qy qz qw", ".8 0 0 .6", "", "", [0.6, 0.8, 0, 0]),
        ("c_o[1] c_o[2] c_o[3] c_o[4]", ".6 .8 0 0", "fx fy fz mass", "", [1, 0, 0, 0]),
        ("c_o[1] c_o[2] c_o[3] c_o[4]", "1 2 3 4", "", "no orientations", [1, 0, 0, 0]),
        ("quati quatj quatk", ".8 0 0", "", "no orientations", [1, 0, 0, 0]),
    ],
)
def test_quaternions_under_other_names(tmp_path, columns, values, deck, warning, expected):
    (tmp_path / "in.own").write_text(f"compute o all property/atom {deck}\n")
    run = load(tmp_path, frame(f"x y z {columns}", f"5 5 5 {values}"))
    if warning:
        with pytest.warns(match=warning):
            run.frames  # noqa: B018
    np.testing.assert_allclose(run.frame().quaternions, [expected])


@pytest.mark.parametrize(("ending", "library"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_compressed_frames_in_any_order(tmp_path, ending, library):
    frames = [
        f"ITEM: TIME\n{k / 2}\n" + frame("x y z", *900 * [f"{k} 1 1"], step=k) for k in range(9)
    ]
    frames[0] = "ITEM: UNITS\nlj\n" + frames[0]
    (file := tmp_path / f"a.dump.{ending}").write_bytes(library.compress("".join(frames).encode()))
    found = pickle.loads(pickle.dumps(pc.load(tmp_path).frames))
    for k in (8, 2, 2, 3, 0):
        assert (found[k].step, found[k].time, found[k].positions[-1, 0]) == (k, k / 2, k)
    file.write_bytes(99 * b"damaged")
    with pytest.raises(pc.InputError, match="cannot be read"):
        Trajectory(file)


def test_a_compressed_dump_that_is_still_being_written(tmp_path):
    rows = [f"{k % 9}.{k**3} 1 1" for k in range(100)]
    packed = gzip.compress((frame("x y z", *rows) + frame("x y z", *reversed(rows))).encode())
    (tmp_path / "a.gz").write_bytes(packed[:-40])
    with pytest.warns(match="cut off"):
        assert [len(each.columns["x"]) for each in Trajectory(tmp_path / "a.gz")] == [100]


STREAM = """
import resource, sys
from pathlib import Path
from pyclathrin.run_folder.trajectory import Trajectory
used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**24, used + 2**24))
for name in sys.argv[1:]:
    print(len(frames := Trajectory(Path(name))), frames[-1].step)
"""


def test_a_dump_larger_than_the_memory_allowed_is_streamed(tmp_path):
    data = frame("x y z", *100 * ["1 2 3" + 500 * " "], step=7).encode()
    (tmp_path / "a").write_bytes(800 * data)  # 40 MB
    (tmp_path / "a.gz").write_bytes(800 * gzip.compress(data))
    command = [sys.executable, "-c", STREAM, "a", "a.gz"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == 2 * "800 7\n"


def test_what_fix_print_writes_between_rows_is_no_row(tmp_path):
    rows = "".join(
        f"{k:10} -1.5\nStep {k} done\nStep reached\nprinted\n{k + 1} 7\n" for k in (0, 10)
    )
    (tmp_path / "log").write_text(f"   Step PotEng\n{rows}")
    assert read_thermo(tmp_path / "log").to_numpy().tolist() == [[0, -1.5], [10, -1.5]]


def test_a_table_with_names_of_ones_own_and_no_step(tmp_path):
    table = "Per MPI rank memory allocation\nWARNING: a\n Time Depth\n {} 4\n {} 5\nLoop time\n"
    with pytest.warns(match="lacks `step`"):
        thermo = load(tmp_path, table.format(0, 1) + table.format(1, 2), "a.log").thermo
    assert thermo[["time", "depth"]].to_numpy().tolist() == [[0, 4], [1, 4], [2, 5]]


def test_a_log_without_rows_says_so(tmp_path):
    with pytest.warns(match="no thermo rows, as the run stopped with 'ERROR: Unknown"):
        assert load(tmp_path, "LAMMPS (22 Jul 2025)\nERROR: Unknown command\n").thermo.empty
