import base64
import csv
import re
import struct
import zlib
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from support.meshes import CUBE_CORNERS, CUBE_QUADS, GOOD_PUBLIC_MESHES, brick, sheet, tube

from pyclathrin import InputError
from pyclathrin.io.mesh_files import as_surface, read_mesh
from pyclathrin.io.vtk import write_vtk_series
from pyclathrin.surface import Surface, shapes

POINTS = CUBE_CORNERS * [2, 3, 5]
FACES = [[0, 1, 3], *CUBE_QUADS[1:].tolist(), [0, 3, 2]]
CORNERS, ENDS = np.concatenate(FACES), np.cumsum([len(face) for face in FACES])


def rows(table, start=""):
    return "".join(f"{start.format(k)}{' '.join(map(str, row))}\n" for k, row in enumerate(table))


XYZ, COUNTED = rows(POINTS), rows([len(face), *face] for face in FACES)
PLY = (
    "ply\nformat {} 1.0\ncomment a brick\nelement vertex 8\nproperty uchar red\nproperty float x\n"
    "property float y\nproperty float z\nelement face 7\nproperty list uchar int vertex_indices\n"
    "end_header\n"
)
VTP = (
    '<VTKFile type="PolyData" byte_order="LittleEndian" {}><PolyData>\n'
    '<Piece NumberOfPoints="8" NumberOfPolys="7"><Points><DataArray type="Float64" {}</Points>\n'
    '<Polys><DataArray Name="connectivity" type="Int64" {}\n'
    '<DataArray Name="offsets" type="Int64" {}</Polys></Piece></PolyData>\n'
)
TSI_VERTICES, TSI_FACES = rows(POINTS, "1{} "), rows(brick().triangles + 10, "{} ")
TEXTS = {
    "obj": rows(POINTS, "v ") + rows(([f"{k + 1}//1" for k in face] for face in FACES), "f "),
    "off": f"OFF\n8 7 0\n{XYZ}{COUNTED}",
    "ply": PLY.format("ascii") + rows(POINTS, "255 ") + COUNTED,
    "stl": "solid brick\n"
    + "".join(
        f"facet normal 0 0 0\nouter loop\n{rows(corners, 'vertex ')}endloop\nendfacet\n"
        for corners in POINTS[brick().triangles]
    )
    + "endsolid brick\n",
    "vtk": "# vtk DataFile Version 3.0\nbrick\nASCII\nDATASET POLYDATA\n"
    f"POINTS 8 float\n{XYZ}LINES 1 3\n2 0 7\nPOLYGONS 7 33\n{COUNTED}POINT_DATA 8\n",
    "vtp": VTP.format(
        "", *(f">{rows([part.ravel()])}</DataArray>" for part in (POINTS, CORNERS, ENDS))
    )
    + "</VTKFile>\n",
    "tsi": f"version 1.1\nbox 20 20 20\nvertex 8\n{TSI_VERTICES}triangle 12\n{TSI_FACES}",
    "q": f"20 20 20\n8\n{TSI_VERTICES}12\n{TSI_FACES}",
}


def saved(folder, suffix, content):
    path = folder / f"brick.{suffix}"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def assert_brick(path):
    surface = read_mesh(path)
    assert (len(surface.vertices), len(surface.triangles)) == (8, 12)
    assert (surface.area, surface.volume) == pytest.approx((62, 30))


@pytest.mark.filterwarnings("ignore:.*left out")
@pytest.mark.parametrize("name", [*GOOD_PUBLIC_MESHES, "freedts/generate_1.tsi"])
def test_public_meshes(public_data, name):
    table = csv.DictReader((public_data / "meshes" / "expected.csv").read_text().splitlines())
    expected = next(row for row in table if row["file"] == name)
    surface = read_mesh(path := public_data / "meshes" / name)
    found = {
        "V": len(surface.vertices),
        "E": len(surface.edges),
        "F": len(surface.triangles),
        "euler": surface.euler,
        "boundary_edges": len(surface.boundary_edges),
        "wraps_periodic_box": any(surface.periodic_axes),
    }
    assert found == {key: int(expected[key]) for key in found}
    assert surface.area == pytest.approx(float(expected["area"]), rel=1e-5)
    assert surface.edge_lengths.min() == pytest.approx(float(expected["min_edge"]), rel=1e-3)
    assert surface.edge_lengths.max() == pytest.approx(float(expected["max_edge"]), rel=1e-3)
    if count := int(expected["nonmanifold_edges"]):
        with pytest.raises(InputError, match=rf"{path.name}: .*manifold.* {count} places: faces"):
            as_surface(path)
    else:
        volume = expected["signed_volume"]
        assert as_surface(path).volume == (pytest.approx(float(volume), 1e-5) if volume else None)


