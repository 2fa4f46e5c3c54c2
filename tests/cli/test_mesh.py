import json

import meshio
import numpy as np
import pytest
from support.command import output_of, pyclathrin
from support.meshes import brick, sheet

from pyclathrin.io.mesh_files import read_mesh
from pyclathrin.models import triangulated
from pyclathrin.surface import shapes


def obj(path, vertices, triangles):
    meshio.write(path, meshio.Mesh(vertices, {"triangle": np.array(triangles)}))
    return path


def test_json_of_a_mesh_that_needs_repair(tmp_path):
    corners = brick().vertices[brick().triangles].reshape(-1, 3)
    path = obj(tmp_path / "brick.obj", corners, np.arange(36).reshape(-1, 3)[:, ::-1])
    record = json.loads(output_of("mesh", path, "--json"))
    expected = {"vertices": 8, "faces": 12, "edges": 18, "euler": 2, "area": 62, "volume": 30}
    expected |= {"genus": 0, "pieces": 1, "min_edge": 2, "removed_vertices": 28}
    assert {key: record[key] for key in expected} == pytest.approx(expected)


def test_a_periodic_sheet_has_no_volume(public_data):
    record = json.loads(output_of("mesh", public_data / "meshes/freedts/flat.q", "--json"))
    assert (record["volume"], record["periodic"]) == (None, ["x", "y"])


def test_table_and_export(tmp_path):
    path = obj(tmp_path / "sheet.obj", sheet().vertices, sheet().triangles)
    lines = output_of("mesh", path, "--vtk", tmp_path / "out.pvd").splitlines()
    table = dict(line.split() for line in lines)
    assert (table["area"], table["volume"], table["boundary_edges"]) == ("35", "none", "24")
    data = meshio.read(tmp_path / "out_frames" / "00000.vtu").point_data
    assert data["area"].sum() == pytest.approx(35)
    assert np.isnan(data["mean"]).sum() == 24


def test_a_fin_gives_one_plain_message(tmp_path):
    one = brick()
    path = obj(tmp_path / "fin.obj", [*one.vertices, [-4, -4, 0]], [*one.triangles, [0, 1, 8]])
    done = pyclathrin("mesh", path, "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert done.stderr.startswith(f"Error: {path}: The surface is not a manifold")
    assert "faces 0, 5, 12" in done.stderr


def test_a_run_folder(tmp_path):
    system = triangulated.from_mesh(shapes.torus(300, 2))
    folder = system.write(tmp_path / "run")
    record = json.loads(output_of("mesh", folder, "--json", "--vtk", tmp_path / "run.pvd"))
    assert (record["vertices"], record["genus"]) == (300, 1)
    drawn = read_mesh(tmp_path / "run_frames" / "00000.vtu")
    assert [record["volume"], drawn.volume] == pytest.approx([system.surface.volume] * 2)
