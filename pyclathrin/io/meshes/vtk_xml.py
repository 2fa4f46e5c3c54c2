"""VTK's .vtu and .vtp files: text, base64 or appended data, plain or compressed."""

import base64
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.polygons import Polygons
from pyclathrin.io.meshes.vtk_cells import POLYGON, STRIP, surface_cells

CELL_TYPES = {"Verts": 1, "Lines": 3, "Polys": POLYGON, "Strips": STRIP, "Cells": None}
DECOMPRESS: dict[str, Callable[[bytes], bytes]] = {
    "vtkZLibDataCompressor": zlib.decompress,
    "vtkLZMADataCompressor": lzma.decompress,
}


def read_xml_vtk(path: Path) -> Polygons:
    file, first = _File(path.read_bytes()), 0
    points = [np.empty((0, 3))]
    cells: list[list[NDArray[Any]]] = [[np.empty(0)] * 3]
    for piece in file.root.iter("Piece"):
        coordinates = file.array(piece, "Points/DataArray").astype(float)
        announced = piece.get("NumberOfPoints", "").strip()
        if not announced.isdecimal() or len(coordinates) != 3 * int(announced):
            raise InputError(
                f"Points: NumberOfPoints is {announced!r}, but there are {len(coordinates)} "
                "coordinates."
            )
        points.append(coordinates.reshape(-1, 3))
        for tag, kind in CELL_TYPES.items():
            if piece.get(f"NumberOf{tag}", "0").strip() != "0":
                named = f"{tag}/DataArray[@Name='{{}}']".format
                sizes: NDArray[Any] = np.diff(
                    file.array(piece, named("offsets")).astype(np.int64), prepend=0
                )
                types = np.full(len(sizes), kind) if kind else file.array(piece, named("types"))
                cells.append([file.array(piece, named("connectivity")) + first, sizes, types])
        first += len(points[-1])
    corners, sizes, types = (np.concatenate(c).astype(np.int64) for c in zip(*cells, strict=True))
    return surface_cells(np.vstack(points), corners, sizes, types)


class _File:
    def __init__(self, data: bytes) -> None:
        self._appended, self._raw = b"", False
        if match := re.search(rb"<AppendedData([^>]*)>\s*_", data):  # raw bytes are no XML
            self._appended, self._raw = data[match.end() :], b"raw" in match[1]
            data = data[: match.start()] + b"</VTKFile>"
        try:
            self.root = ElementTree.fromstring(data.lstrip())
        except ElementTree.ParseError as error:
            cause = str(error).partition(":")[0]
            raise InputError(f"line {error.position[0]}: is no valid XML: {cause}.") from None
        if (kind := self.root.get("type")) not in ("UnstructuredGrid", "PolyData"):
            raise InputError(f"expected a VTKFile of UnstructuredGrid or PolyData, not {kind}.")
        self._compressor = self.root.get("compressor")
        if self._compressor and self._compressor not in DECOMPRESS:
            raise InputError(f"{self._compressor} cannot be read. Save it with ZLib instead.")

    def array(self, piece: ElementTree.Element, place: str) -> NDArray[Any]:
        if (element := piece.find(place)) is None:
            raise InputError(f"{place}: is missing.")
        text = " ".join([element.text or "", *(child.tail or "" for child in element)])
        try:
            dtype, layout = self._dtype(element.get("type", "")), element.get("format", "ascii")
            if layout == "ascii":
                return np.array(text.split(), dtype=float if dtype.kind == "f" else np.int64)
            if layout == "appended":
                data = self._appended[int(element.get("offset", "")) :]
            else:
                data = "".join(text.split()).encode()
            if not (layout == "appended" and self._raw):
                # The header and the data are padded one by one.
                parts = re.findall(rb"[^=]+=*", data.partition(b"<")[0].strip())
                data = b"".join(map(base64.b64decode, parts))
            values = np.frombuffer(self._unpacked(data), dtype)
            return values.astype(float if dtype.kind == "f" else np.int64)
        except (ValueError, TypeError, OverflowError, zlib.error, lzma.LZMAError) as error:
            raise InputError(f"{place}: is damaged: {error}.") from None

    def _dtype(self, name: str) -> np.dtype[Any]:
        big = self.root.get("byte_order") == "BigEndian"
        return np.dtype(name.lower()).newbyteorder(">" if big else "<")

    def _unpacked(self, data: bytes) -> bytes:
        word = self._dtype(self.root.get("header_type", "UInt32"))
        count = int(np.frombuffer(data, word, 1)[0])  # of bytes, or of compressed blocks
        if not self._compressor:
            return data[word.itemsize :][:count]
        sizes = np.frombuffer(data, word, 3 + count)[3:].astype(np.int64)
        ends = (3 + count) * word.itemsize + np.cumsum(sizes)
        blocks = (data[end - size : end] for end, size in zip(ends, sizes, strict=True))
        return b"".join(map(DECOMPRESS[self._compressor], blocks))