@pytest.mark.parametrize("suffix", TEXTS)
def test_text_formats_however_they_were_saved(tmp_path, suffix):
    text = TEXTS[suffix]
    assert_brick(saved(tmp_path, suffix, text))
    assert_brick(saved(tmp_path, suffix.upper(), text.replace("\n", " \r\n\r\n").encode("utf-16")))
    assert_brick(saved(tmp_path, suffix, text.replace(" ", "\t").strip().encode("utf-8-sig")))


@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        ("ply", {"binary": True}),
        ("stl", {"binary": True}),
        ("vtk", {"binary": True}),
        ("vtk", {"binary": False}),
        ("vtk", {"file_format": "vtk42"}),
        ("vtu", {"compression": "zlib"}),
        ("vtu", {"compression": "lzma", "header_type": "UInt64"}),
        ("vtu", {"compression": None}),
    ],
)
def test_files_that_meshio_wrote(tmp_path, suffix, options):
    torus, path = shapes.torus(1500), tmp_path / f"torus.{suffix}"  # several compressed blocks
    meshio.write(path, meshio.Mesh(torus.vertices, {"triangle": torus.triangles}), **options)
    surface = read_mesh(path)
    assert len(surface.vertices) == 1500
    corners = surface.vertices[surface.triangles]
    np.testing.assert_allclose(corners, torus.vertices[torus.triangles], atol=1e-5)


def binary_ply():
    vertices = b"".join(struct.pack(">B3f", 255, *point) for point in POINTS)
    faces = b"".join(struct.pack(f">B{len(face)}i", len(face), *face) for face in FACES)
    return PLY.format("binary_big_endian").encode() + vertices + faces


def test_big_endian_ply_with_mixed_faces(tmp_path):
    assert_brick(saved(tmp_path, "ply", binary_ply()))


@pytest.mark.parametrize("encoding", ["raw", "base64"])
def test_appended_data(tmp_path, encoding):
    encode, data, arrays = bytes if encoding == "raw" else base64.b64encode, b"", []
    for values in (POINTS, CORNERS, ENDS):
        arrays.append(f'format="appended" offset="{len(data)}"/>')
        packed = zlib.compress(values.tobytes())
        data += encode(struct.pack("<4I", 1, 32768, values.nbytes, len(packed))) + encode(packed)
    start = VTP.format('compressor="vtkZLibDataCompressor"', *arrays)
    start += f'<AppendedData encoding="{encoding}">\n _'
    assert_brick(saved(tmp_path, "vtp", start.encode() + data + b"\n</AppendedData></VTKFile>"))


def test_obj_with_relative_corners_and_joined_lines(tmp_path):
    faces = rows(CUBE_QUADS - 8, "f \\\n")
    assert_brick(saved(tmp_path, "obj", rows(POINTS, "v ") + faces))


def test_a_polygon_that_is_not_convex(tmp_path):
    letter = [[3, 1, 0], [1, 1, 0], [1, 3, 0], [0, 3, 0], [0, 0, 0], [3, 0, 0]]
    header = PLY.format("ascii").replace("vertex 8", "vertex 6").replace("face 7", "face 1")
    surface = read_mesh(saved(tmp_path, "ply", header + rows(letter, "0 ") + "6 0 1 2 3 4 5"))
    assert surface.area == pytest.approx(5)
    with pytest.raises(InputError, match=r"polygon at vertex 0 is not convex. Save .* as PLY"):
        read_mesh(saved(tmp_path, "obj", rows(letter, "v ") + "f 1 2 3 4 5 6"))


def test_an_obj_with_textures_materials_and_colours_keeps_its_vertices(tmp_path):
    faces = [[f"{k + 1}/{n + 1}/1" for n, k in enumerate(face)] for face in FACES]
    text = "mtllib none.mtl\n" + rows(np.hstack([POINTS, POINTS / 9]), "v ") + 4 * "vt 0 1\n"
    assert_brick(saved(tmp_path, "obj", text + rows(faces, "g part{0}\nusemtl m{0}\nf ")))


def test_triangle_strips(tmp_path):
    text = re.sub(r"(?s)POLYGONS.*", "TRIANGLE_STRIPS 1 7\n6 0 1 2 3 6 7\n", TEXTS["vtk"])
    areas = read_mesh(saved(tmp_path, "vtk", text)).vector_areas
    np.testing.assert_allclose(areas.sum(axis=0), [-15, 10, 0])


def test_inclusions_are_not_dropped_in_silence(tmp_path):
    with pytest.warns(UserWarning, match=r"brick.tsi: its inclusions \(1\) are left out"):
        assert_brick(saved(tmp_path, "tsi", TEXTS["tsi"] + "inclusion 1\n0 1 15 0 1\n"))


