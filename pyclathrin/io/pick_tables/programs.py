"""Files that name no columns, as tables whose columns have the names that they mean."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin.core.errors import InputError
from pyclathrin.io.cells import Cells
from pyclathrin.io.text import read_text
from pyclathrin.io.xyz import bare_table

# Counted from 1, as Dynamo does.
_DYNAMO = {4: "shift_x", 5: "shift_y", 6: "shift_z", 7: "tdrot", 8: "tilt", 9: "narot"}
_DYNAMO |= {20: "tomogram", 24: "x", 25: "y", 26: "z"}


def read_dynamo(path: Path) -> Cells:
    """Return a Dynamo table. Its other columns are named by their numbers from 0."""
    table = bare_table(path)
    if (width := len(table.header)) < max(_DYNAMO):
        raise InputError(
            f"{table.place()}: a Dynamo table has its coordinates in columns 24 to 26, but this "
            f"has {width} columns. Give the file another ending if it is none."
        )
    return replace(table, header=[_DYNAMO.get(k + 1, str(k)) for k in range(width)])


def read_imod(path: Path) -> Cells:
    """Return the points of all objects of an IMOD model, in Å if it has its image's pixel size."""
    from imodmodel import ImodModel

    try:
        with path.open("rb") as stream:
            is_whole = (data := stream.read()).startswith(b"IMOD") and b"IEOF" in data[-64:]
        if not is_whole:  # the library would wait for that end for ever
            raise ValueError("it must start with IMOD and end with IEOF")
        model = ImodModel.from_file(path)
    except Exception as error:  # it passes on whatever the damaged bytes cause
        raise InputError(f"{path}: cannot be read as an IMOD model: {error}.") from None
    header, scale = model.header, np.array(model.minx.cscale if model.minx else (1.0, 1.0, 1.0))
    if (scale == 1).all() and header.units < -3:  # the unit's power of ten, in metres
        scale = header.pixelsize * 10.0 ** (header.units + 10) * np.array([1, 1, header.zscale])
    # As pixels that are as deep as wide, so that a pixel size can go before the file's.
    rows = [
        [number, *point * scale / scale[0], *[scale[0]] * bool(scale[0] != 1)]
        for number, one in enumerate(model.objects, 1)
        for contour in one.contours
        for point in contour.points
    ]
    return _table(path, ["object", "x", "y", "z", "pixel_size"], rows)


def read_structure(path: Path) -> Cells:
    """Return the atoms of a PDB or mmCIF file. Several models count as tomograms."""
    import gemmi

    kind = gemmi.CoorFormat.Mmcif if "cif" in path.suffix.lower() else gemmi.CoorFormat.Pdb
    text = read_text(path)
    if kind == gemmi.CoorFormat.Pdb:
        _check_pdb_columns(path, text)
    try:
        models = gemmi.read_structure_string(text, format=kind)
    except (ValueError, RuntimeError, IndexError) as error:
        raise InputError(f"{path}: cannot be read: {error}.") from None
    rows = [
        [*site.atom.pos.tolist(), *[f"model {model.num}"] * (len(models) > 1)]
        for model in models
        for site in model.all()
    ]
    return _table(path, ["x (Å)", "y (Å)", "z (Å)", "tomogram"], rows)


def _check_pdb_columns(path: Path, text: str) -> None:
    """Gemmi takes what stands in the fixed columns, even if an editor has moved the numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"[^A-Z]*(ATOM|HETATM)", line) and line[34:51:8] != "...":
            raise InputError(
                f"{path}, line {number}: a PDB file has x, y and z in columns 31 to 54, with three "
                f"decimals each, but there stands {line[30:54]!r}."
            )


def _table(path: Path, names: list[str], rows: list[list[Any]]) -> Cells:
    if not rows:
        raise InputError(f"{path}: has no points.")
    return Cells(path, 0, names[: len(rows[0])], [], [list(map(str, row)) for row in rows])
