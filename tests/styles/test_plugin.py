import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support.lammps import instruction_sets, run_deck

from pyclathrin import SimulationError
from pyclathrin.core.resources import PLUGIN_FILE, plugin_folder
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


HOST = """
#include <dlfcn.h>
#include <cstdlib>
int date;
extern "C" int lammps_version(void *) { return date; }
extern "C" int lammps_extract_setting(void *, const char *) { return 0; }
int main(int, char **arguments) {
  date = std::atoi(arguments[2]);
  void *plugin = dlopen(arguments[1], RTLD_NOW | RTLD_GLOBAL);
  if (!plugin) return 1;
  ((void (*)(void *, void *, void *))dlsym(plugin, "lammpsplugin_init"))(0, plugin, 0);
}
"""


def test_another_lammps_is_told_both_versions_and_what_to_do(tmp_path):
    """The host has nothing of LAMMPS but its version."""
    (tmp_path / "host.cpp").write_text(HOST)
    subprocess.run(["c++", "host.cpp", "-rdynamic", "-ldl"], cwd=tmp_path, check=True)
    for date, cause in (("20240829", "this is LAMMPS 29 Aug 2024"), ("20250722", "is missing")):
        command = [tmp_path / "a.out", Path(plugin_folder(), PLUGIN_FILE), date]
        said = subprocess.check_output(command, text=True)
        assert re.search(f"built for LAMMPS 22 Jul 2025.*{cause}.*LAMMPS_SOURCE_DIR", said)


THREADS = """
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
import time
from pyclathrin.engine import launch

launch.load_mpi()
import lammps

real, inside, together = lammps.lammps, [], Barrier(4)

def watched(**options):
    inside.append(1)
    time.sleep(0.02)
    instance = real(**options)
    assert len(inside) == 1, "two threads load the plugin at once"
    inside.pop()
    return instance

def start(_):
    together.wait()
    return launch.start_library()

lammps.lammps = watched
with ThreadPoolExecutor(4) as pool:
    print(sum(each.has_style("pair", "patchy") for each in pool.map(start, range(4))))
"""


def test_threads_load_the_plugin_one_at_a_time():
    assert subprocess.check_output([sys.executable, "-c", THREADS], text=True) == "4\n"