def test_errors_count_the_faces_of_the_file(tmp_path):
    with pytest.raises(InputError, match=r"brick.ply: .*manifold.*faces 0, 2, 7 at"):
        as_surface(saved(tmp_path, "ply", TEXTS["ply"].replace("face 7", "face 8") + "3 0 1 6\n"))


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        ("obj", "v 0.0 3.0 0.0", "v 0.0 nan 0.0", ", line 3: expected v x y z"),
        ("obj", "f 5//1", "f 9//1", ", line 10: expected vertices from 1 to 8"),
        ("obj", "v 0.0 3.0 0.0", "v 0.0 3.0", ", line 3: expected v x y z"),
        ("obj", "v 0.0 3.0 0.0", "v 0,0 3,0 0,0", ", line 3: expected v x y z, found 'v 0,0"),
        ("obj", "v 0.0 3.0 0.0", "v 0 −3 0", ", line 3: .*with the character MINUS SIGN"),
        ("obj", "v 0.0 3.0 0.0", "v 0 3 0\nf -1 -2 -3", ", line 4: expected no negative"),
        ("off", "\n3 0 3 2", "\n3 0 3", ", line 17: expected a count"),
        ("off", "0.0 3.0 0.0", "0.0 3.0", ", line 5: expected x y z"),
        ("stl", "endloop\n", "", ": has 36 corners, but 0 whole facets"),
        ("ply", "face 7", "face 6", ": goes on after the rows"),
        ("obj", "f 5//1", "f 0", ", line 10: .*count from 1"),
        ("obj", "f ", "l ", ": has 8 vertices and 0 faces"),
        ("off", "8 7", "8 9", ", line 2: announces 9 faces, but the file ends after 7"),
        ("off", "8 7", "8 6", ", line 17: expected the end of the file"),
        ("ply", "vertex 8", "vertex 10", ": is not valid PLY: element 'vertex': row 9"),
        ("ply", "float x", "float u", ": the header has no element vertex with x"),
        ("stl", "endsolid brick", "", ": ends after 12 triangles"),
        ("vtk", "POINTS 8", "POINTS 9", ", line 5: POINTS needs 27 numbers, but 24"),
        ("vtk", "0.0 3.0 0.0", "0.0 x 0.0", ", line 8: expected numbers of POINTS"),
        ("vtk", "2 0 7", "2 0 " + "9" * 25, ", line 15: expected numbers of LINES"),
        ("off", "0.0 3.0 0.0", "0 1e300 0", ": vertex 2: is no usable position"),
        ("vtk", "POLYDATA", "STRUCTURED_POINTS", ", line 4: expected DATASET POLYDATA"),
        ("vtp", "</Polys>", "", r", line \d: is no valid XML"),
        ("tsi", "\n0 10 ", "\n0 99 ", ", line 13: no vertex has the ID 99"),
        ("tsi", "triangle", "triangel", ", line 12: .*Did you mean 'triangle'"),
        ("q", "20 20 20", "20 0 20", ", line 1: expected a box with positive"),
    ],
)
def test_errors_give_the_place_and_the_cause(tmp_path, suffix, old, new, message):
    with pytest.raises(InputError, match=f"brick.{suffix}{message}"):
        read_mesh(saved(tmp_path, suffix, TEXTS[suffix].replace(old, new)))


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        ("ply", binary_ply()[:-20], "element 'face': row 5: .* early end-of-file"),
        ("stl", struct.pack("<80sI100x", b"solid", 3), "announces 3 triangles, but 2 follow"),
        ("plyy", "ply", "Did you mean '.ply'"),
        ("obj", "", "is empty"),
    ],
)
def test_files_that_cannot_be_used(tmp_path, suffix, content, message):
    with pytest.raises(InputError, match=message):
        read_mesh(saved(tmp_path, suffix, content))


def test_a_series_draws_no_triangle_across_the_box(tmp_path):
    one = brick()
    surfaces = [tube(), sheet(periodic=True), Surface((one.vertices - 1) % 20, one.triangles, 20)]
    frames = [(k / 2, s, {"a <row>": np.arange(len(s.vertices))}) for k, s in enumerate(surfaces)]
    entries = ElementTree.parse(write_vtk_series(tmp_path / "a & b.pvd", frames)).iter("DataSet")
    for entry, (time, surface, _) in zip(entries, frames, strict=True):
        mesh = meshio.read(tmp_path / entry.get("file"))
        drawn = Surface(mesh.points, mesh.cells_dict["triangle"])
        assert float(entry.get("timestep")) == time
        np.testing.assert_allclose(drawn.side_vectors, surface.side_vectors, atol=1e-12)
        np.testing.assert_array_equal(
            mesh.point_data["a <row>"][drawn.triangles], surface.triangles
        )
    assert len(drawn.vertices) == 8


def test_a_refused_frame_leaves_the_old_series(tmp_path):
    path = write_vtk_series(tmp_path / "out.pvd", [(0, brick(), {})])
    with pytest.raises(InputError, match="'height' must be numbers for 8 vertices"):
        write_vtk_series(path, [(0, sheet(), {}), (1, brick(), {"height": [1, 2]})])
    (only,) = (tmp_path / "out_frames").iterdir()
    assert_brick(only)
