from dataclasses import fields

import numpy as np
import pytest
from support.systems import heated, jiggled

from pyclathrin import InputError, Simulation
from pyclathrin.core.configuration import Configuration
from pyclathrin.models import patchy, stock
from pyclathrin.run_folder.data_file import data_file_text, read_data_file
from pyclathrin.run_folder.deck import knobs_of, with_knobs
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory


@pytest.fixture(scope="module")
def system():
    return heated(jiggled(stock.spheres([[1, 2, 3]], 9, diameter=2) + patchy.gas(3, 9), 0.01, 0.1))


def assert_equal_systems(a, b):
    assert a.components == b.components
    for field in fields(Configuration):
        if field.name != "components":
            np.testing.assert_allclose(getattr(a, field.name), getattr(b, field.name), atol=1e-14)


def test_data_file_round_trip(system, tmp_path):
    assert system.images.any()
    (tmp_path / "a.data").write_text(data_file_text(system))
    assert_equal_systems(read_data_file(tmp_path / "a.data", system.components), system)


def test_round_trip_through_lammps(system):
    with Simulation(system) as simulation:
        assert_equal_systems(simulation.system(), system)
        assert simulation.lammps.eval("mass(all)") == pytest.approx(system.masses.sum())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format 1", "format 2", "upgrade pyclathrin"),
        ("40 atoms", "41 atoms", "announces 41 atoms, but Atoms has 40"),
        ("\n3 3 ", "\n3 three ", r"line 28: expected 11 numbers"),
        ("Ellipsoids", "Shapes", "has no Ellipsoids section"),
        ("6 atom types", "7 atom types", "expected the 6 atom types"),
        ("0 9.0 ylo", "0 nine ylo", "ylo yhi"),
        ("\n1 1 2 3\n", "\n1 1 2 99\n", "names atom 99"),
    ],
)
def test_damaged_data_files(system, tmp_path, old, new, message):
    (tmp_path / "a.data").write_text(data_file_text(system).replace(old, new, 1))
    with pytest.raises(InputError, match=message):
        read_data_file(tmp_path / "a.data", system.components)


def test_thermo_survives_warnings_new_columns_and_a_crash(tmp_path):
    (tmp_path / "log").write_text(
        "# Step one\n   Step  PotEng v_links\n 0 -1 3\nWARNING: a b\n 10 -2 4\nLoop time of 1\n"
        "1 2 3\n Step PotEng c_X[1]\n 10 -2.5 7\n 20 -3 8\n 30 -4 9"
    )
    thermo = read_thermo(tmp_path / "log")
    assert thermo[["step", "pe"]].to_numpy().tolist() == [[0, -1], [10, -2.5], [20, -3]]
    assert list(thermo.columns) == ["step", "pe", "links", "c_X[1]"]


def dump(columns, row, step=5):
    box = "ITEM: BOX BOUNDS pp pp pp\n-2 8\n-2 8\n-2 8\n"
    header = f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n1\n"
    return f"{header}{box}ITEM: ATOMS id {columns}\n1 {row}\n"


@pytest.mark.parametrize(
    ("columns", "row"),
    [
        ("x y z ix iy iz", "-1 0 1 1 0 -2"),
        ("iz iy ix z y x", "-2 0 0 1 0 9"),
        ("xu yu zu", "9 0 -19"),
        ("xs ys zs ix iy iz", "0.1 0.2 0.3 1 0 -2"),
        ("xsu ysu zsu", "1.1 0.2 -1.7"),
    ],
)
def test_each_way_of_dumping_positions(tmp_path, columns, row):
    (tmp_path / "dump").write_text(dump(columns, row))
    positions, images = Trajectory(tmp_path / "dump")[0].positions_and_images()
    np.testing.assert_allclose(positions, [[1, 2, 3]])
    np.testing.assert_array_equal(images, [[1, 0, -2]])


@pytest.mark.filterwarnings("ignore:.*cut off")
def test_a_frame_cut_off_anywhere_is_left_out(tmp_path):
    first, second = dump("xu yu zu", "1 2 3"), dump("xu yu zu", "4 5 6.75", step=6)
    for length in range(len(first + second) + 1):
        (tmp_path / "dump").write_text((first + second)[:length])
        whole = (length >= len(first)) + (length == len(first + second))
        assert [frame.step for frame in Trajectory(tmp_path / "dump")] == [5, 6][:whole]


DECK = (
    "variable steps index 10   # how long\nvariable tension index 0.5\nvariable out index a.txt\n"
)


def test_knobs_are_rewritten_in_place():
    deck = with_knobs(DECK, {"steps": "1e5", "tension": "-2", "out": "b-1.txt"})
    assert deck == DECK.replace("10 ", "100000 ").replace("0.5", "-2").replace("a.txt", "b-1.txt")
    assert knobs_of(with_knobs(DECK, {"steps": "100_000"}))["steps"] == (100000, "how long")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"step": 1}, "Did you mean 'steps'"),
        ({"steps": -1}, "steps cannot be -1"),
        ({"steps": "2.5"}, "steps cannot be"),
        ({"tension": "1\nshell ls"}, "tension cannot be"),
        ({"out": "$(step) #"}, "out cannot be"),
    ],
)
def test_bad_knobs(values, message):
    with pytest.raises(InputError, match=message):
        with_knobs(DECK, values)
