import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyclathrin import InputError
from pyclathrin.io.xyz import read_xyz

CLEAN = "2\nhubs\nC 1.5 -2 3e1\nC 0 0.25 7\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.encode("utf-16"),
        CLEAN.replace("hubs", "Ångström").encode("cp1252"),
        CLEAN.replace("hubs", "").encode() + b"\n\n",
        CLEAN.replace(" ", "\t").replace(".", ",").encode(),
        CLEAN.replace(" ", ";").replace(".", ",").encode(),
        CLEAN.replace(" ", ", ").encode(),
        CLEAN.replace(" ", ",").strip().encode(),
        CLEAN.replace("3e1", "3.0D+01").encode(),
        CLEAN.replace("C ", "").encode(),
        CLEAN.replace("C ", "6 ").encode(),
        b"2\nLattice=...\nC 1.5 -2 30 0.1 x\nC 0 0.25 7 0.2 y\n",
        b"# x y z\n1.5 -2 30\n0 0.25 7\n",
    ],
)
def test_everyday_variants(tmp_path, content):
    (tmp_path / "a.xyz").write_bytes(content)
    np.testing.assert_array_equal(read_xyz(tmp_path / "a.xyz"), [[[1.5, -2, 30], [0, 0.25, 7]]])


def test_frames(tmp_path):
    (tmp_path / "a.xyz").write_text(CLEAN + "1\n\nH 1 2 3\n")
    assert [len(frame) for frame in read_xyz(tmp_path / "a.xyz")] == [2, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "a.xyz: is empty"),
        (CLEAN.replace("2\n", "3\n", 1), "line 1: announces 3 points, but 2 follow"),
        (CLEAN.replace("2\n", "1\n", 1), "line 4: expected the end of the file"),
        (CLEAN.replace("0.25", "nan"), "line 4: column 2 must be a number"),
        (CLEAN.replace("-", "−"), "line 3: .*'−2', with the character MINUS SIGN"),
        (CLEAN.replace("0.25 ", ""), "line 4: expected a label and x y z"),
        ("1.5 -2 30 0.9\n0.5 0.25 7 0.8\n", "line 1: .* 1.5 looks like a coordinate"),
        ("\0\1\2", "not a text file"),
    ],
)
def test_errors(tmp_path, text, message):
    (tmp_path / "a.xyz").write_text(text)
    with pytest.raises(InputError, match=message):
        read_xyz(tmp_path / "a.xyz")


@given(st.text("012.,; -eC#\n", max_size=40))
def test_any_text_gives_points_or_a_plain_error(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "fuzz.xyz"
    path.write_text(text)
    with contextlib.suppress(InputError):
        assert all(frame.shape[1] == 3 and np.isfinite(frame).all() for frame in read_xyz(path))
