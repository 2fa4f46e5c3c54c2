"""The GPU's kernels on a card, without LAMMPS. tests/styles/gpu ties the emulator to the truth."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

SOURCES = Path(__file__).parents[2] / "lammps_src"


@pytest.fixture(scope="module")
def program(card, tmp_path_factory):
    if not shutil.which("nvcc"):
        pytest.skip("no nvcc")
    binary = tmp_path_factory.mktemp("gpu") / "gpu"
    files = [Path(__file__).with_name("gpu.cpp"), *SOURCES.glob("kernels/gpu/*.c*")]
    flags = ["-std=c++17", "-O2", "-arch=native", "-lineinfo", "--expt-relaxed-constexpr"]
    subprocess.run(
        ["nvcc", *flags, "-DPYCLATHRIN_CUDA", f"-I{SOURCES}", *files, "-o", binary], check=True
    )
    return binary


def totals(*command):
    lines = subprocess.check_output(list(map(str, command)), text=True).splitlines()
    return np.array(lines[1].split(), float)


@pytest.mark.parametrize("side", [22, 110, 300])  # teams of 8 and 4, and several turns a thread
def test_the_card_agrees_with_the_emulator_and_with_itself(program, side):
    on_card = totals(program, "card", side, 30)
    np.testing.assert_allclose(on_card, totals(program, "emulator", side, 30), atol=2e-3)
    np.testing.assert_array_equal(on_card, totals(program, "card", side, 30))
    assert np.abs(on_card[:8]).min() > 1e-3


@pytest.mark.parametrize("tool", ["memcheck", "racecheck", "initcheck", "synccheck"])
def test_the_sanitizer_finds_nothing(program, tool):
    if not shutil.which("compute-sanitizer"):
        pytest.skip("no compute-sanitizer")
    sanitizer = ["compute-sanitizer", "--tool", tool, "--error-exitcode", "3"]
    subprocess.run([*sanitizer, program, "card", "42", "100"], check=True)
