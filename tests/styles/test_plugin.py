import os
import subprocess
import sysconfig
from pathlib import Path

import pytest
from support.lammps import instruction_sets, run_deck

from pyclathrin import SimulationError
from pyclathrin.engine.launch import start_library


def test_plain_lmp_finds_the_styles(tmp_path):
    (tmp_path / "in.test").write_text("pair_style patchy\nclear\npair_style patchy\n")
    environment = {k: v for k, v in os.environ.items() if k != "LAMMPS_PLUGIN_PATH"}
    lmp = Path(sysconfig.get_path("scripts"), "lmp")
    subprocess.run([lmp, "-in", "in.test"], cwd=tmp_path, env=environment, check=True)
    assert "kernels: " in (tmp_path / "log.lammps").read_text()


def test_the_widest_instruction_set_is_the_default(tmp_path):
    assert f"kernels: {instruction_sets()[-1]}" in run_deck("", tmp_path)


def test_an_unknown_instruction_set_is_named(tmp_path):
    with pytest.raises(SimulationError, match="not loaded: PYCLATHRIN_SIMD is 'sse9'"):
        run_deck("pair_style patchy\n", tmp_path, simd="sse9")


def test_styles_outlive_other_instances():
    first, second = start_library(), start_library()
    first.close()
    second.command("pair_style patchy")
    second.close()
    third = start_library()
    assert third.has_style("bond", "oriented")
    third.close()


def test_a_stray_copy_of_the_plugin_is_ignored(tmp_path, monkeypatch):
    (tmp_path / "pyclathrinplugin.so").write_text("not a library")
    monkeypatch.setenv("LAMMPS_PLUGIN_PATH", str(tmp_path))
    assert "failed" not in run_deck("pair_style patchy\n", tmp_path)


def test_an_atom_style_without_orientations_is_refused(tmp_path):
    deck = "region r block 0 9 0 9 0 9\ncreate_box 1 r\nfix f all nve/oriented\n"
    with pytest.raises(SimulationError, match="use atom_style hybrid molecular ellipsoid"):
        run_deck(deck, tmp_path)
