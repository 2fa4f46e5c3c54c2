"""The energy laws in plain float and double: without LAMMPS, packs or an instruction set."""

import io
import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

PROGRAM = Path(__file__).with_name("laws.cpp")
SOURCES = Path(__file__).parents[2] / "lammps_src"
COLUMNS = ["law", "x", "value", "slope", "float_value", "float_slope", "finite_difference"]
LAWS = [
    *("well", "angular_factor", "quick_angular_factor", "patch_pair", "core", "oriented_bond"),
    *("density", "alignment", "repulsion", "attraction", "rod_bond", "contact"),
    *("wall_tether", "fene_tether", "helfrich", "laplacian"),
    *("segments_repel", "segments_attract", "segments_unlike", "sheet", "linker"),
    *("harmonic_zone", "lennard_jones_zone"),
]


@pytest.fixture(scope="module")
def traces(tmp_path_factory):
    binary = tmp_path_factory.mktemp("laws") / "laws"
    compiler = shlex.split(os.environ.get("CXX", "c++"))
    subprocess.run([*compiler, "-std=c++17", f"-I{SOURCES}", PROGRAM, "-o", binary], check=True)
    output = subprocess.check_output([binary], text=True)
    found = dict(list(pd.read_csv(io.StringIO(output), sep=" ", names=COLUMNS).groupby("law")))
    assert set(found) == set(LAWS)
    return found


def assert_close(found, expected, tolerance):
    """Compare each point, with a floor of a hundredth of the largest for those near zero."""
    size = np.abs(expected.to_numpy()).max()
    assert 0.1 < size < np.inf
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance * size / 100)


@pytest.mark.parametrize("law", LAWS)
def test_the_slope_is_that_of_the_energy(traces, law):
    assert_close(traces[law]["slope"], traces[law]["finite_difference"], 1e-5)


@pytest.mark.parametrize("law", LAWS)
def test_float_agrees_with_double(traces, law):
    assert_close(traces[law]["float_value"], traces[law]["value"], 2e-4)
    assert_close(traces[law]["float_slope"], traces[law]["slope"], 2e-4)


@pytest.mark.parametrize("law", ["angular_factor", "quick_angular_factor"])
def test_the_angular_factor_is_matthews_and_likos_eq_2(traces, law):
    trace = traces[law]
    fraction = np.clip((np.arccos(trace["x"]) - 0.2) / 0.7, 0, 1)
    assert {0, 1} < set(fraction)
    assert_close(trace["value"], np.cos(np.pi / 2 * fraction) ** 2, 1e-12)
