"""Damaged files give a result or an InputError, never another exception."""

import contextlib
import re
import warnings
import zlib

import meshio
import numpy as np
import pytest
from support.meshes import brick

import pyclathrin as pc
from pyclathrin.io.csv_table import read_rows
from pyclathrin.io.isotherm import read_isotherm
from pyclathrin.io.mesh_files import read_mesh
from pyclathrin.io.picks import read_picks
from pyclathrin.io.xyz import read_xyz
from pyclathrin.models import patchy, subunit
from pyclathrin.run_folder.data_file import data_file_text, read_data_file
from pyclathrin.sweep.config import Sweep

TOKENS = [
    b"",
    b"0",
    b"-1",
    b"nan",
    b"1e999",
    b"99999999999999999999",
    b"x",
    b'"',
    b"\n",
    b"[",
    b"1,5",
    b"\xff",
]
DUMP = (
    "ITEM: TIMESTEP\n5\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS pp pp pp\n0 9\n0 9\n0 9\n"
    "ITEM: ATOMS id type mol x y z ix iy iz\n1 1 1 1 2 3 0 0 0\n2 2 1 4 5 6 0 1 0\n"
)
STAR = (
    "data_optics\nloop_\n_rlnOpticsGroup #1\n_rlnImagePixelSize #2\n1 2.5\ndata_particles\nloop_\n"
    + "".join(f"_rlnCoordinate{axis}\n_rlnOrigin{axis}Angst\n" for axis in "XYZ")
    + "".join(
        f"_rlnTomo{name}\n" for name in ("SubtomogramRot", "SubtomogramTilt", "SubtomogramPsi")
    )
    + "_rlnTomoName\n_rlnOpticsGroup\n"
    + 4 * "1 2 3 4 5 6 7 8 9 a 1\n"
)
SITE = """shape: {half_length: 4, radius: 2}
zones: [{point: [0, 0, -4], energy: -7, width: 0.5}]
lattice: [{position: [0, 0, -8]}]
"""


def text(content):
    return lambda path: path.write_text(content)


def mesh(**options):
    surface = brick()
    cells = [("triangle", surface.triangles.astype(np.int32))]
    return lambda path: meshio.write_points_cells(path, surface.vertices, cells, **options)


FORMATS = {
    "a.obj": (mesh(), read_mesh),
    "a.off": (mesh(), read_mesh),
    "a.ply": (mesh(binary=False), read_mesh),
    "b.ply": (mesh(binary=True), read_mesh),
    "a.stl": (mesh(binary=False), read_mesh),
    "a.vtk": (mesh(binary=False), read_mesh),
    "b.vtk": (mesh(binary=True), read_mesh),
    "a.vtu": (mesh(), read_mesh),
    "a.tsi": (
        text("version 1.1\nbox 9 9 9\nvertex 3\n0 0 0 0\n1 1 0 0\n2 0 1 0\ntriangle 1\n0 0 1 2\n"),
        read_mesh,
    ),
    "a.q": (text("9 9 9\n3\n0 0 0 0 0\n1 1 0 0 0\n2 0 1 0 0\n1\n0 0 1 2 0\n"), read_mesh),
    "a.data": (
        text(data_file_text(patchy.monomer())),
        lambda path: read_data_file(path, patchy.monomer().components),
    ),
    "a.dump": (text(2 * DUMP), lambda path: list(pc.load(path).frames)),
    "a.log": (text("Step PotEng\n0 1\n5 2\nLoop time\n"), lambda path: pc.load(path).thermo),
    "shape.json": (patchy.PUBLISHED.write, patchy.Shape.read),
    "points.csv": (text("a;b\n1,5;x\n2;y\n"), lambda path: read_rows(path, ["a"])),
    "isotherm.csv": (text("concentration (nM),coverage\n1,0.1\n2,0.2\n"), read_isotherm),
    "picks.star": (text(STAR), read_picks),
    "picks.csv": (text("tomogram,x_nm,y_nm,z_nm\na,1,2,3\nb,4,5,6\n"), read_picks),
    "picks.tbl": (text(3 * (26 * "1 " + "\n")), read_picks),
    "picks.txt": (text("1 1 1.5 2 3\n1 2 4 5.5 6\n"), read_picks),
    "hubs.pdb": (text(3 * f"{'ATOM      1  CA  HUB A   1':30}{3 * '  12.345'}\n"), read_picks),
    "hubs.xyz": (text("2\nhubs\nC 1 2 3\nC 4 5 6\n"), read_xyz),
    "site.yaml": (text(SITE), subunit.from_yaml),
    "sweep.yaml": (
        text(
            "example: cage\nset: {steps: 100}\ngrid:\n  eps_tt: [4, 5]\nmeasure: [pe]\nrepeats: 2\n"
        ),
        Sweep.read,
    ),
}


@pytest.mark.parametrize("name", FORMATS)
def test_damage(tmp_path, name):
    write, read = FORMATS[name]
    write(path := tmp_path / name)
    read(path)
    parts, random = (
        re.split(rb"([\s,:]+)", path.read_bytes()),
        np.random.default_rng(zlib.crc32(name.encode())),
    )
    refused = 0
    for _ in range(150):
        damaged = list(parts[: random.integers(len(parts)) if random.random() < 0.1 else None])
        for k in random.integers(max(len(damaged), 1), size=random.integers(1, 3)):
            damaged[k : k + 1] = [TOKENS[random.integers(len(TOKENS))]]
        path.write_bytes(b"".join(damaged))
        refused += 1
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(pc.InputError):
            read(path)
            refused -= 1
    assert refused > 0 or name == "a.log"  # a log's bad lines are passed over
