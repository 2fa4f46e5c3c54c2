import shutil
import tracemalloc

import numpy as np
import pytest
from support.lammps import run_deck, set_up

import pyclathrin as pc
from pyclathrin.measure import cages
from pyclathrin.models import patchy

DECK = """
fix move all langevin/oriented temp 1 damp 1 seed 1
compute q all property/atom quatw quati quatj quatk
dump d all custom 10 my.dump id type mol xu yu zu c_q[*]
dump_modify d colname 7 quatw colname 8 quati colname 9 quatj colname 10 quatk
thermo_style custom step time pe
thermo 10
run 30
"""


def test_a_deck_of_ones_own(tmp_path):
    system = patchy.cage("mini-coat")
    run_deck(set_up(system, tmp_path) + DECK, tmp_path)
    run = pc.load(tmp_path)
    assert run.thermo["step"].tolist() == [frame.step for frame in run.frames] == [0, 10, 20, 30]
    assert run.frame().time == pytest.approx(0.15)
    np.testing.assert_allclose(run.frame(0).unwrapped, system.unwrapped, atol=1e-3)
    assert len(run.universe.residues) == 28
    with pytest.raises(pc.InputError, match="like=SYSTEM"):
        run.system()
    census = pc.load(tmp_path, like=system).measure(cages.census)
    assert census["name"].tolist() == 4 * ["mini-coat"]

    shutil.copy(tmp_path / "my.dump", tmp_path / "other.dump")
    with pytest.raises(pc.InputError, match=r"has the text dumps my\.dump, other\.dump"):
        pc.load(tmp_path).frames  # noqa: B018
    assert len(pc.load(tmp_path / "other.dump").frames) == 4


@pytest.mark.parametrize(
    ("ending", "message"),
    [("20 nan\nERROR: Lost atoms\n", "stopped with 'ERROR: Lost atoms'"), ("20 -", "cut short")],
)
def test_a_crashed_run_gives_its_good_rows_and_a_warning(tmp_path, ending, message):
    (tmp_path / "log.lammps").write_text(f"Step PotEng\n0 1.5\n10 2.5\n{ending}")
    with pytest.warns(match=f"{message}.*reach step 10"):
        assert pc.load(tmp_path).thermo["pe"].tolist() == [1.5, 2.5]


def test_a_finished_run_gives_no_warning(finished_run, recwarn):
    assert len(pc.load(finished_run).thermo) == 21
    assert not recwarn


def test_memory_does_not_grow_with_the_frames(tmp_path):
    rows = "".join(f"{k} 1 2 3\n" for k in range(1, 1001))
    header = "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n1000\nITEM: BOX BOUNDS pp pp pp\n"
    frame = header + 3 * "0 9\n" + "ITEM: ATOMS id x y z\n" + rows
    peaks = []
    for count in (5, 5, 100):  # the first also pays for imports
        (tmp_path / "a.dump").write_text("".join(map(frame.format, range(count))))
        tracemalloc.start()
        assert len(pc.load(tmp_path).measure(len)) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


@pytest.mark.parametrize(
    ("name", "atoms", "first"),
    [
        ("WIN_wat.lammpstrj", 24, [1.55, 1.55, 1.5]),
        ("additional_columns.lammpstrj", 10, [2.84, 8.17, 0.1]),
        ("image_vf.lammpstrj", 7, [4.99944, 5.00015, 5.50088]),
    ],
)
def test_public_dumps(public_data, name, atoms, first):
    frame = pc.load(public_data / "lammps" / name).frame(0)
    assert len(frame) == atoms
    np.testing.assert_allclose(frame.positions[0], first, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "step", "pe"),
    [("log.thermo_multi", 50, -6.0215), ("log.multi_then_custom", 100, -7.1282)],
)
def test_public_logs(public_data, name, step, pe):
    thermo = pc.load(public_data / "lammps" / name).thermo
    assert thermo.loc[thermo["step"] == step, "pe"].iloc[0] == pe
    assert thermo["temp"].notna().all()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("albite_triclinic.dump", "triclinic boxes"),
        ("spce_no_coords.lammpstrj.bz2", "line 42: expected 2 numbers"),
        ("image_vf.data", "A data file alone"),
        ("additional_columns.data", "A data file alone"),
    ],
)
def test_public_files_that_are_refused(public_data, name, message):
    with pytest.raises(pc.InputError, match=message):
        pc.load(public_data / "lammps" / name).frames  # noqa: B018
