"""Yardsticks made of LAMMPS's own styles. Each returns ns per particle and step."""

import contextlib
import math
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from benchmarks.timing import lammps_ns_per_particle_step
from pyclathrin.engine.launch import start_library


@cache
def molecules() -> float:
    """300 isotropic 13-bead tripods in a 60^3 box, lj/cut 1.74, Langevin."""
    with contextlib.closing(start_library()) as lammps, tempfile.TemporaryDirectory() as folder:
        tripod = Path(folder, "tripod.mol")
        tripod.write_text(_tripod())
        lammps.commands_string(f"""
            units lj
            atom_style molecular
            region box block 0 60 0 60 0 60
            create_box 1 box bond/types 1 angle/types 1 dihedral/types 1 &
                extra/bond/per/atom 3 extra/angle/per/atom 3 &
                extra/dihedral/per/atom 3 extra/special/per/atom 12
            molecule tripod "{tripod}"
            create_atoms 0 random 300 1 NULL mol tripod 2 overlap 1.1 maxtry 1000
            mass 1 1.0
            velocity all create 1.0 3
            pair_style lj/cut 1.74
            pair_coeff * * 1.0 1.0
            bond_style harmonic
            bond_coeff 1 100.0 1.0
            angle_style harmonic
            angle_coeff 1 50.0 120.0
            dihedral_style harmonic
            dihedral_coeff 1 5.0 1 1
            neighbor 1.0 bin
            comm_modify cutoff 5.0
            timestep 0.005
            fix bath all langevin 1.0 1.0 1.0 4
            fix move all nve
        """)
        return lammps_ns_per_particle_step(lammps, 4000)


def srd() -> float:
    """45^3 cells of 5 solvent particles, with a shifted, thermostatted collision every step."""
    with contextlib.closing(start_library()) as lammps:
        lammps.commands_string(f"""
            units lj
            atom_style atomic
            atom_modify sort 20 1.0
            region box block 0 45 0 45 0 45
            create_box 1 box
            create_atoms 1 random {5 * 45**3} 1 NULL
            mass 1 1.0
            velocity all create 1.0 2
            neighbor 0.3 bin
            neigh_modify delay 0 every 1 check no
            timestep 0.1
            fix srd all srd 1 NULL 1.0 1.0 3 shift yes 4 tstat yes rescale no
        """)
        return lammps_ns_per_particle_step(lammps, 60)


def _tripod() -> str:
    """Return a molecule file: a hub with three zigzag legs of four beads."""
    coords = [(0.0, 0.0, 0.0)]
    bonds: list[tuple[int, ...]] = []
    angles: list[tuple[int, ...]] = [(2, 1, 6), (6, 1, 10), (10, 1, 2)]
    dihedrals: list[tuple[int, ...]] = []
    for leg in range(3):
        x = y = 0.0
        for bead in range(4):
            heading = math.radians(120 * leg + 60 * (bead % 2))
            x, y = x + math.cos(heading), y + math.sin(heading)
            coords.append((x, y, 0.0))
        chain = (1, *range(2 + 4 * leg, 6 + 4 * leg))
        bonds += [chain[i : i + 2] for i in range(4)]
        angles += [chain[i : i + 3] for i in range(3)]
        dihedrals += [chain[i : i + 4] for i in range(2)]

    def section(title: str, rows: Sequence[tuple[float, ...]]) -> str:
        lines = (" ".join(map(str, (i, *row))) for i, row in enumerate(rows, 1))
        return f"\n{title}\n\n" + "\n".join(lines) + "\n"

    return (
        f"tripod\n\n{len(coords)} atoms\n{len(bonds)} bonds\n"
        f"{len(angles)} angles\n{len(dihedrals)} dihedrals\n"
        + section("Coords", coords)
        + section("Types", [(1,)] * len(coords))
        + section("Bonds", [(1, *bond) for bond in bonds])
        + section("Angles", [(1, *angle) for angle in angles])
        + section("Dihedrals", [(1, *dihedral) for dihedral in dihedrals])
    )
