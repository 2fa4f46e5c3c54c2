"""One barrel, as each program that picks particles would write it."""

from pathlib import Path

import gemmi
import imodmodel
import numpy as np
import pandas as pd
import pytest
from imodmodel.models import MINX
from scipy.spatial.transform import Rotation

from pyclathrin import InputError
from pyclathrin.io.picks import read_picks
from pyclathrin.io.text import read_text

FILES = Path(__file__).parents[1] / "data" / "picks"
BARREL = np.loadtxt(FILES / "barrel_reference.csv", delimiter=",", skiprows=1)
PIXEL = {"pixel_size": 6.8}


def saved(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def table(header, *columns, separator=" "):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]).strip()


@pytest.mark.parametrize(
    ("name", "options", "tomogram"),
    [
        ("dynamo_barrel.tbl", PIXEL, "1"),
        ("header_and_spaces.txt", PIXEL, ""),
        ("imod_contour_only.txt", PIXEL, ""),
        ("imod_object_contour.txt", PIXEL, ""),
        ("m_particles.star", {}, "TS_01.tomostar"),
        ("napari_points.csv", PIXEL, ""),
        ("nbsp_in_tomogram.csv", {}, "cell one"),
        ("stopgap.star", PIXEL, "1"),
        ("warp_2d_export.star", {}, "TS_01.tomostar"),
        ("warp_normalised.star", {"volume": [350, 470, 200]}, "TS_01.tomostar"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_each_program_gives_the_barrel(name, options, tomogram):
    positions, tomograms, unit = picks = read_picks(FILES / name, **options)
    np.testing.assert_allclose(positions, BARREL, atol=0.002)
    assert (set(tomograms), unit, picks.orientations) == ({tomogram}, "nm", None)


def test_pdb_and_mmcif(tmp_path):
    structure = gemmi.read_structure(str(FILES / "barrel_hubs.pdb"))
    structure.add_model(structure[0])
    structure.renumber_models()
    two = read_picks(saved(tmp_path, "a.cif", structure.make_mmcif_document().as_string()))
    np.testing.assert_allclose(read_picks(FILES / "barrel_hubs.pdb")[0], BARREL - 100, atol=0.002)
    np.testing.assert_allclose(two.positions[36:], BARREL - 100, atol=0.002)
    assert two.tomograms == 36 * ["model 1"] + 36 * ["model 2"]
    shifted = (FILES / "barrel_hubs.pdb").read_text().replace("HUB A   2 ", "HUB A 2 ")
    with pytest.raises(InputError, match=r"a.pdb, line 2: a PDB file has x, y and z in columns 31"):
        read_picks(saved(tmp_path, "a.pdb", shifted))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_imod_models(tmp_path):
    points = pd.DataFrame(BARREL / [0.68, 0.68, 1.36], columns=list("xyz"))
    model = imodmodel.ImodModel.from_dataframe(points.assign(object_id=0, contour_id=0))
    model.to_file(path := tmp_path / "a.mod")
    assert read_picks(path).unit == "unknown"
    model.header.pixelsize, model.header.units, model.header.zscale = 0.68, -9, 2
    model.to_file(path)
    np.testing.assert_allclose(read_picks(path).positions, BARREL, atol=1e-4)
    unturned = dict.fromkeys(("oscale", "otrans", "orot", "ctrans", "crot"), (0, 0, 0))
    model.minx = MINX(cscale=(3.4, 3.4, 6.8), **unturned)
    model.to_file(path)
    np.testing.assert_allclose(read_picks(path).positions, BARREL / 2, atol=1e-4)
    np.testing.assert_allclose(read_picks(path, 6.8).positions, BARREL, atol=1e-4)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(InputError, match=r"a.mod: cannot be read as an IMOD model"):
        read_picks(path)


def test_each_program_has_its_own_angles(tmp_path):
    """All describe a reference that is turned by 20° about z, 50° about y and 70° about z."""
    star = "data_\nloop_\n" + "".join(f"_{{0}}Coordinate{axis}{{1}}\n" for axis in "XYZ")
    star += "".join(f"_{{0}}{{2}}{angle}{{1}}\n" for angle in ("Rot", "Tilt", "Psi"))
    both = (
        star.format("rln", "", "Angle") + star.format("rln", "", "TomoSubtomogram").split("Z\n")[1]
    )
    files = {
        "relion.star": star.format("rln", "", "Angle") + "4 5 6 -20 -50 -70",
        "relion_5.star": both + "4 5 6 -20 -10 0 0 -40 -70",
        "m.star": star.format("wrp", "1", "Angle") + "4 5 6 -20 -50 -70",
        "stopgap.csv": "orig_x,orig_y,orig_z,phi,psi,the\n4,5,6,-70,160,50",
        "dynamo.tbl": "1 1 1 0 0 0 -160 -50 70" + 17 * " 1",
    }
    turns = [Rotation.from_euler(a, t, degrees=True) for a, t in (("z", 20), ("y", 50), ("z", 70))]
    for name, text in files.items():
        [found] = read_picks(saved(tmp_path, name, text)).orientations
        body = Rotation.from_quat(found, scalar_first=True)
        assert body.approx_equal(turns[2] * turns[1] * turns[0]), name


def test_bad_angles_cost_only_the_angles(tmp_path):
    with pytest.warns(match="line 2: phi must be a number.* angles are not used"):
        picks = read_picks(saved(tmp_path, "a.csv", "x,y,z,phi,theta,psi\n4,5,6,nan,0,0"))
    assert (picks.positions.tolist(), picks.orientations) == ([[4, 5, 6]], None)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("integer_xyz_class.txt", {}, "line 1: has 4 columns and no header.*--columns 0,1,2"),
        ("warp_normalised.star", {"pixel_size": 4}, "fractions of the tomogram.*--volume"),
        ("warp_normalised.star", {"volume": [1, 2]}, "--volume"),
        ("m_particles.star", {"volume": [1, 2, 3]}, "--volume is for coordinates from 0 to 1"),
        ("napari_points.csv", {"columns": [3, 2, 4]}, "line 1: .*column '4'"),
        ("napari_points.csv", {"columns": [3, 2, 2]}, "different columns"),
        ("two_tomograms_ts_id.csv", {"columns": [0, 1, 2]}, "in one unit"),
    ],
)
def test_nothing_is_guessed(name, options, message):
    with pytest.raises(InputError, match=message):
        read_picks(FILES / name, **options)


def test_columns_by_number_and_by_name(tmp_path):
    picks = read_picks(FILES / "integer_xyz_class.txt", 6.8, columns=[0, 1, 2])
    np.testing.assert_allclose(picks.positions, BARREL, atol=0.35)
    text = table(
        "cell;depth (nm);left (nm);up (nm)", 18 * "ab", *BARREL.T[[2, 0, 1]], separator=";"
    )
    for columns in (["left (nm)", "up (nm)", "depth (nm)", "cell"], [2, 3, 1, 0]):
        picks = read_picks(saved(tmp_path, "a.csv", text), columns=columns)
        np.testing.assert_allclose(picks.positions, BARREL)
        assert (picks.tomograms, picks.unit) == (list(18 * "ab"), "nm")
    with pytest.raises(InputError, match="more than three axes"):
        read_picks(saved(tmp_path, "a.csv", "index,axis-0,axis-1,axis-2,axis-3\n0,1,2,3,4"))


@pytest.mark.parametrize("header", ["", "scan x y z"])
@pytest.mark.parametrize("names", [(7, 12), ("TS_1", "TS_2")])
def test_tomograms_are_not_merged_in_silence(tmp_path, header, names):
    path = saved(tmp_path, "a.txt", table(header, 18 * names, *BARREL.T))
    with pytest.warns(match="in one tomogram. If the column .* give --columns") as said:
        read_picks(path)
    columns = str(said[0].message).split("'")[-2].split(",")
    assert read_picks(path, columns=columns).tomograms == list(map(str, 18 * names))
    assert set(read_picks(FILES / "two_tomograms_ts_id.csv").tomograms) == {"1", "2"}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("клетка один", "cp1251"), ("Zelle grün", "cp1252"), ("細胞", "utf-16"), ("σ−1", "utf-8")],
)
def test_names_keep_their_letters(tmp_path, name, encoding):
    text = table("tomogram,x,y,z", 36 * [name], *BARREL.T, separator=",")
    assert set(read_picks(saved(tmp_path, "a.csv", text, encoding)).tomograms) == {name}
    word = "data_" + name.replace(" ", "%20")
    star = f"loop_\n_rlnTomoName\n_rlnCoordinateX\n_rlnCoordinateY\n_rlnCoordinateZ\n{word} 4 5 6"
    assert read_picks(saved(tmp_path, "a.star", star)).tomograms == [word]


