import numpy as np
import pytest

from pyclathrin import InputError
from pyclathrin.io.picks import read_picks

NM = [[10, 20, 30.5], [-4, 0, 6]]


def loop(name, labels, *rows):
    header = "".join(f"_rln{label} #{k}\n" for k, label in enumerate(labels.split(), 1))
    return f"# version 30001\n\ndata_{name}\n\nloop_\n{header}" + "\n".join(rows) + "\n\n"


PIXELS = "CoordinateX CoordinateY CoordinateZ"
CENTRED = "CenteredCoordinateXAngst CenteredCoordinateYAngst CenteredCoordinateZAngst"
SHIFTS = "OriginXAngst OriginYAngst OriginZAngst"
TURN = "TomoSubtomogramRot TomoSubtomogramTilt TomoSubtomogramPsi"
OPTICS = loop("optics", "OpticsGroup ImagePixelSize TomoTiltSeriesPixelSize", "2 8 4", "1 8 2")
RELION_3 = loop(
    "",
    f"MicrographName {PIXELS} OriginX OriginY OriginZ DetectorPixelSize Magnification",
    "007 21 40 61 1 0 0 14 28000",
    "'a b' -8 -2 12 0 -2 0 14 28000",
)
RELION_4 = OPTICS + loop(
    "particles",
    f"TomoName {PIXELS} {SHIFTS} OpticsGroup",
    "007 51 100 152.5 2 0 0 1",
    '"a b" -10 0 14 0 0 -4 2',
)
RELION_5 = "data_general\n_rlnTomoSubTomosAre2DStacks 1\n" + loop(
    "particles", f"{CENTRED} TomoName", "100 200 305 007", '-40 0 60 "a b" # checked'
)


def read(folder, name, text, pixel_size=None):
    (folder / name).write_bytes(text.encode())
    return read_picks(folder / name, pixel_size)


@pytest.mark.parametrize(
    ("name", "text", "pixel_size"),
    [
        ("a.star", RELION_3, None),
        ("a.star", RELION_4, None),
        ("a.STAR", RELION_5.replace("\n", "\r\n"), None),
        (
            "a.star",
            loop("", f"TomoName {PIXELS} PixelSize", "007 20 40 61 9", "'a b' -8 0 12 9"),
            5,
        ),
        ("a.csv", "tomogram,x,y,z\n007,20,40,61\na b,-8,0,12\n", 5),
        ("a.csv", ",z_nm,y_nm,x_nm,Tomo ID,note\n0,30.5,20,10,007,\n1,6,0,-4,a b,dim\n", None),
        ("a.csv", "Picks\nTomo;X (Å);Y (Å);Z (Å)\n007;100;200;305,000\n;;\na b;-40;0;60,0\n", None),
    ],
)
def test_each_dialect_gives_the_same_picks(tmp_path, name, text, pixel_size):
    picks = read(tmp_path, name, text, pixel_size)
    np.testing.assert_allclose(picks.positions, NM, atol=1e-12)
    assert (picks.tomograms, picks.unit) == (["007", "a b"], "nm")


def test_shifts_turn_with_the_subtomogram(tmp_path):
    def about(axis, degrees):  # turns the axes and not the point, as RELION's angles do
        c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        y, z = [[c, 0, -s], [0, 1, 0], [s, 0, c]], [[c, s, 0], [-s, c, 0], [0, 0, 1]]
        return np.array({"y": y, "z": z}[axis])

    text = loop("particles", f"{CENTRED} {SHIFTS} {TURN}", "0 0 0 10 20 30 25 70 -40")
    shift = about("z", -40) @ about("y", 70) @ about("z", 25) @ [1, 2, 3]
    assert read(tmp_path, "a.star", text).positions[0] == pytest.approx(-shift)


def test_a_column_that_may_name_tomograms_warns(tmp_path):
    with pytest.warns(match="in one tomogram. If the column 'source'"):
        read(tmp_path, "a.csv", "x,y,z,source\n" + 3 * "1,2,3,TS_1\n1,2,3,TS_2\n")


def test_a_unit_is_never_assumed(tmp_path):
    assert read(tmp_path, "a.csv", "x,y,z\n1,2,3\n").unit == "unknown"
    with pytest.warns(match="pixel size is not used"):
        np.testing.assert_allclose(read(tmp_path, "a.star", RELION_5, 3).positions, NM)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.star", OPTICS, "has no coordinate columns.*rlnOpticsGroup"),
        ("a.star", loop("", "CoordinateX CoordinateY", "1 2"), "rlnCoordinateZ is missing"),
        ("a.star", loop("", PIXELS), "has no rows"),
        ("a.star", loop("", PIXELS, "1 2 3", "1 2"), "line 10: has 2 values, but the loop has 3"),
        ("a.star", loop("", PIXELS, "1 nan 3"), "line 9: rlnCoordinateY must be a number"),
        ("a.star", loop("", f"{PIXELS} {SHIFTS}", "1 2 3 4 5 6"), "Give --pixel-size"),
        ("a.star", RELION_4.replace("-4 2", "-4 3"), "line 26: there is no optics group 3"),
        ("a.star", RELION_4.replace("2 8 4", "2 8 0"), "line 9: .*PixelSize must be positive"),
        ("a.star", RELION_5 + RELION_3, "a second table has coordinates"),
        ("a.csv", "id,score\n1,2\n", "coordinate columns such as x, y and z.*'id,score'"),
        ("a.csv", "x_nm,y_nm,z_px\n1,2,3\n", "line 1: .*in one unit"),
        ("a.csv", "x,y,z,x\n1,2,3,4\n", "line 1: expected one coordinate column each"),
        ("a.csv", "x,y,z,tomo\n1,2,3,a\n1,2,4,\n", "line 3: tomo is empty"),
        ("a.csv", "x;y;z\n1,250;2;3\n", "line 2: the comma in '1,250' could mark thousands"),
        ("a.csv", "x;y;z\n1,5;2;3\n1.250;2;3\n", "line 3: the point in '1.250' could mark"),
    ],
)
def test_a_bad_file_is_named(tmp_path, name, text, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(tmp_path, name, text)
