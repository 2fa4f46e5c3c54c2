"""Decks with fix srd/coupled, and a reader for the solvent in a restart file."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.run_folder.trajectory import Trajectory
from support.lammps import run_deck

long = pytest.mark.validation

VECTOR = ["temperature", "px", "py", "pz", "flow", "energy", "particles"]
MOMENTUM = ["px", "py", "pz"]
HEADER = np.dtype(
    [
        ("version", "i4"),
        ("filled", "i4"),
        ("collisions", "u8"),
        ("cells", "i4", 3),
        ("particles", "i4"),
        ("cell_size", "f8"),
        ("mass", "f8"),
    ]
)
PARTICLE = np.dtype([("ticks", "u4", 3), ("velocity", "f4", 3)])
SAVE = """
write_restart state.restart
write_dump all custom state.dump id x y z vx vy vz modify sort id format float %.17g
"""


def box(lengths, solutes=0, mass=5, timestep=0.1, before=""):
    """Return the start of a deck: a box off the origin, with free solutes at rest."""
    bounds = " ".join(f"-1.25 {length - 1.25}" for length in np.broadcast_to(lengths, 3))
    return f"""
{before}
region box block {bounds}
create_box 2 box
mass * {mass}
{f"create_atoms 1 random {solutes} 1 NULL" if solutes else ""}
atom_modify sort 0 0
neighbor 1 nsq
neigh_modify every 10 delay 0 check no
timestep {timestep}
fix move all nve
"""


def fix(keywords="", every=1, extra="", group="all"):
    columns = " ".join(f"f_solvent[{k + 1}]" for k in range(len(VECTOR)))
    return f"""
fix solvent {group} srd/coupled temp 1 seed 1 {keywords}
thermo_style custom step {columns} {extra}
thermo_modify norm no format float %.17g
thermo {every}
"""


def thermo(deck, folder=None, **options):
    with tempfile.TemporaryDirectory() as scratch:
        run_deck(deck + "\n", folder or scratch, **options)
        table = read_thermo(Path(folder or scratch, "log.lammps"))
    return table.rename(columns={f"f_solvent[{k + 1}]": name for k, name in enumerate(VECTOR)})


def record_start(restart_bytes):
    style = b"srd/coupled\0"
    return restart_bytes.index(style) + len(style) + 4  # behind the record's length


@dataclass
class Saved:
    """What SAVE wrote. The solvent is in the order of its positions, and those start at zero."""

    positions: np.ndarray
    velocities: np.ndarray
    solute_positions: np.ndarray
    solute_velocities: np.ndarray


def saved(deck, folder=None, **options):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(folder or scratch)
        run_deck(deck + SAVE, folder, **options)
        raw = (folder / "state.restart").read_bytes()
        atoms = Trajectory(folder / "state.dump")[-1]
    start = record_start(raw)
    header = np.frombuffer(raw, HEADER, 1, start)[0]
    particles = np.frombuffer(raw, PARTICLE, header["particles"], start + HEADER.itemsize)
    particles = particles[np.lexsort(particles["ticks"].T)]
    positions = particles["ticks"] / 2**32 * header["cells"] * header["cell_size"]
    velocities = particles["velocity"].astype(float)
    return Saved(positions, velocities, atoms.table("x y z") + 1.25, atoms.table("vx vy vz"))


def mean_and_error(series, blocks=20):
    means = [block.mean() for block in np.array_split(np.asarray(series), blocks)]
    return np.mean(means), np.std(means, ddof=1) / np.sqrt(blocks)