@pytest.mark.parametrize(("unit", "nm"), [("Å", 0.1), ("µm", 1000)])
def test_units_as_windows_saves_them(tmp_path, unit, nm):
    text = table(";".join(f"{axis} ({unit})" for axis in "XYZ"), *BARREL.T / nm, separator=";")
    np.testing.assert_allclose(read_picks(saved(tmp_path, "a.csv", text, "cp1252"))[0], BARREL)


def test_utf_8_is_never_taken_for_anything_else(tmp_path):
    late = saved(tmp_path, "late.txt", 100_000 * "1 2 3\n" + "σ")
    for path in (late, *(FILES.parents[2] / "docs").rglob("*.md")):
        assert read_text(path) == path.read_text(encoding="utf-8")


def test_public_picks(public_data):
    folder = public_data / "picks"
    warp, relion, dynamo = (
        read_picks(folder / name)
        for name in ("warp2_particles_matching.star", "relion_4.0.star", "t_double.tbl")
    )
    counts = [(len(own.orientations), len(set(own.tomograms))) for own in (warp, relion)]
    assert counts == [(1218, 5), (1746, 13)]
    assert warp.positions[warp.tomograms.index("TS_32.tomostar")] == pytest.approx(
        0.4 * np.array([730.936, 167.345, 25.276])
    )
    assert dynamo.positions.shape == (300, 3)
    assert dynamo.positions[0] == pytest.approx([143.7978, 111.187, 165.1843])
