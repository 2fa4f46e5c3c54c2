"""Runs a system through the LAMMPS binary and returns its state with every digit."""

import os
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from unittest import mock

import numpy as np

from pyclathrin import SimulationError, System
from pyclathrin.engine.launch import start_process
from pyclathrin.run_folder import commands
from pyclathrin.run_folder.data_file import data_file_text
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory

COLUMNS = (
    "id x y z ix iy iz vx vy vz angmomx angmomy angmomz fx fy fz tqx tqy tqz "
    "c_q[*] c_own_energy c_own_stress[*]"
)
RECORD = f"""
compute q all property/atom quatw quati quatj quatk
compute own_energy all pe/atom
compute own_stress all stress/atom NULL virial
compute virial all pressure NULL virial
compute spin all temp/asphere
compute_modify spin extra/dof 0
thermo_style custom step pe c_spin c_virial[*] ${{extra}}
thermo_modify norm no format float %.17g
dump state all custom ${{every}} state.dump {COLUMNS}
dump_modify state format float %.17g
thermo ${{every}}
"""


@dataclass
class State:
    system: System
    thermo: object
    energy: float
    forces: np.ndarray
    torques: np.ndarray
    virial: np.ndarray  # xx, yy, zz, xy, xz, yz
    own_energy: np.ndarray
    own_virial: np.ndarray


def run_deck(deck, folder, ranks=1, threads=1, simd=""):
    Path(folder, "in.test").write_text(deck)
    with mock.patch.dict(os.environ, PYCLATHRIN_SIMD=simd):
        process = start_process(["-in", "in.test"], Path(folder), ranks, threads)
    screen = process.communicate(timeout=300)[0]
    if process.returncode != 0:
        raise SimulationError(screen)
    return screen


def set_up(system, folder, before=""):
    Path(folder, "system.data").write_text(data_file_text(system))
    lines = [before, *commands.BEFORE_DATA, "read_data system.data", *commands.interactions(system)]
    return "\n".join(lines) + "\n"


def evaluate(system, lines="", *, steps=0, every=None, before="", extra="", action=None, **options):
    """Set `system` up, apply `lines`, run, and return the last state."""
    with tempfile.TemporaryDirectory() as folder:
        record = RECORD.replace("${extra}", extra).replace("${every}", str(every or steps or 1))
        deck = set_up(system, folder, before) + lines + record + (action or f"run {steps}") + "\n"
        run_deck(deck, folder, **options)
        last = Trajectory(Path(folder, "state.dump"))[-1]
        thermo = read_thermo(Path(folder, "log.lammps"))
    positions, images = last.positions_and_images()
    final = replace(
        system,
        positions=positions,
        images=images,
        quaternions=last.table("c_q[1] c_q[2] c_q[3] c_q[4]"),
        velocities=last.table("vx vy vz"),
        angular_momenta=last.table("angmomx angmomy angmomz"),
    )
    return State(
        final,
        thermo,
        thermo["pe"].iloc[-1],
        last.table("fx fy fz"),
        last.table("tqx tqy tqz"),
        thermo.filter(like="c_virial").iloc[-1].to_numpy() * np.diff(last.bounds, axis=0).prod(),
        last.columns["c_own_energy"],
        -last.table(" ".join(f"c_own_stress[{k}]" for k in range(1, 7))),
    )


def instruction_sets():
    """Those that this processor can run."""
    cpu = Path("/proc/cpuinfo")
    flags = set(cpu.read_text().split()) if cpu.exists() else set()
    needs = {"portable": set(), "avx2": {"avx2", "fma"}, "avx512": {"avx512dq", "avx512bw"}}
    return [name for name, wanted in needs.items() if wanted <= flags]
